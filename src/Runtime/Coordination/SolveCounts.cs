using AlcLang.Runtime.Coordination;

namespace AlcLang;

/// <summary>The work that a solve did.</summary>
/// <param name="OuterIterations">Updates of the multipliers.</param>
/// <param name="Rounds">Exchanges with the subsystems, in each of which each is asked for something at most once.</param>
/// <param name="SubproblemSolves">Subproblems solved.</param>
/// <param name="Evaluations">Points at which a subproblem's functions were evaluated.</param>
/// <param name="ExternCalls">Calls that reached an outside analysis.</param>
public readonly record struct SolveCounts(int OuterIterations, int Rounds, long SubproblemSolves, long Evaluations, long ExternCalls)
{
    /// <summary>Those of the <see cref="ExternCalls"/> that failed, or left an output without a value.</summary>
    public long FailedCalls { get; internal init; }

    internal SolveCounts Plus(SolveCounts other) => new(
        OuterIterations + other.OuterIterations,
        Rounds + other.Rounds,
        SubproblemSolves + other.SubproblemSolves,
        Evaluations + other.Evaluations,
        ExternCalls + other.ExternCalls);
}
