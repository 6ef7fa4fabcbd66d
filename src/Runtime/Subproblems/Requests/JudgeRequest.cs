using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>
/// Test your part of the KKT conditions with your copies at their agreed values. Local variables and constraints come
/// back as three norms. All is in the model's units.
/// </summary>
internal sealed class JudgeRequest(Formulation formulation) : Request<JudgeReply>(formulation, new(formulation))
{
    /// <summary>One variable's share of the objective, which the norms are to be relative to.</summary>
    public double ObjectiveUnit { get; set; }

    /// <summary>In a feasibility phase, the violation that takes the objective's place; otherwise 0.</summary>
    public double Violation { get; set; }

    /// <summary>The agreed value of each copy; NaN at other ports.</summary>
    public double[] Agreed { get; } = ByPort<double>(formulation);

    /// <summary>For each port that a subsystem computes, the derivative of the coupling Lagrangian by it.</summary>
    public Price[] Prices { get; } = ByPort<Price>(formulation);

    public override void Carry(Wire wire, int[] blocks)
    {
        (ObjectiveUnit, Violation) = (wire.Value(ObjectiveUnit), wire.Value(Violation));
        CarryPorts(wire, blocks, Agreed);
        CarryPorts(wire, blocks, Prices);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
        CarryPorts(wire, blocks, Reply.Ports);
        foreach (int block in blocks)
            Reply.Blocks[block] = wire.Value(Reply.Blocks[block]);
    }
}

internal sealed class JudgeReply(Formulation formulation)
{
    public PortMeasure[] Ports { get; } = new PortMeasure[formulation.Wiring.Ports.Length];

    public BlockJudgement[] Blocks { get; } = new BlockJudgement[formulation.Blocks.Length];
}

/// <summary>One block's part of the test.</summary>
/// <param name="Objective">Its own objective, as a minimization.</param>
/// <param name="Swing">The most that one variable moves that objective by, as it moves by its own size.</param>
/// <param name="Norms">Of its constraints, and of its variables that no port shows.</param>
/// <param name="Conflict">Of the same, in a feasibility phase.</param>
/// <param name="Size">Its own, by <see cref="SubsystemSizes"/>.</param>
internal readonly record struct BlockJudgement(double Objective, double Swing, KktNorms Norms, ConflictTest Conflict, double Size);
