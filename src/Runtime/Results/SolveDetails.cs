using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results.Prices;

namespace AlcLang.Runtime.Results;

/// <summary>The structure behind a result, and the course of the solve, for reports.</summary>
/// <param name="Model">The problem that was solved.</param>
/// <param name="Partition">Its copies and links.</param>
/// <param name="Values">The reported value of each of the model's variables.</param>
/// <param name="Work">For each subsystem, what it cost.</param>
/// <param name="Copies">The course of the copies. A large model has only a sample of its variables and holders here.</param>
internal sealed record SolveDetails(
    BoundModel Model, Partition Partition, double[] Values, IReadOnlyList<SubsystemWork> Work, IReadOnlyList<CopyTrace> Copies)
{
    /// <summary>Null unless the result is optimal.</summary>
    public Multipliers? Multipliers { get; init; }

    /// <summary>How many threads the solve was allowed, and so is the writing of its result.</summary>
    public int Threads { get; init; } = 1;
}
