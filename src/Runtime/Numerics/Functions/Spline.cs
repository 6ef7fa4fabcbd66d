using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using MathNet.Numerics.Interpolation;
using static System.FormattableString;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>
/// <c>interpolate(xs, ys, x)</c> as a kernel of the one input x: the natural cubic spline, continued along its tangents.
/// Its curvature is zero at both ends, so it is twice differentiable everywhere.
/// </summary>
internal sealed class Spline : Kernel
{
    private readonly CubicSpline cubic;
    private readonly double first;
    private readonly double last;

    private Spline(double[] xs, double[] ys)
        : base([0, 0])
    {
        cubic = CubicSpline.InterpolateNaturalSorted(xs, ys);
        (first, last) = (xs[0], xs[^1]);
    }

    /// <exception cref="ModelException">The points are not those of a function.</exception>
    public static Spline Through(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, SourceText source, SourceLocation location)
    {
        if (Fault(xs, ys) is var (code, message, cure))
            throw new ModelException(new Diagnostic(code, source, location, message, cure));
        double[] abscissae = xs.ToArray(), ordinates = ys.ToArray();
        Array.Sort(abscissae, ordinates);
        return new Spline(abscissae, ordinates);
    }

    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants)
    {
        double inside = Math.Clamp(inputs[0], first, last);
        return cubic.Interpolate(inside) + (inside == inputs[0] ? 0 : cubic.Differentiate(inside) * (inputs[0] - inside));
    }

    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        double inside = Math.Clamp(inputs[0], first, last);
        gradient[0] = cubic.Differentiate(inside);
        hessian[0] = inside == inputs[0] ? cubic.Differentiate2(inside) : 0;
    }

    private static (int Code, string Message, string Cure)? Fault(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        if (xs.Length != ys.Length)
            return UnequalLengths(xs.Length, ys.Length);
        if (xs.Length < 2)
            return TooFewPoints(xs.Length);
        for (int point = 0; point < xs.Length; point++)
        {
            if (!double.IsFinite(xs[point]) || !double.IsFinite(ys[point]))
                return NotFinite(point + 1, xs[point], ys[point]);
            if (point > 0 && xs[point] == xs[point - 1])
                return Repeated(point + 1, xs[point]);
            if (point > 1 && (xs[point] > xs[point - 1]) != (xs[1] > xs[0]))
                return Unordered(point + 1, xs[point - 1], xs[point]);
        }

        return null;
    }

    private static (int, string, string) UnequalLengths(int xs, int ys) =>
        (620, Invariant($"interpolate has {xs} x values but {ys} y values"), "give one y for each x");

    private static (int, string, string) TooFewPoints(int count) =>
        (621, Invariant($"interpolate needs at least 2 points, and has {count}"), "add points, or use the value itself");

    private static (int, string, string) Repeated(int point, double x) =>
        (622, Invariant($"points {point - 1} and {point} of interpolate both have x = {x}"), "remove one of them, or average their y values");

    private static (int, string, string) Unordered(int point, double before, double x) =>
        (623, Invariant($"the x values of interpolate turn back at point {point}, from {before} to {x}"), "sort the points by x, rising or falling");

    private static (int, string, string) NotFinite(int point, double x, double y) =>
        (624, Invariant($"point {point} of interpolate, ({x}, {y}), is not finite"), "remove that point");
}
