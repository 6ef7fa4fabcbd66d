using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>The residuals of the KKT conditions of problem 1. A NaN anywhere makes a residual NaN.</summary>
internal static class KktConditions
{
    // Huge multipliers that cancel each other are a sign of trouble, and must not excuse a residual.
    private const double LargestExcuse = 1e3;
    private const double FurthestReach = 1e5;

    /// <summary>Computes the residuals.</summary>
    /// <param name="model">The bounds.</param>
    /// <param name="variables">The gradient of the Lagrangian, without bounds.</param>
    /// <param name="constraints">The rows and their multipliers.</param>
    /// <param name="unit">One variable's share of the objective.</param>
    /// <param name="whole">The size of the whole objective.</param>
    /// <param name="reachOf">How far a variable must move to matter to some subsystem, where that is beyond its scale.</param>
    public static KktResiduals Residuals(
        BoundModel model, VariableMeasure[] variables, ConstraintMeasure[] constraints, double unit, double whole, Func<int, double> reachOf)
    {
        double feasibility = 0, stationarity = 0, gap = 0;
        for (int index = 0; index < constraints.Length; index++)
        {
            var (row, (value, _, multiplier)) = (model.Constraints[index], constraints[index]);
            feasibility = Math.Max(feasibility, RelativeViolation(row, constraints[index]));
            if (multiplier != 0)
                gap += Math.Abs(multiplier * (value - (multiplier > 0 ? row.Upper : row.Lower)));
        }

        for (int index = 0; index < variables.Length; index++)
        {
            var (value, scale, gradient, largestTerm) = variables[index];
            if (gradient == 0)
                continue;

            // A slope that nothing cancels is small only if it gains little over the longest move that is plausible.
            double size = Math.Max(scale, Math.Abs(value)), reach = Math.Clamp(reachOf(index), size, FurthestReach * size);
            double residual = Math.Abs(gradient) / Math.Min(Math.Max(largestTerm, unit / reach), LargestExcuse * unit / size);

            // The derivative may instead be the multiplier of the bound that it points at, at the cost of a gap.
            double room = gradient > 0 ? value - model.Variables[index].Lower : model.Variables[index].Upper - value;
            double gain = room == 0 && !double.IsNaN(gradient) ? 0 : Math.Abs(gradient) * room;
            if (gain < residual * unit)
                gap += gain;
            else
                stationarity = Math.Max(stationarity, residual);
        }

        return new KktResiduals(feasibility, stationarity, gap / whole);
    }

    public static double Violation(in Constraint row, double value) => Math.Max(0, Math.Max(row.Lower - value, value - row.Upper));

    public static double RelativeViolation(in Constraint row, in ConstraintMeasure measure) =>
        Violation(row, measure.Value) is var violation and not 0 ? violation / measure.Size : 0;
}
