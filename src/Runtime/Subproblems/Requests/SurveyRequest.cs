using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Evaluate at the start, and say what sizes things have there. All is in the model's units.</summary>
internal sealed class SurveyRequest(Formulation formulation) : Request<SurveyReply>(formulation, new(formulation))
{
    /// <summary>The scale of each port, once the coordinator has settled them: they may size what nothing else does.</summary>
    public double[]? PortScales { get; set; }

    public override void Carry(Wire wire, int[] blocks) => PortScales = wire.Array(PortScales);

    public override void CarryReply(Wire wire, int[] blocks)
    {
        CarryPorts(wire, blocks, Reply.Values);
        CarryPorts(wire, blocks, Reply.ProposedScales);
        foreach (int block in blocks)
        {
            Reply.Blocks[block] = wire.Value(Reply.Blocks[block]);
            Reply.Failures[block] = wire.Text(Reply.Failures[block]);
            if (Array.BinarySearch(Formulation.WideBlocks, block) is var wide and >= 0)
                Reply.WideShapes[wide] = Carry(wire, Reply.WideShapes[wide]);
        }
    }

    private static ImplicitShape Carry(Wire wire, ImplicitShape? shape) => new(
        new SymmetricPattern(wire.Value(shape?.Pattern.Size ?? 0), wire.Array(shape?.Pattern.Rows) ?? [], wire.Array(shape?.Pattern.Columns) ?? []),
        wire.Value(shape?.FirstPort ?? 0),
        wire.Value(shape?.Ports ?? 0));
}

internal sealed class SurveyReply(Formulation formulation)
{
    /// <summary>The value of each port.</summary>
    public double[] Values { get; } = new double[formulation.Wiring.Ports.Length];

    /// <summary>For each port, the scale that its block's functions suggest, or 0.</summary>
    public double[] ProposedScales { get; } = new double[formulation.Wiring.Ports.Length];

    public BlockSurvey[] Blocks { get; } = new BlockSurvey[formulation.Blocks.Length];

    /// <summary>That of the stiffness of each wide block.</summary>
    public ImplicitShape[] WideShapes { get; } = new ImplicitShape[formulation.WideBlocks.Length];

    /// <summary>For each block that has no value near its start, where and why.</summary>
    public string?[] Failures { get; } = new string?[formulation.Blocks.Length];
}

/// <summary>What one block finds at its start.</summary>
/// <param name="Objective">Its own objective, as a minimization.</param>
/// <param name="Swing">How much its variables move that objective, summed.</param>
/// <param name="ObjectiveVariables">How many of them move it.</param>
/// <param name="HasUnknownScales">Whether nothing gave a size to some of them.</param>
internal readonly record struct BlockSurvey(double Objective, double Swing, int ObjectiveVariables, bool HasUnknownScales);
