using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cluster.Clients;

/// <summary>The client's copy of each subproblem's memory, from which one that moves goes on in the same local minimum.</summary>
internal sealed class Iterates(int blocks)
{
    private readonly Entry[] entries = new Entry[blocks];

    public void Moved(int block) => entries[block].LacksLatest = entries[block].LacksKept = true;

    /// <summary>What the block's worker must restore before it answers, if anything.</summary>
    public double[]? Missing(int block, Request request, Memory memory) => request switch
    {
        Request.Survey or Request.Report or Request.Restore => null,
        Request.Solve when memory == Memory.Revert => entries[block].LacksKept ? entries[block].Kept : null,
        _ => entries[block].LacksLatest ? entries[block].Latest : null,
    };

    /// <summary>Follows what an answered batch did to its subproblems.</summary>
    public void Record(Batch batch, Exchange exchange)
    {
        for (int position = 0; position < batch.Blocks.Length; position++)
        {
            ref var entry = ref entries[batch.Blocks[position]];
            var memory = exchange.Settings.Memory;
            if (batch.Request == Request.Solve)
                entry = new Entry(batch.Iterates[position], memory == Memory.Keep ? entry.Latest : entry.Kept, false, entry.LacksKept && memory == Memory.Continue);
            else if (batch.Request == Request.Restore)
                entry = new Entry(exchange.States[batch.Blocks[position]], exchange.States[batch.Blocks[position]], false, false);
        }
    }

    /// <summary>The last solution and the one to revert to, and which of them the present worker has never had.</summary>
    private record struct Entry(double[]? Latest, double[]? Kept, bool LacksLatest, bool LacksKept);
}
