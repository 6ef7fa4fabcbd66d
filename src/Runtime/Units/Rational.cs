using static System.FormattableString;

namespace AlcLang.Runtime.Units;

/// <summary>The power of a unit, in lowest terms. Arithmetic throws <see cref="OverflowException"/> rather than wrap.</summary>
internal readonly record struct Rational
{
    // Formulas take square, cube and the odd twelfth root, or write a power to three decimals.
    private const int LargestDenominator = 1000;
    private const int LargestPower = 1000;

    // Stored less one, so that the default value is 0/1.
    private readonly int denominatorLessOne;

    public Rational(long numerator, long denominator)
    {
        long divisor = GreatestCommonDivisor(Math.Abs(numerator), Math.Abs(denominator)) * Math.Sign(denominator);
        Numerator = checked((int)(numerator / divisor));
        denominatorLessOne = checked((int)(denominator / divisor)) - 1;
    }

    public int Numerator { get; }

    public int Denominator => denominatorLessOne + 1;

    public double Value => (double)Numerator / Denominator;

    public static implicit operator Rational(int whole) => new(whole, 1);

    public static Rational operator +(Rational a, Rational b) =>
        new(((long)a.Numerator * b.Denominator) + ((long)b.Numerator * a.Denominator), (long)a.Denominator * b.Denominator);

    public static Rational operator -(Rational a) => new(-(long)a.Numerator, a.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new((long)a.Numerator * b.Numerator, (long)a.Denominator * b.Denominator);

    /// <summary>The fraction that a number such as <c>1.5</c> or <c>1.0 / 3</c> stands for, or null if it is no simple one.</summary>
    public static Rational? From(double value)
    {
        const double Rounding = 1e-12;
        if (!(Math.Abs(value) <= LargestPower))
            return null;

        for (int denominator = 1; denominator <= LargestDenominator; denominator++)
        {
            double numerator = Math.Round(value * denominator);
            if (Math.Abs((numerator / denominator) - value) <= Rounding * Math.Abs(value))
                return new Rational((long)numerator, denominator);
        }

        return null;
    }

    /// <summary>As it is written after <c>^</c>.</summary>
    public override string ToString() => Denominator == 1 ? Invariant($"{Numerator}") : Invariant($"({Numerator}/{Denominator})");

    private static long GreatestCommonDivisor(long a, long b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);
}
