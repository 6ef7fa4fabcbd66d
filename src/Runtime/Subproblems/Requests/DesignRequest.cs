using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Hand over your local variables and constraints as they were last judged, for the result.</summary>
/// <param name="formulation">The blocks.</param>
/// <param name="judged">The latest test. Each block makes it again, which is cheaper than keeping its measures.</param>
internal sealed class DesignRequest(Formulation formulation, JudgeRequest judged) : Request<DesignReply>(formulation, new(formulation))
{
    public JudgeRequest Judged => judged;

    public override void Carry(Wire wire, int[] blocks) => judged.Carry(wire, blocks);

    public override void CarryReply(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
        {
            Reply.Variables[block] = wire.Array(Reply.Variables[block]);
            Reply.Constraints[block] = wire.Array(Reply.Constraints[block]);
        }
    }
}

/// <summary>By block, and then in the block's own order; in the model's units.</summary>
internal sealed class DesignReply(Formulation formulation)
{
    public VariableMeasure[]?[] Variables { get; } = new VariableMeasure[formulation.Blocks.Length][];

    public ConstraintMeasure[]?[] Constraints { get; } = new ConstraintMeasure[formulation.Blocks.Length][];
}
