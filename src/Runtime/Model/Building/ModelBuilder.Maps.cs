using AlcLang.Runtime.Maps;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    // Fitting costs about this many turns of a loop for each number that the spline keeps.
    private const int StepsToFit = 4;

    private readonly Dictionary<Elements<double>, List<(Elements<double>[] Axes, Spline Spline)>> maps = [];

    /// <summary>The smooth function through tabulated points, as a kernel of one input for each axis.</summary>
    /// <param name="axes">Arrays of one index, or columns.</param>
    /// <param name="values">An array with one index for each axis; or a column, where each row is one point of a full grid.</param>
    /// <param name="at">The call's offset in the source.</param>
    public Kernel Map(Elements<double>[] axes, Elements<double> values, int at)
    {
        if (!maps.TryGetValue(values, out var fitted))
            maps.Add(values, fitted = []);
        foreach (var known in fitted)
        {
            if (known.Axes.SequenceEqual(axes))
                return known.Spline;
        }

        var errors = new MapErrors(model.Source, Errors.Locate(at));
        var spline = Grid.Fit(System.Array.ConvertAll(axes, SeriesOf), SeriesOf(values), errors);
        Spend((long)StepsToFit * values.Values.Count << axes.Length, at);
        fitted.Add((axes, spline));
        return spline;
    }

    /// <summary>The value of a map at a point.</summary>
    public double Interpolate(Elements<double>[] axes, Elements<double> values, double[] point, int at) => Map(axes, values, at).Value(point, []);

    /// <summary>The map of one axis.</summary>
    public Kernel Curve(Elements<double> xs, Elements<double> ys, int at) => Map([xs], ys, at);

    /// <summary>The value of a curve at a number.</summary>
    public double Interpolate(Elements<double> xs, Elements<double> ys, double x, int at) => Curve(xs, ys, at).Value([x], []);

    private static Series SeriesOf(Elements<double> array)
    {
        var indices = array.Indices;
        int[] extents = [.. indices.Lowest.Zip(indices.Highest, (lowest, highest) => indices.Count == 0 ? 0 : highest - lowest + 1)];
        return new Series(indices.Name, array.Values, extents);
    }
}
