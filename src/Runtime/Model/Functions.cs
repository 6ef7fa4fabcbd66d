using MathNet.Numerics;

namespace AlcLang.Runtime.Model;

/// <summary>What generated code needs beyond <see cref="Math"/>.</summary>
public static class Functions
{
    /// <summary>The error function.</summary>
    public static double Erf(double x) => SpecialFunctions.Erf(x);

    /// <summary>The remainder with the sign of the divisor, so that <c>mod(-1, n)</c> is <c>n - 1</c>.</summary>
    public static double Mod(double dividend, double divisor)
    {
        double remainder = dividend % divisor;
        return remainder != 0 && remainder < 0 != divisor < 0 ? remainder + divisor : remainder + 0.0;
    }

    /// <summary>Runs statements where C# has room only for an expression.</summary>
    /// <typeparam name="T">A number, or an array of them.</typeparam>
    public static T Compute<T>(Func<T> steps) => steps();

    /// <summary>A product in the chain rule: a factor that is exactly zero silences the other, even a NaN.</summary>
    public static double Chain(double left, double right) => left == 0 || right == 0 ? 0 : left * right;

    /// <summary>Returns <c>x^(exponent - 1)</c>, by a division where <paramref name="power"/>, which is <c>x^exponent</c>, allows it.</summary>
    public static double LowerPower(double x, double exponent, double power) => double.IsNormal(power) && exponent != 0 ? power / x : Math.Pow(x, exponent - 1);
}
