using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Analyses;

/// <summary>
/// The noise of a function near a point, from a table of differences along a short line (Hamming's method, as in Moré
/// and Wild's ECnoise): with each order the smooth part fades, while the noise grows at a known rate.
/// </summary>
internal sealed class NoiseEstimate
{
    /// <summary>The relative noise of a double that was computed as well as can be.</summary>
    public const double Rounding = 1e-16;

    private const int Intervals = 7;
    private const int Attempts = 4;
    private const double FirstSpacing = 1.0 / 4096;
    private const double WidestSpacing = 1.0 / 64;
    private const double SpacingFactor = 16;

    // Noise mostly scales with the values, so an estimate lapses once they have changed by this factor.
    private const double Reach = 30;

    // Where the line is sampled. At even spacing a rounded straight line is often straight again, and shows no noise.
    private static readonly double[] Stations = [0, 1.1180339887, 1.8708286934, 3.1622776602, 3.8729833462, 5.1961524227, 5.9160797831, 7];

    private readonly double[] point;
    private readonly double[] sizes;
    private readonly double level;

    private NoiseEstimate(double[] point, double[] sizes, double value, double deviation, double variation)
    {
        this.point = point;
        this.sizes = sizes;
        level = Math.Max(Math.Abs(value), variation);
        Deviation = Math.Max(deviation, Rounding * Math.Abs(value));
        double relative = variation > 0 ? Math.Clamp(Deviation / variation, Rounding, 1) : Rounding;
        GradientError = Math.Pow(relative, 2.0 / 3);

        // The cube root balances noise against the truncation of a central difference. The rungs are 4 apart.
        int rung = (int)Math.Round(Math.Log2(Math.Cbrt(3 * relative)) / 2);
        RelativeStep = Math.ScaleB(1, 2 * Math.Clamp(rung, -8, -2));
    }

    /// <summary>The standard deviation of the noise.</summary>
    public double Deviation { get; }

    /// <summary>The best step of a difference, as a fraction of the input's size.</summary>
    public double RelativeStep { get; }

    /// <summary>The relative error of a difference with that step.</summary>
    public double GradientError { get; }

    public static NoiseEstimate Measure(Func<double[], double> function, double[] point, CallSite site, double[] sizes)
    {
        double value = function(point), spacing = FirstSpacing, side = 1;
        var estimate = new NoiseEstimate(point, sizes, value, 0, Math.Abs(value));
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            double[]? values = Sample(function, point, Direction(point, site, sizes, side * spacing));
            if (values is null)
            {
                // Into a region where the tool fails: try the other way, and then nearer.
                spacing /= side < 0 ? SpacingFactor : 1;
                side = -side;
            }
            else if (values.Distinct().Count() <= Intervals / 2 && spacing * SpacingFactor <= WidestSpacing * 4)
            {
                // The printed digits hide the change.
                spacing *= SpacingFactor;
            }
            else
            {
                var (deviation, isNoise) = Analyse(values);
                estimate = new NoiseEstimate(point, sizes, value, deviation, Variation(values, spacing, deviation));
                if (isNoise || spacing > FirstSpacing)
                    break;
                spacing /= SpacingFactor * SpacingFactor;
            }
        }

        return estimate;
    }

    public bool Covers(double[] other, double value)
    {
        double distance = other.Select((x, index) => Math.Abs(x - point[index]) / sizes[index]).Max();
        bool grew = Math.Abs(value) > Reach * level || distance > Reach;

        // A value may be small just because it crosses zero, so that alone does not pay for a new estimate.
        bool shrank = Math.Abs(value) * Reach < level && distance > 0.25;
        return !grew && !shrank;
    }

    /// <summary>One interval of the line. Its parts are unround and unlike, lest round numbers hide the rounding.</summary>
    private static double[] Direction(double[] point, CallSite site, double[] sizes, double spacing) => [.. point.Select((x, index) =>
    {
        double part = spacing * sizes[index] * (0.5 + ((index + 1) * 0.6180339887498949 % 0.5));
        double up = Math.Max(0, site.Inputs[index].Upper - x) / (Intervals + 1), down = Math.Max(0, x - site.Inputs[index].Lower) / (Intervals + 1);
        if (Math.Abs(part) <= (part > 0 ? up : down))
            return part;
        return up > down ? Math.Min(Math.Abs(part), up) : -Math.Min(Math.Abs(part), down);
    })];

    private static double[]? Sample(Func<double[], double> function, double[] point, double[] direction)
    {
        double[] values = new double[Stations.Length];
        for (int step = 0; step <= Intervals; step++)
        {
            values[step] = function([.. point.Select((x, index) => x + (Stations[step] * direction[index]))]);
            if (double.IsNaN(values[step]))
                return null;
        }

        return values;
    }

    /// <summary>The deviation, and whether it is noise rather than the rest of a smooth change, which is an upper bound.</summary>
    private static (double Deviation, bool IsNoise) Analyse(double[] values)
    {
        double[][] columns = [.. Enumerable.Range(1, Intervals - 1).Select(order => Differences(values, order))];
        double[] deviations = Array.ConvertAll(columns, column => Math.Sqrt(column.Average(difference => difference * difference)));

        // Next to a pole the first value dwarfs the rest, which the table takes for noise.
        if (Math.Abs(values[1] - values[0]) > 10 * (values[1..].Max() - values[1..].Min()))
            return (deviations.Min(), false);
        for (int index = 0; index < columns.Length - 1; index++)
        {
            if (columns[index].Min() <= 0 && columns[index].Max() >= 0 && deviations[index] <= 4 * deviations[index + 1])
                return (Math.Max(deviations[index], deviations[index + 1]), true);
        }

        return (deviations.Min(), deviations.Min() <= 10 * Rounding * values.Max(Math.Abs));
    }

    /// <summary>The divided differences of one order, each scaled so that it has the variance of the noise.</summary>
    private static double[] Differences(double[] values, int order) => [.. Enumerable.Range(0, values.Length - order).Select(first =>
    {
        var window = Enumerable.Range(first, order + 1);
        double[] weights = [.. window.Select(at => 1 / window.Where(other => other != at).Aggregate(1.0, (product, other) => product * (Stations[at] - Stations[other])))];
        return window.Sum(at => weights[at - first] * (values[at] - values[first])) / Math.Sqrt(weights.Sum(weight => weight * weight));
    })];

    /// <summary>How much the function changes over the inputs' sizes: what the noise is to be compared with.</summary>
    private static double Variation(double[] values, double spacing, double deviation)
    {
        double middle = Stations[3], rise = values[^1] - values[0], sag = Math.Abs(values[3] - values[0] - (rise * middle / Intervals));
        double slope = Math.Abs(rise) > 5 * deviation ? Math.Abs(rise) / (Intervals * spacing) : 0;
        double curvature = sag > 5 * deviation ? 2 * sag / (middle * (Intervals - middle) * spacing * spacing) : 0;

        // At a stationary point the slope says too little, and near a pole the curvature too much.
        double variation = Math.Max(slope, Math.Min(curvature, Math.Abs(values[0])));
        return Math.Max(variation, variation > 0 ? 0.01 * Math.Abs(values[0]) : Math.Abs(values[0]));
    }
}
