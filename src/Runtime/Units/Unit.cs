using System.Globalization;

namespace AlcLang.Runtime.Units;

/// <summary>A unit: a value <c>v</c> in it is <c>v * Factor + Offset</c> in coherent SI.</summary>
/// <param name="Dimension">What it measures.</param>
/// <param name="Factor">The size of one step.</param>
/// <param name="Offset">Where its zero lies. Only <c>degC</c> and <c>degF</c> have one, and lose it in a product or power.</param>
internal sealed record Unit(Dimension Dimension, double Factor, double Offset = 0)
{
    public static Unit One { get; } = new(Dimension.None, 1);

    /// <summary>Whether its values are points on a scale whose zero is arbitrary.</summary>
    public bool HasOffset => Offset != 0;

    /// <summary>False once powers have taken the factor out of the range of a double.</summary>
    public bool IsRepresentable => double.IsNormal(Factor) && Factor > 0;

    public static Unit Coherent(Dimension dimension) => new(dimension, 1);

    public static Unit operator *(Unit a, Unit b) => new(a.Dimension * b.Dimension, Tidy(a.Factor * b.Factor));

    public static Unit operator /(Unit a, Unit b) => new(a.Dimension / b.Dimension, Tidy(a.Factor / b.Factor));

    public Unit Pow(Rational power) => new(Dimension.Pow(power), Tidy(Math.Pow(Factor, power.Value)));

    /// <summary>A multiple, whose zero is this unit's.</summary>
    public Unit Times(double multiple) => this with { Factor = Tidy(Factor * multiple) };

    /// <summary>The conversion to a unit of the same dimension.</summary>
    public UnitConversion To(Unit target) => Dimension == target.Dimension
        ? new UnitConversion(Tidy(Factor / target.Factor), Tidy((Offset - target.Offset) / target.Factor))
        : throw new ArgumentException($"{Dimension} cannot be converted to {target.Dimension}.", nameof(target));

    // Most factors are short decimals by definition. This takes the rounding off them, so that a foot is 12 inches exactly.
    private static double Tidy(double value)
    {
        const double Rounding = 2e-15;
        double decimals = double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(decimals - value) <= Rounding * Math.Abs(value) ? decimals : value;
    }
}

/// <summary>Takes a value from one unit to another, as <c>value * Scale + Shift</c>.</summary>
internal readonly record struct UnitConversion(double Scale, double Shift)
{
    public static UnitConversion Identity => new(1, 0);

    public bool IsIdentity => Scale == 1 && Shift == 0;

    public double Apply(double value) => (value * Scale) + Shift;
}
