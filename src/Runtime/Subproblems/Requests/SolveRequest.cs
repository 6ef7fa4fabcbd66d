using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Solve the subproblem for these targets and penalties. Numbers are scaled, unless they are said not to be.</summary>
internal sealed class SolveRequest(Formulation formulation) : Request<SolveReply>(formulation, new(formulation))
{
    /// <summary>The softness of a port that pulls at nothing.</summary>
    public const double Unlinked = double.PositiveInfinity;

    public SolveSettings Settings { get; set; }

    public double[] Targets { get; } = ByPort<double>(formulation);

    /// <summary>The paper's v, for the difference of value and target.</summary>
    public double[] Estimates { get; } = ByPort<double>(formulation);

    /// <summary>1 / (2 w^2).</summary>
    public double[] Softness { get; } = ByPort<double>(formulation);

    /// <summary>The frozen numbers of the slices, in the model's units.</summary>
    public double[] Frozen { get; } = new double[formulation.FrozenCount];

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
        foreach (int block in blocks)
        {
            Reply.Blocks[block] = wire.Value(Reply.Blocks[block]);
            Reply.Failures[block] = wire.Text(Reply.Failures[block]);
            if (Formulation.Kind == FormulationKind.Targets)
                wire.Slice(Formulation.Blocks[block].StiffnessOf(Reply.Stiffness));
        }
    }
}

/// <summary>What all subproblems of a round are asked alike.</summary>
/// <param name="ObjectiveScale">One scaled unit of the objective, in the model's units.</param>
/// <param name="Barrier">The barrier parameter.</param>
/// <param name="Tolerance">See <see cref="SolverGoal.Tolerance"/>.</param>
/// <param name="Memory">What becomes of the previous solution.</param>
/// <param name="RowSoftness">By how much a constraint gives way for each unit of its multiplier; 0 but in a stand-in problem or a feasibility phase.</param>
/// <param name="IsCautious">Whether each goes only as far toward its new targets and estimates as its sensitivities hold.</param>
/// <param name="SeeksFeasibility">Whether the objective is left out.</param>
internal readonly record struct SolveSettings(
    double ObjectiveScale, double Barrier, double Tolerance, Memory Memory, double RowSoftness = 0, bool IsCautious = false, bool SeeksFeasibility = false);

internal enum Memory
{
    /// <summary>Start from the previous solution.</summary>
    Continue,

    /// <summary>Start from the previous solution, and keep it to come back to.</summary>
    Keep,

    /// <summary>Start from the solution that was kept, or from the start if none was.</summary>
    Revert,
}
