using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Protocol;

/// <summary>One request to some of a worker's subproblems, and the two messages that it takes.</summary>
/// <param name="request">What they are asked.</param>
/// <param name="efforts">By block. They go both ways, so that totals run on wherever a subproblem is.</param>
internal sealed class Batch(Request request, Effort[] efforts)
{
    public Request Request => request;

    public int[] Blocks { get; set; } = [];

    /// <summary>
    /// For each of the blocks: on the way out the iterate to go on from, if it has moved; on the way back from a solve,
    /// the one that it reached.
    /// </summary>
    public double[]?[] Iterates { get; set; } = [];

    /// <summary>Likewise their packed regions: the one to go on from, and the one that the request has left.</summary>
    public byte[]?[] Regions { get; set; } = [];

    /// <summary>Those of the latest <see cref="MoveRequest"/>, for a worker that may have missed it.</summary>
    public byte[]? CouplingStandIns { get; set; }

    /// <summary>The most calls that the batch may make, if the solve has a budget.</summary>
    public long? Allowance { get; set; }

    /// <summary>The coordinator's scales, if the worker does not have them yet.</summary>
    public SettledScales? Scales { get; set; }

    /// <summary>Analyses that were paid for elsewhere, in the form of <see cref="Ledger.Pack"/>.</summary>
    public byte[]? Records { get; set; }

    public static Batch ReadQuestion(byte[] question, RequestKinds kinds, Effort[] efforts)
    {
        Batch? batch = null;
        Wire.Read(question, wire =>
        {
            batch = new Batch(kinds[wire.Value(0)], efforts);
            batch.CarryQuestion(wire);
        });
        return batch!;
    }

    public byte[] WriteQuestion() => Wire.Write(wire =>
    {
        wire.Value(RequestKinds.KindOf(request.GetType()));
        CarryQuestion(wire);
    });

    public void CarryAnswer(Wire wire)
    {
        CarryBlocks(wire);
        request.CarryReply(wire, Blocks);
    }

    private void CarryQuestion(Wire wire)
    {
        Blocks = wire.Array(Blocks)!;
        Records = wire.Array(Records);
        CouplingStandIns = wire.Array(CouplingStandIns);
        if (wire.Value(Allowance.HasValue))
            Allowance = wire.Value(Allowance ?? 0);
        if (wire.Array(Scales?.Ports) is { } ports)
            Scales = new SettledScales(ports, wire.Value(Scales?.Objective ?? 0));
        CarryBlocks(wire);
        request.Carry(wire, Blocks);
    }

    private void CarryBlocks(Wire wire)
    {
        if (Iterates.Length != Blocks.Length)
            Iterates = new double[Blocks.Length][];
        if (Regions.Length != Blocks.Length)
            Regions = new byte[Blocks.Length][];
        for (int position = 0; position < Blocks.Length; position++)
        {
            Iterates[position] = wire.Array(Iterates[position]);
            Regions[position] = wire.Array(Regions[position]);
            efforts[Blocks[position]] = wire.Value(efforts[Blocks[position]]);
        }
    }
}
