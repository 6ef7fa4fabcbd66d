using AlcLang.Runtime.Numerics.Families;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>What blocks of one shape share to be solved side by side in vector lanes: a solver for each thread.</summary>
internal sealed class SharedLanes(CondensedPattern plan, int ports, int threads)
{
    private readonly LaneSolver?[] solvers = new LaneSolver?[threads];

    public LaneSolver SolverFor(int thread) => solvers[thread] ??= new LaneSolver(plan, ports);
}
