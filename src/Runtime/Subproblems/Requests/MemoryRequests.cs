using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Go back to the solution that was kept. No function is evaluated.</summary>
internal sealed class RevertRequest(Formulation formulation) : Request(formulation)
{
    public override void Carry(Wire wire, int[] blocks)
    {
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
    }
}

/// <summary>Pack your iterate, by block, for a checkpoint or a move. Nobody else reads it. No function is evaluated.</summary>
internal sealed class SaveRequest(Formulation formulation) : Request<double[]?[]>(formulation, new double[formulation.Blocks.Length][])
{
    public override void Carry(Wire wire, int[] blocks)
    {
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
            Reply[block] = wire.Array(Reply[block]);
    }
}

/// <summary>Go on from an iterate that a <see cref="SaveRequest"/> packed.</summary>
internal sealed class RestoreRequest(Formulation formulation) : Request(formulation)
{
    /// <summary>By block.</summary>
    public double[]?[] Iterates { get; } = new double[formulation.Blocks.Length][];

    public override void Carry(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
            Iterates[block] = wire.Array(Iterates[block]);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
    }
}
