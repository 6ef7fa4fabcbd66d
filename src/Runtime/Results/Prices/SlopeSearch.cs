namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// The slope of a function of one number, from differences. No step suits every function: a date matters over a tiny
/// share of its value, and zero has no size. So each estimate tests itself, and a poor one is made again with another step.
/// </summary>
internal sealed record SlopeSearch
{
    // The third point, as a share of the step. It is unround, so that rounding shows as a misfit.
    private const double InnerShare = 0.6180339887;

    // Few steps then span all sizes, and one of them is within a factor of ten of the best.
    private const double StepFactor = 100;

    // A change that rounding swallowed whole is still tiny at this many times the step.
    private const double SilentStepFactor = 1e6;

    // The search aims at this share of a negligible error.
    private const double Margin = 0.01;

    /// <summary>Where the slope is wanted.</summary>
    public required double Value { get; init; }

    /// <summary>
    /// How much the function changes from <see cref="Value"/> to each of some others; NaN where it has no value.
    /// </summary>
    public required Func<double[], double[]> ChangesAt { get; init; }

    /// <summary>The likely error of such a change.</summary>
    public required double Rounding { get; init; }

    /// <summary>The size of the function, against which a slope may be negligible.</summary>
    public required double Magnitude { get; init; }

    public required SlopeSteps Steps { get; init; }

    private double Size => Value == 0 ? 1 : Math.Abs(Value);

    /// <summary>Null if no step shows the function to be smooth there.</summary>
    public double? Find()
    {
        var first = EstimateWith(Steps.First * Size);
        var best = Shorten(first);
        if (!IsGood(best) && Lengthen(first) is var longer && (longer.Error < best.Error || first.IsSilent))
            best = longer;
        if (best.IsSilent)
            return 0;
        if (best.Error > Steps.AcceptedError * Math.Abs(best.Slope) && best.Error * Size > Steps.Negligible * Magnitude)
            return null;
        return Math.Abs(best.Slope) <= best.Error ? 0 : best.Slope;
    }

    private bool IsGood(Estimate estimate) => estimate.Error <= Steps.WantedError * Math.Abs(estimate.Slope)
        || estimate.Error * Steps.ReachFrom(Value) <= Margin * Steps.Negligible * Magnitude;

    /// <summary>
    /// It goes on though the error grows, which it does while the step is far longer than what the function does.
    /// </summary>
    private Estimate Shorten(Estimate first)
    {
        var (best, latest) = (first, first);
        while (!IsGood(latest) && latest.Misfit > latest.Rounding && latest.Step > Steps.Shortest * Size)
        {
            latest = EstimateWith(latest.Step / StepFactor);
            if (latest.IsSilent)
                break;
            if (IsGood(latest) || latest.Error < best.Error)
                best = latest;
        }

        return best;
    }

    private Estimate Lengthen(Estimate best)
    {
        double longest = Steps.Longest * Steps.ReachFrom(Value);
        while (!IsGood(best) && double.IsFinite(best.Error) && best.Step < longest)
        {
            var longer = EstimateWith(Math.Min(longest, best.Step * (best.IsSilent ? SilentStepFactor : StepFactor)));
            if (!(longer.Error < best.Error))
                return best.IsSilent && Steps.MayBeRounded ? longer : best;
            best = longer;
        }

        return best;
    }

    /// <summary>
    /// The secants of a smooth function lie on a line, near enough, which meets the slope where they have no length.
    /// </summary>
    private Estimate EstimateWith(double step)
    {
        double[] points = [Value + step, Value - step, Value + InnerShare * step];
        double[] changes = ChangesAt(points);
        var (ahead, behind, inner) = (points[0] - Value, points[1] - Value, points[2] - Value);
        var (secantAhead, secantBehind, secantInner) = (changes[0] / ahead, changes[1] / behind, changes[2] / inner);
        double tilt = (secantAhead - secantBehind) / (ahead - behind);
        double slope = secantAhead - tilt * ahead;
        double misfit = Math.Abs(secantInner - (slope + tilt * inner));
        bool isSilent = Array.TrueForAll(changes, change => change == 0);
        return double.IsFinite(misfit)
            ? new Estimate(step, slope, misfit, Rounding / step, isSilent)
            : new Estimate(step, 0, double.PositiveInfinity, 0, IsSilent: false);
    }

    private readonly record struct Estimate(double Step, double Slope, double Misfit, double Rounding, bool IsSilent)
    {
        public double Error => Misfit + Rounding;
    }
}
