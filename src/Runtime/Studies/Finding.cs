using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Studies;

/// <summary>One solve that a study asks for. The same request always ends the same way, to the bit.</summary>
internal sealed record SolveOrder(Variation Variation, WarmStart? Start);

/// <summary>As much of a solve as a study decides by, and a checkpoint keeps.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Message">The same in words.</param>
/// <param name="Objective">As a minimization.</param>
/// <param name="Margin">The least difference from that objective that the tolerance lets one believe.</param>
/// <param name="Violation">The relative violation of the constraints.</param>
/// <param name="Design">The variables and prices.</param>
/// <param name="Expressions">The lets.</param>
/// <param name="Counts">The work done.</param>
internal sealed record Finding(
    SolveStatus Status,
    string Message,
    double Objective,
    double Margin,
    double Violation,
    WarmStart Design,
    double[] Expressions,
    SolveCounts Counts)
{
    public SolveOrder Order { get; init; } = new(Variation.None, null);

    /// <summary>Null if the finding comes from a checkpoint.</summary>
    public SolveResult? Result { get; init; }

    /// <summary>Whether a limit of the study ended it, so that it says nothing of the model.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Whether a tool or the cluster broke down.</summary>
    public bool IsBreakdown { get; init; }

    public bool IsOptimal => Status == SolveStatus.Optimal;

    public bool IsFeasible(double tolerance) =>
        IsOptimal || (Status != SolveStatus.Infeasible && Violation <= tolerance && double.IsFinite(Objective));
}

/// <summary>What a study makes of its solves.</summary>
/// <param name="Best">The design to report.</param>
/// <param name="Status">What may be said of it.</param>
/// <param name="Message">The same in words.</param>
internal sealed record Answer(Finding Best, SolveStatus Status, string Message)
{
    public SearchResult? Search { get; init; }

    public IReadOnlyList<Optimum> Optima { get; init; } = [];

    /// <summary>Whether the design meets the constraints, with allowed values where the model asks for those.</summary>
    public bool IsFeasible { get; init; }

    public bool IsCutShort { get; init; }

    public static Answer Of(Finding finding, double tolerance) => new(finding, finding.Status, finding.Message)
    {
        IsFeasible = finding.IsFeasible(tolerance),
        IsCutShort = finding.IsCutShort,
    };
}
