using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>
/// The KKT conditions of some of the variables and constraints, reduced to a few numbers. The norms of parts combine
/// into those of the whole. A NaN anywhere makes a norm NaN.
/// </summary>
/// <param name="Feasibility">The largest relative violation.</param>
/// <param name="Stationarity">The largest relative derivative of the Lagrangian that no bound accounts for.</param>
/// <param name="DualityGap">The sum of multiplier times distance, in the objective's own units.</param>
/// <param name="Blur">How much the errors of the tools' slopes could add to the stationarity.</param>
/// <param name="Freedom">The variables that no bound holds, less the constraints that bind. At a vertex it is 0.</param>
internal readonly record struct KktNorms(double Feasibility, double Stationarity, double DualityGap, double Blur = 0, int Freedom = 0)
{
    /// <summary>Huge multipliers that cancel each other are a sign of trouble, and must not excuse a residual.</summary>
    public const double LargestExcuse = 1e3;

    // In sizes of the variable. A longer move is rather a subsystem's indifference than a real possibility.
    private const double LongestPlausibleMove = 1e5;

    // A bound or constraint binds if its relative multiplier is well above what the barrier leaves to one that does not.
    private const double BindingForce = 1e-4;

    public static KktNorms Of(in Constraint row, in ConstraintMeasure measure, double unit)
    {
        double side = measure.Multiplier > 0 ? row.Upper : row.Lower;
        double gap = measure.Multiplier == 0 ? 0 : Math.Abs(measure.Multiplier * (measure.Value - side));
        bool binds = row.IsEquality || Math.Abs(measure.Multiplier) * measure.Size > BindingForce * unit;
        return new KktNorms(measure.RelativeViolation(row), 0, Math.Max(gap, measure.MendingCost(row)), Freedom: binds ? -1 : 0);
    }

    /// <param name="variable">The bounds.</param>
    /// <param name="measure">The derivative of the whole Lagrangian, without the bounds.</param>
    /// <param name="unit">One variable's share of the objective.</param>
    /// <param name="plausibleMove">How far it must move to matter to some subsystem, if that is beyond its size.</param>
    public static KktNorms Of(in Variable variable, in VariableMeasure measure, double unit, double plausibleMove = 0)
    {
        var (value, _, gradient, largestTerm, error) = measure;
        if (gradient == 0 && error == 0)
            return new KktNorms { Freedom = 1 };

        // A slope that nothing cancels is small only if it gains little over the longest move that is plausible.
        double move = Math.Clamp(plausibleMove, measure.Size, LongestPlausibleMove * measure.Size);
        double reference = Math.Min(Math.Max(largestTerm, unit / move), LargestExcuse * unit / measure.Size);
        double residual = Math.Abs(gradient) / reference;

        // The derivative may instead be the multiplier of the bound that it points at, at the cost of a gap.
        double room = gradient > 0 ? value - variable.Lower : variable.Upper - value;
        double gap = room == 0 && !double.IsNaN(gradient) ? 0 : Math.Abs(gradient) * room;
        if (!(gap < residual * unit))
            return new KktNorms(0, residual, 0, error / reference, Freedom: 1);

        // Of a bound's multiplier only the sign must be sure.
        return new KktNorms(0, 0, gap, Math.Max(0, error - Math.Abs(gradient)) / reference, Freedom: residual > BindingForce ? 0 : 1);
    }

    public KktNorms With(in KktNorms other) => new(
        Math.Max(Feasibility, other.Feasibility),
        Math.Max(Stationarity, other.Stationarity),
        DualityGap + other.DualityGap,
        Math.Max(Blur, other.Blur),
        Freedom + other.Freedom);

    /// <summary>Weighs the gap of a part that has a smaller unit of its own.</summary>
    public KktNorms WithGapTimes(double factor) => this with { DualityGap = factor * DualityGap };

    /// <summary>A bound on these norms for another unit of the objective. No residual grows faster than the unit shrinks.</summary>
    public KktNorms Restated(double assumedUnit, double unit)
    {
        double growth = Math.Max(1, assumedUnit / unit);
        return this with { Stationarity = growth * Stationarity, Blur = growth * Blur };
    }

    /// <param name="objectiveSize">The size of the whole objective.</param>
    public KktResiduals ToResiduals(double objectiveSize) => new(Feasibility, Stationarity, DualityGap / objectiveSize);
}
