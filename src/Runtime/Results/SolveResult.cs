using AlcLang.Runtime.Model;
using AlcLang.Runtime.Verdicts;

namespace AlcLang;

/// <summary>The outcome of a solve, in the model's own names, units and sense.</summary>
public partial record SolveResult
{
    internal SolveResult()
    {
    }

    /// <summary>The model's name.</summary>
    public string Model { get; internal init; } = "";

    /// <summary>The algorithm that ran.</summary>
    public SolveMethod Method { get; internal init; }

    /// <summary>The kind of coordination that it ran under.</summary>
    public CoordinationKind Coordination { get; internal init; }

    /// <summary>The tolerance that <see cref="Kkt"/> was held to.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The ending in plain words, with what to try if it is not optimal.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The objective of the undecomposed problem at <see cref="Variables"/>.</summary>
    public double Objective { get; internal init; }

    /// <summary>The unit of <see cref="Objective"/>, or null if it is a plain number.</summary>
    public string? ObjectiveUnit { get; internal init; }

    /// <summary>Every variable once, a shared one at its agreed value.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The value of every <c>let</c>.</summary>
    public IReadOnlyDictionary<string, double> Expressions { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The unit of each of <see cref="Variables"/> and <see cref="Expressions"/> that has one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The state and price of every constraint.</summary>
    public IReadOnlyDictionary<string, ConstraintResult> Constraints { get; internal init; } = new Dictionary<string, ConstraintResult>();

    /// <summary>The gap and price of every link.</summary>
    public IReadOnlyList<LinkResult> Links { get; internal init; } = [];

    /// <summary>What is at fault when the status is not optimal, the worst first.</summary>
    public IReadOnlyList<Conflict> Conflicts { get; internal init; } = [];

    /// <summary>The relative KKT residuals of the undecomposed problem at <see cref="Variables"/>.</summary>
    public KktResiduals Kkt { get; internal init; }

    /// <summary>The work done.</summary>
    public SolveCounts Counts { get; internal init; }

    /// <summary>The time taken.</summary>
    public SolveSeconds Seconds { get; internal init; }

    /// <summary>One entry for each outer iteration.</summary>
    public IReadOnlyList<Iteration> History { get; internal init; } = [];

    /// <summary>The first of the calls that <see cref="SolveCounts.FailedCalls"/> counts.</summary>
    internal IReadOnlyList<Runtime.Analyses.FailedCall> Failures { get; init; } = [];

    /// <summary>What a report needs besides; null in a result that was read from a file.</summary>
    internal Runtime.Results.SolveDetails? Details { get; init; }
}

/// <summary>One constraint at the reported point.</summary>
/// <param name="Violation">By how much it is broken, in its own units; 0 if it is met.</param>
/// <param name="Slack">The room left to its nearer side, in its own units.</param>
/// <param name="Multiplier">The rate at which the optimal objective changes as the right-hand side grows.</param>
/// <param name="Active">Whether it holds the design back.</param>
public readonly record struct ConstraintResult(double Violation, double Slack, double Multiplier, bool Active)
{
    /// <summary>The unit of <see cref="Violation"/> and <see cref="Slack"/>, or null if they are plain numbers.</summary>
    public string? Unit { get; internal init; }

    /// <summary>The unit of <see cref="Multiplier"/>, if it has one.</summary>
    public string? PriceUnit { get; internal init; }
}

/// <summary>One consistency constraint at the end of the solve.</summary>
/// <param name="Variable">The shared element.</param>
/// <param name="From">The subproblem at one end.</param>
/// <param name="To">The subproblem at the other.</param>
/// <param name="Gap">The copy at <paramref name="From"/> minus the copy at <paramref name="To"/>.</param>
/// <param name="Price">
/// The rate at which the objective on the <paramref name="To"/> side changes as the variable grows. At an optimum the
/// <paramref name="From"/> side's rate is the opposite, unless the variable is on a bound.
/// </param>
public readonly record struct LinkResult(string Variable, string From, string To, double Gap, double Price)
{
    /// <summary>The unit of <see cref="Price"/>, if it has one. That of <see cref="Gap"/> is the variable's.</summary>
    public string? PriceUnit { get; internal init; }
}

/// <summary>One cause of a failed solve.</summary>
/// <param name="Kind">What is named.</param>
/// <param name="Name">The variable or constraint.</param>
/// <param name="Subsystems">The subsystems involved.</param>
/// <param name="Gap">The distance between the copies, the violation, or the runaway value.</param>
public sealed record Conflict(ConflictKind Kind, string Name, IReadOnlyList<string> Subsystems, double Gap);

/// <summary>Wall-clock seconds by phase.</summary>
/// <param name="Compile">From text to assembly.</param>
/// <param name="Load">Binding data, and finding copies and links.</param>
/// <param name="Solve">Coordination.</param>
public readonly record struct SolveSeconds(double Compile, double Load, double Solve);
