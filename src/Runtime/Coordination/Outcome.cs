using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>All that coordination found, in the model's units, by index and as a minimization.</summary>
internal sealed record Outcome
{
    public required Formulation Formulation { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>The reported point.</summary>
    public required Design Design { get; init; }

    /// <summary>The test of that point.</summary>
    public Certificate Certificate => Verdict.Certificate ?? Certificate.Unknown;

    public required double[] Expressions { get; init; }

    /// <summary>For each of the partition's links; empty if no method came to use them.</summary>
    public required LinkState[] Links { get; init; }

    public required SolveCounts Counts { get; init; }

    public required IReadOnlyList<Iteration> History { get; init; }

    public required IReadOnlyList<SubsystemWork> Work { get; init; }

    public required IReadOnlyList<CopyTrace> Copies { get; init; }

    public required bool RanOutOfTime { get; init; }

    public bool AnalysisBroke => Verdict.Cause == Cause.Analysis;
}

/// <summary>The copies at the two ends of a link.</summary>
internal readonly record struct LinkState(double From, double To)
{
    public double Gap => From - To;
}

internal readonly record struct SubsystemWork(double Seconds, long Solves, long Evaluations, long ExternCalls);
