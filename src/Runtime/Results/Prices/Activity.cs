using AlcLang.Runtime.Model;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// Tells which constraints and bounds hold a design back. An interior-point method leaves neither slack nor multiplier
/// at zero, but one of the two far below the other.
/// </summary>
/// <param name="ObjectiveUnit">One variable's share of the objective.</param>
/// <param name="Tolerance">The solve's.</param>
internal readonly record struct Activity(double ObjectiveUnit, double Tolerance)
{
    public static double SlackOf(in Constraint row, double value) =>
        Math.Max(0, Math.Min(value - row.Lower, row.Upper - value));

    public bool Holds(in Constraint row, in ConstraintMeasure measure) =>
        Holds(SlackOf(row, measure.Value), Math.Max(measure.Size, measure.LargestTerm), measure.Multiplier);

    /// <summary>
    /// The bound that a variable is on, or null. Its multiplier is what is left of the Lagrangian's slope.
    /// </summary>
    public ActiveBound? BoundOf(in Variable variable, in VariableMeasure measure)
    {
        double below = measure.Value - variable.Lower, above = variable.Upper - measure.Value;
        var bound = below <= above
            ? new ActiveBound(BoundSide.Lower, Math.Max(0, measure.Gradient))
            : new ActiveBound(BoundSide.Upper, Math.Min(0, measure.Gradient));
        double size = Math.Min(measure.Size, variable.Upper - variable.Lower);
        return Holds(Math.Min(below, above), size, bound.Rate) ? bound : null;
    }

    private bool Holds(double slack, double size, double multiplier)
    {
        double force = Math.Abs(multiplier) * size / ObjectiveUnit;
        return slack <= size * Math.Clamp(force, Tolerance, Math.Sqrt(Tolerance));
    }
}

/// <summary>A bound, and the rate at which the minimized objective changes as it grows.</summary>
internal readonly record struct ActiveBound(BoundSide Side, double Rate);
