using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Protocol;

/// <summary>One request to some of a worker's subproblems, and the two messages that it takes.</summary>
internal sealed class Batch(Formulation formulation, Exchange exchange)
{
    public Request Request { get; set; }

    public int[] Blocks { get; set; } = [];

    /// <summary>For each of the blocks: on the way out the iterate to go on from, if it has moved; on the way back from a solve, the one that it reached.</summary>
    public double[]?[] Iterates { get; set; } = [];

    /// <summary>Analyses that were paid for elsewhere, in the form of <see cref="Ledger.Pack"/>.</summary>
    public byte[]? Records { get; set; }

    public void CarryQuestion(Wire wire)
    {
        (Request, Blocks, Records) = (wire.Value(Request), wire.Array(Blocks)!, wire.Array(Records));
        CarryIterates(wire);
        ExchangeFields.ToWorker(wire, Request, Blocks, exchange, formulation);
    }

    public void CarryAnswer(Wire wire)
    {
        CarryIterates(wire);
        ExchangeFields.ToClient(wire, Request, Blocks, exchange, formulation);
    }

    private void CarryIterates(Wire wire)
    {
        if (Iterates.Length != Blocks.Length)
            Iterates = new double[Blocks.Length][];
        for (int position = 0; position < Blocks.Length; position++)
            Iterates[position] = wire.Array(Iterates[position]);
    }
}
