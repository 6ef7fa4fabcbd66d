namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// Decides whether a trial point is progress: it must beat each point passed, in objective or violation.
/// </summary>
internal struct Filter()
{
    /// <summary>A violation of this size is what rounding leaves in one row.</summary>
    public const double RoundingViolation = 1e-13;

    // The share of the violation by which a point must be beaten (gamma_theta; also gamma_phi, 1e-8).
    private const double Margin = 1e-5;

    // The share of the predicted decrease that the Armijo condition asks for (eta_phi, 1e-8).
    private const double ArmijoShare = 1e-6;

    // The switching condition applies below this share of the first violation, or of 1 (theta_min_fact).
    private const double SmallViolationShare = 1e-4;

    // No point is accepted above this many small violations, which is 1e3 first ones (theta_max_fact, 1e4).
    private const double LargestViolationFactor = 1e7;

    // A gain in feasibility does not excuse an objective that leaps by five orders of magnitude (obj_max_inc).
    // An objective near zero counts as having the least size.
    private const double LargestObjectiveIncrease = 1e5;
    private const double LeastObjectiveSize = 10;

    // Objectives within about a hundred units in the last place are equal, or rounding would reject the last steps.
    private const double ObjectiveRounding = 2e-14;

    // Backtracking goes on to this share of the length at which the margin could be met (alpha_min_frac).
    private const double ShortestLengthSafety = 0.05;

    // That length vanishes with the violation, so a floor ends the backtracking at a feasible point.
    private const double ShortestLengthFloor = 1e-9;

    // Enough that the list seldom grows during a solve.
    private const int Capacity = 16;

    private readonly List<Merit> entries = new(Capacity);
    private double smallViolation;

    /// <summary>The share of a step below which backtracking is futile.</summary>
    public static double ShortestLength(Merit current, double slope)
    {
        double length = Margin;
        if (slope < 0)
            length = Math.Clamp(Margin * current.Violation / -slope, ShortestLengthFloor, Margin);
        return ShortestLengthSafety * length;
    }

    public readonly void Clear() => entries.Clear();

    /// <summary>An empty filter takes its limits on the violation from the point where a search begins.</summary>
    public void Begin(Merit current)
    {
        if (entries.Count > 0)
            return;
        smallViolation = SmallViolationShare * Math.Max(1, current.Violation);
        entries.Add(new Merit(double.NegativeInfinity, LargestViolationFactor * smallViolation));
    }

    /// <summary>Tests a trial point. Unless the Armijo condition decides, passing adds the current point.</summary>
    /// <param name="current">The merit of the iterate.</param>
    /// <param name="trial">The merit of the trial point.</param>
    /// <param name="slope">The derivative of the objective along the step.</param>
    /// <param name="length">The share of the step that is tried.</param>
    /// <param name="size">The number of variables and rows, with which the rounding of a violation grows.</param>
    public readonly bool Accepts(Merit current, Merit trial, double slope, double length, int size)
    {
        double rounding = ObjectiveRounding * (1 + Math.Abs(current.Objective));
        if (!double.IsFinite(trial.Objective + trial.Violation) || IsDominated(trial, rounding))
            return false;
        if (MeetsSwitchingCondition(current, slope, length))
            return trial.Objective <= current.Objective + ArmijoShare * length * slope + rounding;

        var envelope = new Merit(current.Objective - Margin * current.Violation, (1 - Margin) * current.Violation);
        if (trial.Objective > envelope.Objective + rounding && !(trial.Violation < envelope.Violation))
            return false;
        double objectiveSize = Math.Max(LeastObjectiveSize, Math.Abs(current.Objective));
        if (trial.Objective - current.Objective > LargestObjectiveIncrease * objectiveSize)
            return false;

        entries.Add(envelope with { Violation = Math.Max(envelope.Violation, RoundingViolation * size) });
        return true;
    }

    private readonly bool IsDominated(Merit trial, double rounding)
    {
        foreach (var entry in entries)
        {
            if (trial.Objective > entry.Objective + rounding && trial.Violation > entry.Violation)
                return true;
        }

        return false;
    }

    // Near feasibility, a step that promises much must deliver it. The exponents are 2 and 1 (s_phi, 2.3; s_theta,
    // 1.1).
    private readonly bool MeetsSwitchingCondition(Merit current, double slope, double length) =>
        current.Violation <= smallViolation && slope < 0 && length * slope * slope > current.Violation;
}

/// <summary>The barrier objective with the penalties of the soft rows, and the sum of the rows' residuals.</summary>
internal readonly record struct Merit(double Objective, double Violation);
