using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>What blocks of one shape share to be solved side by side in vector lanes: work space for each thread.</summary>
internal sealed class SharedLanes(CondensedPattern plan, int ports, int threads)
{
    private readonly LaneSolver?[] solvers = new LaneSolver?[threads];
    private readonly NonlinearProgram?[] programs = new NonlinearProgram?[threads];

    public int Ports => ports;

    public LaneSolver SolverFor(int thread) => solvers[thread] ??= new LaneSolver(plan, ports);

    public LaneStore NewStore() => new(plan.Structure);

    /// <summary>The room in which a thread works on one block alone. It holds whatever the last one left, but for the numbers.</summary>
    public NonlinearProgram ProgramFor(int thread, double[] numbers)
    {
        var program = programs[thread] ??= new NonlinearProgram(plan.Structure, numbers);
        program.Numbers = numbers;
        return program;
    }
}
