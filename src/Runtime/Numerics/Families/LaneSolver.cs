using System.Numerics;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// Solves several programs of one structure at once. One that needs more than a <see cref="LaneDescent"/> is left as
/// it was, for an <see cref="InteriorPointSolver"/>. It holds no vector itself, so that its callers can be precompiled.
/// </summary>
/// <param name="plan">Of the programs' structure.</param>
/// <param name="ports">How many of the first rows get a stiffness and a drift.</param>
internal sealed class LaneSolver(CondensedPattern plan, int ports)
{
    /// <summary>With fewer programs in all, lanes would not repay the loading of their code.</summary>
    public const int FewestPrograms = 32;

    private readonly LaneDescent descent = new(plan, ports);

    public static int Width => Vector<double>.Count;

    /// <summary>Copies a program that has an iterate into a lane, for the next solve.</summary>
    public void Load(NonlinearProgram program, int lane)
    {
        descent.Programs.Load(program, lane);
        descent.Evaluator.Load(program.Numbers, lane);
        descent.Admit(lane);
    }

    public void Solve(in SolverGoal goal) => descent.Run(goal);

    public bool HasSolved(int lane) => descent.HasSolved(lane);

    public long Evaluations(int lane) => descent.Evaluations(lane);

    /// <summary>The value of a slot at the last point that a lane evaluated.</summary>
    public double ValueOf(int slot, int lane) => Of(descent.Evaluator.Values[slot], lane);

    /// <summary>Gives a program the solution of its lane.</summary>
    public LaneSolution Store(NonlinearProgram program, int lane, int cautiousRows, Span<double> stiffness, Span<double> drift)
    {
        descent.Programs.Store(program, lane, cautiousRows);
        Take(descent.Stiffness, lane, stiffness);
        Take(descent.Drift, lane, drift);
        return descent.SolutionOf(lane);
    }
}

/// <summary>What a solve has come to.</summary>
/// <param name="Value">The barrier objective, penalties included.</param>
/// <param name="Logarithms">The barrier, for a parameter of 1.</param>
/// <param name="Share">The share of the change in the cautious rows that it took on.</param>
internal readonly record struct LaneSolution(double Value, double Logarithms, double Share);
