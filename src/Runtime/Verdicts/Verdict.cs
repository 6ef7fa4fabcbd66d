using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Verdicts;

/// <summary>
/// How a solve ends. Only the rules below can make one: a method reports what it has seen, and they say what that means.
/// </summary>
internal sealed record Verdict
{
    /// <summary>A relative gap below this is agreement enough to take a falling objective for the whole model's.</summary>
    public const double AgreeingGap = 1e-3;

    /// <summary>A loose tolerance must not hide a conflict, so gaps and violations above this count in any case.</summary>
    public const double LargestNegligibleGap = 1e-6;

    // In scales. Nothing that holds a design back is this far from its start.
    private const double RunawayTarget = 1e10;
    private const double RunawayFall = 1e18;

    // Precision can give out before the objective has fallen that far.
    private const double RunawayFallAtStall = 1e10;

    // A scaled price that dwarfs the objective: nothing but a conflict holds a link open against it.
    private const double ExplodedPrice = 1e7;

    // Outer iterations in which the gaps must have stayed, with exploded prices and without.
    private const int StagnationsAtExplodedPrice = 2;
    private const int StagnationsAtLargestWeight = 6;

    // A gap that changes by less than this share of itself in an outer iteration is not closing.
    private const double FrozenChange = 0.01;

    // A violation is beyond doubt at this many times the tolerance.
    private const double ClearViolation = 100;

    private Verdict(SolveStatus status, Cause cause = Cause.Method) => (Status, Cause) = (status, cause);

    /// <summary>The rounds or the time ran out, or the caller cancelled.</summary>
    public static Verdict Limit { get; } = new(SolveStatus.Limit);

    /// <summary>The calls of analyses ran out.</summary>
    public static Verdict OutOfCalls { get; } = new(SolveStatus.Limit, Cause.Calls);

    public static Verdict Stalled { get; } = new(SolveStatus.Stalled);

    public SolveStatus Status { get; private init; }

    /// <summary>Who came to it.</summary>
    public Cause Cause { get; }

    /// <summary>The test of the final point, if one was made.</summary>
    public Certificate? Certificate { get; private init; }

    /// <summary>The subproblem at fault, or -1.</summary>
    public int Block { get; private init; } = -1;

    /// <summary>Where and why an evaluation failed, or which tool is noisy.</summary>
    public string? Failure { get; private init; }

    /// <summary>Whether the subproblems can be asked nothing more.</summary>
    public bool IsBreakdown => Cause is Cause.Analysis or Cause.Host;

    /// <summary>Optimal if the certificate says so, and otherwise stalled.</summary>
    public static Verdict OnCertificate(Certificate certificate, double tolerance) =>
        new(certificate.IsWithin(tolerance) ? SolveStatus.Optimal : SolveStatus.Stalled) { Certificate = certificate };

    /// <summary>What the failure of a subproblem, or with -1 of the master problem, means once nothing else can be tried.</summary>
    public static Verdict OnSubproblem(int block, SolverOutcome outcome, string? failure = null) =>
        new(StatusOf(outcome), Cause.Subproblem) { Block = block, Failure = failure };

    public static Verdict OnBreakdown(Cause cause, string failure) => new(SolveStatus.EvaluationError, cause) { Failure = failure };

    /// <summary>Whether a scaled target or the objective has gone so far that nothing can be holding it.</summary>
    public static bool HasRunAway(double largestTarget, double objective, ObjectiveSize size) =>
        largestTarget > RunawayTarget || size.HasFallenBy(RunawayFall, objective);

    /// <summary>A design that has run away is unbounded if its copies agree.</summary>
    public static Verdict? OnRunaway(double inconsistency) => inconsistency < AgreeingGap ? new(SolveStatus.Unbounded) : null;

    /// <summary>Gaps that stay although their prices dwarf the objective, or their weights can grow no more, are a conflict.</summary>
    public static Verdict? OnStagnantLinks(int stagnations, double largestPrice, bool isAtLargestWeight)
    {
        bool isPriceless = stagnations >= StagnationsAtExplodedPrice && largestPrice > ExplodedPrice;
        bool isExhausted = stagnations >= StagnationsAtLargestWeight && isAtLargestWeight;
        return isPriceless || isExhausted ? new(SolveStatus.Infeasible) : null;
    }

    /// <summary>The same for the paper's loops, from the largest gap and its largest change at the largest weight.</summary>
    public static Verdict? OnLinksAtLargestWeight(double inconsistency, double change, double tolerance) =>
        inconsistency > tolerance && change < FrozenChange * inconsistency ? new(SolveStatus.Infeasible) : null;

    /// <summary>A design that real calls show to be feasible, with an objective that nothing can be holding.</summary>
    public static Verdict? OnRunaway(double objective, double violation, ObjectiveSize size, double tolerance) =>
        violation <= tolerance && size.HasFallenBy(RunawayFall, objective) ? new(SolveStatus.Unbounded) : null;

    public static bool IsClearViolation(double violation, double tolerance) =>
        violation > ClearViolation * Math.Min(tolerance, LargestNegligibleGap);

    /// <summary>A stationary point of the violation is a conflict, unless some other design has met the constraints.</summary>
    public static Verdict OnLeastViolation(Certificate certificate, double leastViolationSeen, double tolerance) =>
        IsClearViolation(leastViolationSeen, tolerance) ? new(SolveStatus.Infeasible) { Certificate = certificate } : Stalled;

    /// <summary>The tools cannot tell this design from a better one.</summary>
    public static Verdict OnNoise(Certificate certificate, string report) =>
        new(SolveStatus.Stalled, Cause.Noise) { Certificate = certificate, Failure = report };

    /// <summary>A stall after a vast fall of the objective is a runaway that precision cut short.</summary>
    public Verdict AtObjective(double objective, ObjectiveSize size) =>
        Status == SolveStatus.Stalled && size.HasFallenBy(RunawayFallAtStall, objective) ? new(SolveStatus.Unbounded) : this;

    /// <summary>Holds a method's verdict against the test of its last point.</summary>
    /// <param name="last">That test.</param>
    /// <param name="tolerance">The user's.</param>
    /// <param name="mayAcquit">Whether the test was within the limit on rounds, and so may show an optimum.</param>
    public Verdict Reviewed(Certificate last, double tolerance, bool mayAcquit)
    {
        var verdict = this with { Certificate = last };
        if (mayAcquit && Status is SolveStatus.Stalled or SolveStatus.Infeasible && last.IsWithin(tolerance))
            verdict = OnCertificate(last, tolerance);

        // A point that meets every constraint refutes the verdict, whatever its copies do.
        if (verdict.Status == SolveStatus.Infeasible && last.Kkt.Feasibility <= Math.Min(tolerance, LargestNegligibleGap))
            return Stalled with { Certificate = last };

        return verdict;
    }

    /// <summary>An optimum that cannot be fetched is none.</summary>
    public Verdict Unless(Verdict? interruption) => interruption is not null && Status == SolveStatus.Optimal ? interruption : this;

    /// <summary>For a limit that was the caller's own token.</summary>
    public Verdict Cancelled() => this with { Status = SolveStatus.Cancelled };

    private static SolveStatus StatusOf(SolverOutcome outcome) => outcome switch
    {
        SolverOutcome.Cancelled => SolveStatus.Limit,
        SolverOutcome.Undefined => SolveStatus.EvaluationError,
        SolverOutcome.Infeasible => SolveStatus.Infeasible,
        SolverOutcome.Unbounded => SolveStatus.Unbounded,
        _ => SolveStatus.Stalled,
    };
}
