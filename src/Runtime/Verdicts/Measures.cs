using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>A variable, the derivative of the Lagrangian by it, and the largest term and the error of that derivative.</summary>
internal readonly record struct VariableMeasure(double Value, double Scale, double Gradient, double LargestTerm, double Error = 0)
{
    public double Size => Math.Max(Scale, Math.Abs(Value));

    public static VariableMeasure Unmeasured(double value) => new(value, Scale: 1, Gradient: 0, LargestTerm: 0);

    /// <summary>Adds another part of the Lagrangian.</summary>
    public VariableMeasure With(in PortMeasure part) => this with
    {
        Gradient = Gradient + part.Slope,
        LargestTerm = Math.Max(LargestTerm, part.LargestTerm),
        Error = Error + part.Error,
    };
}

/// <summary>A constraint at one point.</summary>
/// <param name="Value">Its row.</param>
/// <param name="Size">What a violation is relative to.</param>
/// <param name="Multiplier">In the Lagrangian of a minimization.</param>
/// <param name="LargestTerm">Constants included.</param>
/// <param name="MovingTerm">The same without the row's constant.</param>
/// <param name="MovingValue">The row without its constant.</param>
internal readonly record struct ConstraintMeasure(
    double Value, double Size, double Multiplier, double LargestTerm = double.NaN, double MovingTerm = double.NaN, double MovingValue = double.NaN)
{
    // Some units in the last place.
    private const double RoundingShare = 1e-15;

    /// <summary>What the row's terms may round by, which no move of a variable can mend.</summary>
    public double Rounding => RoundingShare * LargestTerm;

    /// <summary>What it would cost the objective to mend one unit of violation.</summary>
    public double MendingPrice { get; init; }

    /// <summary>A violated row may lack its multiplier, while its vast terms make the violation look small.</summary>
    public double MendingCost(in Constraint row) => MendingPrice == 0 ? 0 : MendingPrice * Math.Max(0, Violation(row) - Rounding);

    public double Violation(in Constraint row) => Math.Max(0, Math.Max(row.Lower - Value, Value - row.Upper));

    public double RelativeViolation(in Constraint row) => Violation(row) is var violation and not 0 ? violation / Size : 0;
}

/// <summary>A linked quantity, the derivative of one subproblem's Lagrangian by it, and that derivative's largest term and error.</summary>
internal readonly record struct PortMeasure(double Value, double Slope, double LargestTerm, double Error);

/// <summary>The weight of a linked quantity in a subproblem's Lagrangian, and the largest term and the error of that weight.</summary>
internal readonly record struct Price(double Value, double LargestTerm, double Error = 0);
