using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Verdicts;

/// <summary>
/// How a solve ends. Only the rules below can make one: a method reports what it has seen, and they say what that means.
/// </summary>
internal sealed record Verdict
{
    // A violation is beyond doubt at this many times the tolerance. A loose tolerance must not hide a conflict, though.
    private const double ClearViolation = 100;
    private const double LargestNegligibleViolation = 1e-6;

    // In scales. So far from its start, a solve needs new ones.
    private const double RunawayTarget = 1e6;
    private const double RunawayFall = 1e18;

    private Verdict(SolveStatus status, Cause cause = Cause.Method) => (Status, Cause) = (status, cause);

    /// <summary>The rounds or the time ran out, or the caller cancelled.</summary>
    public static Verdict Limit { get; } = new(SolveStatus.Limit);

    /// <summary>The calls of analyses ran out.</summary>
    public static Verdict OutOfCalls { get; } = new(SolveStatus.Limit, Cause.Calls);

    public static Verdict Stalled { get; } = new(SolveStatus.Stalled);

    /// <summary>The design has left its scales behind. Whether anything stops it is not known yet.</summary>
    public static Verdict Runaway { get; } = new(SolveStatus.Stalled, Cause.Runaway);

    /// <summary>A feasibility phase has met the constraints, which says nothing of the objective.</summary>
    public static Verdict Feasible { get; } = new(SolveStatus.Stalled, Cause.Feasibility);

    /// <summary>The feasible start is better than all that the method found.</summary>
    public static Verdict AtStart { get; } = new(SolveStatus.Stalled, Cause.Start);

    /// <summary>Every step that promises a gain meets a failure.</summary>
    public static Verdict AtEdge { get; } = new(SolveStatus.Stalled, Cause.Edge);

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

    /// <summary>A subproblem, or with -1 the master problem, has failed. Alone it proves nothing of the whole.</summary>
    public static Verdict OnSubproblem(int block, SolverOutcome outcome, string? failure = null) => outcome == SolverOutcome.Unbounded
        ? Runaway
        : new(StatusOf(outcome), Cause.Subproblem) { Block = block, Failure = failure };

    public static Verdict OnBreakdown(Cause cause, string failure) => new(SolveStatus.EvaluationError, cause) { Failure = failure };

    /// <summary>Whether a scaled target or the objective has gone so far that nothing can be holding it.</summary>
    public static bool HasRunAway(double largestTarget, double objective, ObjectiveSize size) =>
        largestTarget > RunawayTarget || size.HasFallenBy(RunawayFall, objective);

    /// <summary>Unbounded if the trail shows feasible designs along a way that nothing stops.</summary>
    public static Verdict? OnTrail(Trail trail) => trail.IsOpen ? new(SolveStatus.Unbounded) : null;

    /// <summary>What the test of a feasibility phase shows: a conflict, a feasible design, or neither yet.</summary>
    public static Verdict? OnConflictTest(ConflictTest test, double tolerance) =>
        test.IsProof ? new(SolveStatus.Infeasible)
        : test.Feasibility <= Math.Min(tolerance, LargestNegligibleViolation) ? Feasible
        : null;

    public static bool IsClearViolation(double violation, double tolerance) =>
        violation > ClearViolation * Math.Min(tolerance, LargestNegligibleViolation);

    /// <summary>A stationary point of the violation is a conflict, unless some other design has met the constraints.</summary>
    public static Verdict OnLeastViolation(Certificate certificate, double leastViolationSeen, double tolerance) =>
        IsClearViolation(leastViolationSeen, tolerance) ? new(SolveStatus.Infeasible) { Certificate = certificate } : Stalled;

    /// <summary>
    /// The end of a search for whole numbers that no limit has cut short. A relaxation's optimum is none of the model,
    /// and neither an optimum nor a conflict stands while some part of the search is in doubt.
    /// </summary>
    /// <param name="shown">How the solve of the reported design ended.</param>
    /// <param name="isWhole">Whether that design is feasible, and has allowed values.</param>
    /// <param name="doubtful">The parts that could not be solved, and may hold a better design.</param>
    public static SolveStatus OfSearch(SolveStatus shown, bool isWhole, int doubtful) => (shown, isWhole, doubtful) switch
    {
        (SolveStatus.Optimal, true, 0) or (SolveStatus.Infeasible or SolveStatus.EvaluationError, false, 0) => shown,
        _ => SolveStatus.Stalled,
    };

    /// <summary>The tools cannot tell this design from a better one.</summary>
    public static Verdict OnNoise(Certificate certificate, string report) =>
        new(SolveStatus.Stalled, Cause.Noise) { Certificate = certificate, Failure = report };

    /// <summary>Holds a method's verdict against the test of its last point.</summary>
    /// <param name="last">That test.</param>
    /// <param name="tolerance">The user's.</param>
    /// <param name="mayAcquit">Whether the test was within the limit on rounds, and so may show an optimum.</param>
    public Verdict Reviewed(Certificate last, double tolerance, bool mayAcquit)
    {
        return mayAcquit && this is { Status: SolveStatus.Stalled, Cause: Cause.Method or Cause.Subproblem } && last.IsWithin(tolerance)
            ? OnCertificate(last, tolerance)
            : this with { Certificate = last };
    }

    /// <summary>The same ending, said of another design.</summary>
    public Verdict Of(Certificate other) => this with { Certificate = other };

    /// <summary>An optimum that cannot be fetched is none.</summary>
    public Verdict Unless(Verdict? interruption) => interruption is not null && Status == SolveStatus.Optimal ? interruption : this;

    /// <summary>For a limit that was the caller's own token.</summary>
    public Verdict Cancelled() => this with { Status = SolveStatus.Cancelled };

    private static SolveStatus StatusOf(SolverOutcome outcome) => outcome switch
    {
        SolverOutcome.Cancelled => SolveStatus.Limit,
        SolverOutcome.Undefined => SolveStatus.EvaluationError,
        _ => SolveStatus.Stalled,
    };
}
