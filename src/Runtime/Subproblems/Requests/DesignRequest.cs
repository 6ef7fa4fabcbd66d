using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Hand over your local variables and constraints as they were last judged, for the result.</summary>
/// <param name="formulation">The blocks.</param>
/// <param name="judged">The latest test. Each block makes it again, which is cheaper than keeping its measures.</param>
/// <param name="variables">The room for the reply: one for each of the model's, in its units.</param>
/// <param name="constraints">The same.</param>
internal sealed class DesignRequest(Formulation formulation, JudgeRequest judged, VariableMeasure[] variables, ConstraintMeasure[] constraints)
    : Request(formulation)
{
    /// <summary>For a worker, which is told the rest.</summary>
    public DesignRequest(Formulation formulation)
        : this(
            formulation,
            new JudgeRequest(formulation),
            new VariableMeasure[formulation.Model.Variables.Count],
            new ConstraintMeasure[formulation.Model.Constraints.Count])
    {
    }

    public JudgeRequest Judged => judged;

    /// <summary>Whether there is no time for a test, so that a block gives just the values of its variables.</summary>
    public bool IsUntested { get; set; }

    /// <summary>Writes one block's part of the reply, from measures in its own order.</summary>
    public void Answer(Block block, Measurement measurement)
    {
        for (int k = 0; k < block.Variables.Length; k++)
            Answer(block.Variables[k], measurement.Variables[k]);
        for (int k = 0; k < block.Constraints.Length; k++)
            constraints[block.Constraints[k]] = measurement.Constraints[k];
    }

    /// <summary>A variable that a port shows is the coordinator's to report.</summary>
    public void Answer(int variable, in VariableMeasure measure)
    {
        if (Formulation.Wiring.QuantityOfVariable[variable] < 0)
            variables[variable] = measure;
    }

    public override void Carry(Wire wire, int[] blocks)
    {
        judged.Carry(wire, blocks);
        IsUntested = wire.Value(IsUntested);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
        {
            foreach (int variable in Formulation.Blocks[block].Variables)
                Answer(variable, wire.Value(variables[variable]));
            foreach (int constraint in IsUntested ? [] : Formulation.Blocks[block].Constraints)
                constraints[constraint] = wire.Value(constraints[constraint]);
        }
    }
}
