using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Solve the subproblem for these targets and penalties. Numbers are scaled, unless they are said not to be.</summary>
internal sealed class SolveRequest(Formulation formulation) : Request<SolveReply>(formulation, new(formulation))
{
    /// <summary>The softness of a port that pulls at nothing.</summary>
    public const double Unlinked = double.PositiveInfinity;

    // Stiff enough that few blocks need regularizing for it, and soft enough that rounding in a value is no noise in a multiplier.
    private const double LockstepSoftness = 1e-3;

    // Before the barrier parameter is this low, the prices are too rough to say whether a subsystem is small.
    private const double SettledBarrier = 1e-6;

    public SolveSettings Settings { get; set; }

    public double[] Targets { get; } = ByPort<double>(formulation);

    /// <summary>The paper's v, for the difference of value and target.</summary>
    public double[] Estimates { get; } = ByPort<double>(formulation);

    /// <summary>1 / (2 w^2).</summary>
    public double[] Softness { get; } = ByPort<double>(formulation);

    /// <summary>The frozen numbers of the slices, in the model's units.</summary>
    public double[] Frozen { get; } = new double[formulation.FrozenCount];

    /// <summary>In lockstep a port's softness follows from its value, so that a block's step meets the one of its model.</summary>
    public static double SoftnessInLockstep(double value) => LockstepSoftness * Math.Max(1, value * value);

    /// <summary>
    /// A block's unit of the objective, as a share of the common one. One that the others dwarf is solved in a unit of its
    /// own, or the barrier would outweigh its objective.
    /// </summary>
    /// <param name="firstPort">Where its ports start.</param>
    /// <param name="ports">How many it has.</param>
    /// <param name="swing">The most that one of its variables moves the objective by, at the start.</param>
    public double ShareOfUnit(int firstPort, int ports, double swing)
    {
        if (swing == 0 || Settings.SeeksFeasibility || Settings.Barrier > SettledBarrier)
            return 1;
        double size = Math.Max(swing / Settings.ObjectiveScale, Vectors.Largest(Estimates.AsSpan(firstPort, ports)));
        return SubsystemSizes.UnitFor(size, unit: 1);
    }

    /// <summary>A linked port, for a block whose unit of the objective is this share of the common one.</summary>
    public SoftRow RowOf(int port, double share) => new(share * Softness[port], Estimates[port] / share, Targets[port]);

    public override void Carry(Wire wire, int[] blocks)
    {
        Settings = wire.Value(Settings);
        CarryPorts(wire, blocks, Targets);
        CarryPorts(wire, blocks, Estimates);
        CarryPorts(wire, blocks, Softness);
        foreach (int block in blocks)
            wire.Slice(Formulation.Blocks[block].FrozenOf(Frozen));
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
        CarryPorts(wire, blocks, Reply.Values);
        CarryPorts(wire, blocks, Reply.Multipliers);
        CarryPorts(wire, blocks, Reply.Drift);
        if (Settings.IsInLockstep)
            CarryPorts(wire, blocks, Reply.MultiplierSteps);
        foreach (int block in blocks)
        {
            if (Settings.IsInLockstep)
                Reply.Iterates[block] = wire.Value(Reply.Iterates[block]);
            Reply.Blocks[block] = wire.Value(Reply.Blocks[block]);
            Reply.Failures[block] = wire.Text(Reply.Failures[block]);
            if (Formulation.Kind == FormulationKind.Targets)
                wire.Slice(Formulation.Blocks[block].StiffnessOf(Reply.Stiffness));
            if (Array.BinarySearch(Formulation.WideBlocks, block) is var wide and >= 0)
                Reply.WideStiffness[wide] = wire.Array(Reply.WideStiffness[wide]);
        }
    }
}

/// <summary>What all subproblems of a round are asked alike.</summary>
/// <param name="ObjectiveScale">One scaled unit of the objective, in the model's units.</param>
/// <param name="Barrier">The barrier parameter.</param>
/// <param name="Tolerance">See <see cref="SolverGoal.Tolerance"/>.</param>
/// <param name="Memory">What becomes of the previous solution.</param>
/// <param name="RowSoftness">By how much a constraint gives way for each unit of its multiplier; 0 but in a stand-in problem or a search for feasibility.</param>
/// <param name="Work">How much each does.</param>
/// <param name="SeeksFeasibility">Whether the objective is left out.</param>
/// <param name="Length">In lockstep, the share of the common step to take.</param>
internal readonly record struct SolveSettings(
    double ObjectiveScale,
    double Barrier,
    double Tolerance,
    Memory Memory,
    double RowSoftness = 0,
    Work Work = Work.Solve,
    bool SeeksFeasibility = false,
    double Length = 0)
{
    public bool IsInLockstep => Work is not (Work.Solve or Work.SolveCautiously);

    /// <summary>For a block with so many ports.</summary>
    public SolverGoal GoalFor(int ports, CancellationToken cancellation) =>
        new(Barrier, Tolerance, cancellation, CautiousRows: Work == Work.SolveCautiously ? ports : 0);

    /// <summary>Gives a program its objective, and these of its rows their softness.</summary>
    /// <param name="program">A subproblem, or the master problem.</param>
    /// <param name="firstRow">Its first constraint.</param>
    /// <param name="rows">How many it has.</param>
    /// <param name="share">Its unit of the objective, as a share of the common one.</param>
    public void Pose(NonlinearProgram program, int firstRow, int rows, double share = 1)
    {
        program.RescaleObjective(share * ObjectiveScale);
        program.ObjectiveWeight = SeeksFeasibility ? 0 : 1;
        program.Softness.AsSpan(firstRow, rows).Fill(share * RowSoftness);
    }
}

internal enum Work
{
    Solve,

    /// <summary>In lockstep: take a share of one Newton step, and prepare the next.</summary>
    Step,

    /// <summary>In lockstep: stay, with new slacks, duals and multipliers.</summary>
    Restart,

    /// <summary>In lockstep: stay, and look for negative curvature.</summary>
    TestCurvature,

    /// <summary>Solve, but go only as far toward the new targets and estimates as the sensitivities hold.</summary>
    SolveCautiously,
}

internal enum Memory
{
    /// <summary>Start from the previous solution.</summary>
    Continue,

    /// <summary>Start from the previous solution, and keep it to come back to.</summary>
    Keep,

    /// <summary>Start from the solution that was kept, or from the start if none was.</summary>
    Revert,
}
