using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Clients;

/// <summary>
/// The client's copy of each subproblem's memory, which it never reads. From it a subproblem that moves goes on in the
/// same local minimum, and with all that it has learnt of its tools.
/// </summary>
internal sealed class Backups(int blocks)
{
    private readonly Iterates[] iterates = new Iterates[blocks];
    private readonly byte[]?[] regions = new byte[blocks][];
    private readonly bool[] lacksRegion = new bool[blocks];
    private byte[]? couplingStandIns;

    /// <summary>The block has moved, or has answered only half of a request: its worker's memory is void.</summary>
    public void Distrust(int block) =>
        iterates[block].LacksLatest = iterates[block].LacksKept = lacksRegion[block] = true;

    /// <summary>Adds to a batch what its worker must restore before it answers.</summary>
    public void Supply(Batch batch)
    {
        var request = batch.Request;
        batch.Regions = Array.ConvertAll(batch.Blocks, block => MissingRegion(block, request));
        batch.Iterates = Array.ConvertAll(batch.Blocks, block => MissingIterate(block, request));
        if (request is MoveRequest move)
            couplingStandIns = move.CouplingStandIns;
        else if (Array.Exists(batch.Regions, region => region is not null))
            batch.CouplingStandIns = couplingStandIns;
    }

    /// <summary>Follows what an answered batch did to its subproblems.</summary>
    public void Record(Batch batch)
    {
        for (int position = 0; position < batch.Blocks.Length; position++)
        {
            int block = batch.Blocks[position];
            regions[block] = batch.Regions[position] ?? regions[block];
            lacksRegion[block] = false;
            var before = iterates[block];
            iterates[block] = batch.Request switch
            {
                SolveRequest solve => before.AfterSolve(batch.Iterates[position], solve.Settings.Memory),
                RestoreRequest restore => Iterates.At(restore.Iterates[block]),
                RevertRequest => Iterates.At(before.Kept),
                MoveRequest or RestoreRegionRequest => Iterates.At(null),
                _ => before,
            };
        }
    }

    private static bool Reverts(Request request) =>
        request is SolveRequest { Settings.Memory: Memory.Revert } or RevertRequest;

    private static bool ReadsIterate(Request request) => request switch
    {
        TrialRequest trial => trial.Settings.Kind == TrialKind.Solution,
        IRegionRequest or SaveRegionRequest or SurveyRequest or LetRequest or RestoreRequest => false,
        _ => true,
    };

    private byte[]? MissingRegion(int block, Request request)
    {
        // No iterate stands for the start of a stand-in problem, but restoring the region puts the program there.
        bool lacksStart = Reverts(request) && iterates[block] is { LacksKept: true, Kept: null };
        return lacksRegion[block] || lacksStart ? regions[block] : null;
    }

    private double[]? MissingIterate(int block, Request request)
    {
        var (latest, kept, lacksLatest, lacksKept) = iterates[block];
        if (Reverts(request))
            return lacksKept ? kept : null;
        return lacksLatest && ReadsIterate(request) ? latest : null;
    }

    /// <summary>The last solution and the one to revert to, and which of them the present worker lacks.</summary>
    private record struct Iterates(double[]? Latest, double[]? Kept, bool LacksLatest, bool LacksKept)
    {
        public static Iterates At(double[]? iterate) => new(iterate, iterate, LacksLatest: false, LacksKept: false);

        public readonly Iterates AfterSolve(double[]? solution, Memory memory) => new(
            solution,
            memory == Memory.Keep ? Latest : Kept,
            LacksLatest: false,
            LacksKept && memory == Memory.Continue);
    }
}
