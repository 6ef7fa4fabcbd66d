using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>
/// Farkas's test of some of the variables and constraints: the multipliers weigh the violations into one sum, and no
/// variable can lower it. The tests of parts combine into that of the whole.
/// </summary>
/// <param name="Feasibility">The largest relative violation.</param>
/// <param name="Violation">The sum of multiplier times violation.</param>
/// <param name="Stationarity">The largest slope of that sum that no bound stops, relative to the slope's own largest term.</param>
/// <param name="Relief">What the sum would fall by if the other variables went to their bounds.</param>
/// <param name="Rounding">How much of the sum may be the rounding of its terms.</param>
internal readonly record struct ConflictTest(double Feasibility, double Violation, double Stationarity, double Relief, double Rounding)
{
    /// <summary>Slopes must cancel to this share, or constraints that meet at a small angle would pass for parallel.</summary>
    public const double Cancellation = 1e-8;

    // The share of the violation that the bounds may still have to give.
    private const double LargestRelief = 0.01;

    // A violation counts from some thousand units in the last place of its terms.
    private const double RoundingShare = 1e-12;

    // As a share of the largest, a multiplier whose row takes no part in the conflict.
    private const double LeastMultiplier = 1e-5;

    public bool IsProof => Stationarity <= Cancellation && Relief <= LargestRelief * Violation && Violation > Rounding;

    /// <summary>A row's multiplier, or 0 if in a feasibility phase it is only what the barrier leaves.</summary>
    /// <param name="multiplier">In the model's units. Times the row's scale, it is the row's scaled violation.</param>
    /// <param name="scale">The row's.</param>
    /// <param name="violation">Half the sum of the squares of those; 0 outside a feasibility phase.</param>
    public static double Counted(double multiplier, double scale, double violation) =>
        Math.Abs(multiplier) * scale < LeastMultiplier * Math.Sqrt(violation) ? 0 : multiplier;

    public static ConflictTest Of(in Constraint row, in ConstraintMeasure measure)
    {
        double side = measure.Multiplier > 0 ? row.Upper : row.Lower;
        double weighted = measure.Multiplier == 0 ? 0 : measure.Multiplier * (measure.Value - side);
        return new ConflictTest(measure.RelativeViolation(row), weighted, 0, 0, RoundingShare * Math.Abs(measure.Multiplier) * measure.LargestTerm);
    }

    public static ConflictTest Of(in Variable variable, in VariableMeasure measure)
    {
        double residual = measure.Gradient == 0 ? 0 : Math.Abs(measure.Gradient) / measure.LargestTerm;
        double room = measure.Gradient > 0 ? measure.Value - variable.Lower : variable.Upper - measure.Value;
        return residual <= Cancellation || double.IsInfinity(room)
            ? new ConflictTest { Stationarity = residual }
            : new ConflictTest { Relief = Math.Abs(measure.Gradient) * room };
    }

    public ConflictTest With(in ConflictTest other) => new(
        Math.Max(Feasibility, other.Feasibility),
        Violation + other.Violation,
        Math.Max(Stationarity, other.Stationarity),
        Relief + other.Relief,
        Rounding + other.Rounding);
}
