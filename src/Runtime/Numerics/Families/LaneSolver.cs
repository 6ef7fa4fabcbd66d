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

    /// <summary>Copies the iterates of all lanes. Each is then either posed and resumed, or replaced.</summary>
    public void Load(in LaneStore store) => descent.Programs.Load(store);

    /// <summary>Makes a lane take part in the next solve, with its program's numbers.</summary>
    public void Admit(int lane, double[] numbers)
    {
        descent.Evaluator.Admit(numbers, lane);
        descent.Admit(lane);
    }

    public void Pose(int lane, int port, in SoftRow soft) => descent.Programs.Pose(lane, port, soft);

    /// <summary>Begins a solve in every lane, with no soft rows but the ports.</summary>
    public void Resume(in SolverGoal goal) => descent.Programs.Resume(ports, goal.Barrier);

    /// <summary>Puts a program whose solve has begun in place of what a lane holds.</summary>
    public void Replace(int lane, NonlinearProgram program) => descent.Programs.Load(program, lane);

    /// <summary>Solves the lanes that were admitted, and writes those that succeed to the store.</summary>
    public void Solve(in SolverGoal goal, in LaneStore store)
    {
        descent.Run(goal);
        descent.Store(store);
    }

    public bool HasSolved(int lane) => descent.HasSolved(lane);

    public long Evaluations(int lane) => descent.Evaluations(lane);

    public LaneSolution SolutionOf(int lane) => descent.SolutionOf(lane);

    /// <summary>The value of a slot at the last point that a lane evaluated.</summary>
    public double ValueOf(int slot, int lane) => Of(descent.Evaluator.Values[slot], lane);

    /// <inheritdoc cref="NonlinearProgram.SoftViolation"/>
    public double SoftViolationOf(int lane) => descent.SoftViolationOf(lane);

    /// <summary>The ports' multipliers, and the values that those imply.</summary>
    public void ReadPorts(int lane, Span<double> values, Span<double> multipliers)
    {
        var programs = descent.Programs;
        for (int port = 0; port < values.Length; port++)
        {
            multipliers[port] = Of(programs.Multiplier[port], lane);
            double stretch = Of(programs.Softness[port], lane) * (multipliers[port] - Of(programs.Estimate[port], lane));
            values[port] = Of(programs.Primal[programs.Variables + port], lane) + stretch;
        }
    }

    public void ReadSensitivities(int lane, Span<double> stiffness, Span<double> drift)
    {
        Take(descent.Stiffness, lane, stiffness);
        Take(descent.Drift, lane, drift);
    }
}

/// <summary>What a solve has come to.</summary>
/// <param name="Merit">The objective to second order, with the penalties on soft rows that are no ports.</param>
/// <param name="Logarithms">The barrier, for a parameter of 1.</param>
/// <param name="Share">The share of the change in the cautious rows that it took on.</param>
internal readonly record struct LaneSolution(double Merit, double Logarithms, double Share);
