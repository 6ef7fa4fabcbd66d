using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Analyses;

/// <summary>What is known of a function along one input.</summary>
/// <param name="First">The derivative, or NaN.</param>
/// <param name="Error">Its likely error.</param>
/// <param name="Second">The second derivative, or NaN where it is unknown.</param>
/// <param name="Size">The input's typical size.</param>
/// <param name="Blur">How far the input may move before a noisy tool can tell more than these derivatives do.</param>
internal readonly record struct Slope(double First, double Error, double Second, double Size, double Blur = 0)
{
    public static Slope None => new(double.NaN, double.NaN, double.NaN, double.NaN);
}

/// <summary>
/// Second-order differences of a dear, perhaps noisy function, at two calls for each input and never outside the bounds.
/// Steps are powers of two from a coarse ladder, so that the outputs of one analysis mostly ask for the same points.
/// </summary>
internal sealed class FiniteDifferences(Func<double[], double> function, CallSite site)
{
    private const int Refinements = 4;
    private const double SmoothStep = 1.0 / 65536;

    // Central, then one-sided in either direction.
    private static readonly (int Near, int Far)[] Stencils = [(1, -1), (1, 2), (-1, -2)];

    private readonly double[] largestSeen = new double[site.Inputs.Length];

    /// <summary>The latest estimate, or null before the first difference.</summary>
    public NoiseEstimate? Noise { get; private set; }

    public double SizeOf(int input, double value)
    {
        double scale = site.Inputs[input].Scale;
        largestSeen[input] = Math.Max(largestSeen[input], Math.Abs(value));
        if (scale > 0 && double.IsFinite(scale))
            return Math.Max(Math.Abs(value), scale);

        // An input that has only ever been next to zero says nothing of its units.
        return largestSeen[input] > 1e-7 * GuessedSize(input) ? largestSeen[input] : GuessedSize(input);
    }

    public Slope Along(int input, double[] point)
    {
        double size = SizeOf(input, point[input]);
        var (lower, upper, _) = site.Inputs[input];
        double room = Math.Max(upper - point[input], point[input] - lower);
        if (room <= 1e-14 * Math.Abs(point[input]))
            return new Slope(0, double.PositiveInfinity, 0, size);

        double value = function(point);
        if (Noise is null || !Noise.Covers(point, value))
            Noise = NoiseEstimate.Measure(function, point, site, [.. point.Select((x, index) => SizeOf(index, x))]);

        double relativeStep = Noise.RelativeStep;
        double deviation = Math.Max(Noise.Deviation, NoiseEstimate.Rounding * Math.Abs(value));
        double step = PowerOfTwoBelow(Math.Min(relativeStep * size, room / 2));
        var best = Slope.None;
        for (int attempt = 0; attempt <= Refinements; attempt++)
        {
            var (first, second, amplification) = Parabola(input, point, value, step);
            if (double.IsNaN(first))
            {
                step /= 32;
                continue;
            }

            double bend = Math.Abs(second) * step * step;
            double truncation = relativeStep * Math.Abs(second) * step;
            double blur = relativeStep > SmoothStep ? step * 4 * relativeStep : 0;
            best = new Slope(first, (amplification * deviation / step) + truncation, bend > 10 * deviation ? second : 0, size, blur);

            // The function may turn within much less than the input's size; then the step must follow it down.
            double curvature = Math.Abs(second);
            double fitting = Math.Max(Math.Sqrt(deviation / relativeStep / curvature), relativeStep * Math.Max(Math.Sqrt(Math.Abs(value) / curvature), Math.Abs(first) / curvature));

            // Or the input may be small by chance, and the step so short that noise drowns the change.
            double audible = Math.Min(deviation / (Noise.GradientError * Math.Abs(first)), Math.Min(SmoothStep * GuessedSize(input), room / 2));
            if (step > 16 * fitting)
                step = PowerOfTwoBelow(Math.Max(fitting, 1e-4 * step));
            else if (attempt == 0 && best.Second == 0 && audible > 64 * step)
                step = PowerOfTwoBelow(audible);
            else
                break;
        }

        return best;
    }

    private static double PowerOfTwoBelow(double value) => Math.ScaleB(1, Math.ILogB(value));

    private double GuessedSize(int input) => site.Inputs[input] is var (lower, upper, _) && upper > lower ? Math.Min(1, upper - lower) : 1;

    /// <summary>The derivatives of the parabola through the first stencil that fits the bounds and does not fail.</summary>
    private (double First, double Second, double Amplification) Parabola(int input, double[] point, double value, double step)
    {
        var (lower, upper, _) = site.Inputs[input];
        double x = point[input];
        foreach (var (near, far) in Stencils)
        {
            double a = x + (near * step), b = x + (far * step);
            if (Math.Min(a, b) < lower || Math.Max(a, b) > upper)
                continue;
            double secantA = Secant(a);
            double secantB = double.IsNaN(secantA) ? double.NaN : Secant(b);
            double half = (secantA - secantB) / (a - b);
            if (double.IsFinite(half))
                return (secantA - (half * (a - x)), 2 * half, far == -near ? 0.7 : 2.5);
        }

        return (double.NaN, double.NaN, double.NaN);

        double Secant(double moved)
        {
            double[] neighbour = [.. point];
            neighbour[input] = moved;
            return (function(neighbour) - value) / (moved - x);
        }
    }
}
