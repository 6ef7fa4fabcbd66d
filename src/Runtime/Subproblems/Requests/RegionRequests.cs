using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Coordination.StandIns;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>A request that changes what a block knows of its tools and its trust region. All is in the model's units.</summary>
internal interface IRegionRequest;

/// <summary>Evaluate a design, which becomes the trial.</summary>
internal sealed class TrialRequest(Formulation formulation) : Request<TrialReply>(formulation, new(formulation)), IRegionRequest
{
    public TrialSettings Settings { get; set; }

    /// <summary>The agreed value of each copy; NaN at other ports.</summary>
    public double[] Agreed { get; } = ByPort<double>(formulation);

    public override void Carry(Wire wire, int[] blocks)
    {
        Settings = wire.Value(Settings);
        CarryPorts(wire, blocks, Agreed);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
        CarryPorts(wire, blocks, Reply.Values);
        foreach (int block in blocks)
        {
            Reply.Blocks[block] = wire.Value(Reply.Blocks[block]);
            Reply.Failures[block] = wire.Text(Reply.Failures[block]);
        }
    }
}

internal sealed class TrialReply(Formulation formulation)
{
    /// <summary>The value of each port.</summary>
    public double[] Values { get; } = new double[formulation.Wiring.Ports.Length];

    public TrialMerit[] Blocks { get; } = new TrialMerit[formulation.Blocks.Length];

    /// <summary>For each block that has no value at the trial, where and why.</summary>
    public string?[] Failures { get; } = new string?[formulation.Blocks.Length];
}

/// <summary>Which design is tried.</summary>
/// <param name="Kind">Where it comes from.</param>
/// <param name="Attempt">For a start: -1 as declared, and from 0 on ever wider guesses.</param>
/// <param name="NegligibleForce">For a solution: a multiplier times its row's size, below which it is only the barrier's.</param>
/// <param name="ObjectiveScale">For a solution: how much one variable moves the objective.</param>
internal readonly record struct TrialSettings(TrialKind Kind, int Attempt = -1, double NegligibleForce = 0, double ObjectiveScale = 0);

internal enum TrialKind
{
    /// <summary>The start, with real calls.</summary>
    Start,

    /// <summary>The solution of the stand-in problem, on the stand-ins. Its multipliers are kept.</summary>
    Solution,

    /// <summary>The last trial again, with real calls.</summary>
    Real,

    /// <summary>A design a little aside from the centre along every input of a tool, with real calls.</summary>
    Probe,
}

/// <summary>Take or leave the trial, refit the stand-ins, and begin a new stand-in problem at the centre.</summary>
internal sealed class MoveRequest(Formulation formulation) : Request(formulation), IRegionRequest
{
    public Move Move { get; set; }

    /// <summary>The stand-ins of the coupling functions, where the blocks' slices evaluate them.</summary>
    public byte[]? CouplingStandIns { get; set; }

    public override void Carry(Wire wire, int[] blocks)
    {
        Move = wire.Value(Move);
        CouplingStandIns = wire.Array(CouplingStandIns);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
    }
}

/// <summary>What becomes of the trial.</summary>
/// <param name="Destination">The new centre.</param>
/// <param name="IsBest">Whether the trial is the best design so far.</param>
/// <param name="Radius">Of the trust region, in sizes of the variables; infinite until those are known.</param>
internal readonly record struct Move(Destination Destination, bool IsBest, double Radius);

internal enum Destination
{
    /// <summary>The centre stays.</summary>
    Centre,

    /// <summary>The centre stays, and the trial was so wild that it would only spoil the stand-ins.</summary>
    CentreAlone,

    Trial,

    /// <summary>The trial, and the stand-ins begin anew there.</summary>
    TrialAlone,

    Best,
}

/// <summary>Pay for better stand-ins at the centre, where that is worth it.</summary>
internal sealed class ImproveRequest(Formulation formulation) : Request<ImproveReply>(formulation, new(formulation)), IRegionRequest
{
    public Improvement Improvement { get; set; }

    /// <summary>A change in the Lagrangian, over an input's size, that is not worth a call.</summary>
    public double Negligible { get; set; }

    public override void Carry(Wire wire, int[] blocks) => (Improvement, Negligible) = (wire.Value(Improvement), wire.Value(Negligible));

    public override void CarryReply(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
        {
            var (hasChanged, isUnexplored, noise, noiseReport, failure) = Reply.Blocks[block];
            Reply.Blocks[block] = new ToolState(wire.Value(hasChanged), wire.Value(isUnexplored), wire.Value(noise), wire.Text(noiseReport), wire.Text(failure));
        }
    }
}

internal sealed class ImproveReply(Formulation formulation)
{
    public ToolState[] Blocks { get; } = new ToolState[formulation.Blocks.Length];
}

/// <summary>How one owner's tools stand.</summary>
/// <param name="HasChanged">Whether a slope or its error has just changed.</param>
/// <param name="IsUnexplored">Whether nothing is known of the curvature along some input.</param>
/// <param name="Noise">Their noise, as it reaches the Lagrangian.</param>
/// <param name="NoiseReport">A sentence on the noisiest.</param>
/// <param name="Failure">Why one has no slope, if so.</param>
internal readonly record struct ToolState(bool HasChanged, bool IsUnexplored, double Noise, string? NoiseReport, string? Failure);

/// <summary>Pack your region and stand-ins, by block, for a checkpoint or a move. Nobody else reads them.</summary>
internal sealed class SaveRegionRequest(Formulation formulation) : Request<byte[]?[]>(formulation, new byte[formulation.Blocks.Length][])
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

/// <summary>Go on from what a <see cref="SaveRegionRequest"/> packed.</summary>
internal sealed class RestoreRegionRequest(Formulation formulation) : Request(formulation), IRegionRequest
{
    /// <summary>By block.</summary>
    public byte[]?[] Regions { get; } = new byte[formulation.Blocks.Length][];

    public override void Carry(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
            Regions[block] = wire.Array(Regions[block]);
    }

    public override void CarryReply(Wire wire, int[] blocks)
    {
    }
}
