using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Clients;

/// <summary>The client's copy of each subproblem's memory, from which one that moves goes on in the same local minimum.</summary>
internal sealed class Iterates(int blocks)
{
    private readonly Entry[] entries = new Entry[blocks];

    public void Moved(int block) => entries[block].LacksLatest = entries[block].LacksKept = true;

    /// <summary>What the block's worker must restore before it answers, if anything.</summary>
    public double[]? Missing(int block, Request request) => request switch
    {
        SurveyRequest or LetRequest or RestoreRequest => null,
        SolveRequest { Settings.Memory: Memory.Revert } or RevertRequest => entries[block].LacksKept ? entries[block].Kept : null,
        _ => entries[block].LacksLatest ? entries[block].Latest : null,
    };

    /// <summary>Follows what an answered batch did to its subproblems.</summary>
    public void Record(Batch batch)
    {
        for (int position = 0; position < batch.Blocks.Length; position++)
        {
            int block = batch.Blocks[position];
            var entry = entries[block];
            entries[block] = batch.Request switch
            {
                SolveRequest solve => entry.AfterSolve(batch.Iterates[position], solve.Settings.Memory),
                RestoreRequest restore => Entry.At(restore.Iterates[block]),
                RevertRequest => Entry.At(entry.Kept),
                _ => entry,
            };
        }
    }

    /// <summary>The last solution and the one to revert to, and which of them the present worker has never had.</summary>
    private record struct Entry(double[]? Latest, double[]? Kept, bool LacksLatest, bool LacksKept)
    {
        public static Entry At(double[]? iterate) => new(iterate, iterate, LacksLatest: false, LacksKept: false);

        public readonly Entry AfterSolve(double[]? solution, Memory memory) =>
            new(solution, memory == Memory.Keep ? Latest : Kept, LacksLatest: false, LacksKept && memory == Memory.Continue);
    }
}
