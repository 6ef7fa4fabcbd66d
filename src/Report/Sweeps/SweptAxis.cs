using AlcLang.Report.Charts;
using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Sweeps;

/// <summary>A param that has several values, in rising order whatever the order in which they were given.</summary>
/// <param name="Axis">As it was given.</param>
/// <param name="Values">Rising.</param>
/// <param name="Offsets">For each value, what it adds to the number of a point.</param>
internal sealed record SweptAxis(SweepAxis Axis, double[] Values, int[] Offsets)
{
    // Two decades give a logarithmic axis two ticks at least.
    private const double LeastLogarithmicRatio = 100;

    public Abscissa Abscissa => new(Side.Title, Values, NameOf) { Counts = false, IsLogarithmic = GrowsByFactors };

    public MapSide Side => new(Print.Titled(Axis.Name, Axis.Unit), Values);

    /// <summary>Whether the middle value is nearer to the geometric mean of the ends than to their average.</summary>
    private bool GrowsByFactors
    {
        get
        {
            var (first, middle, last) = (Values[0], Values[(Values.Length - 1) / 2], Values[^1]);
            double geometric = Math.Sqrt(first) * Math.Sqrt(last);
            return first > 0 && last >= LeastLogarithmicRatio * first && middle - geometric < ((first + last) / 2) - middle;
        }
    }

    public static List<SweptAxis> Of(SweepResult sweep)
    {
        List<SweptAxis> axes = [];
        int stride = sweep.Points.Count;
        foreach (var axis in sweep.Axes.Where(axis => axis.Values.Count > 1))
        {
            stride /= axis.Values.Count;
            var rising = axis.Values.Index().OrderBy(value => value.Item).ToList();
            axes.Add(new(axis, [.. rising.Select(value => value.Item)], [.. rising.Select(value => value.Index * stride)]));
        }

        return axes;
    }

    public static string Setting(SweepAxis axis, double value) => $"{axis.Name} = {Print.Number(value, 7).In(axis.Unit)}";

    public static string Settings(SweepResult sweep, SweepPoint point) =>
        string.Join(", ", sweep.Axes.Select(axis => Setting(axis, point.Set[axis.Name])));

    public string NameOf(int place) => Setting(Axis, Values[place]);

    /// <summary>Of the values at all points, those along this axis from an offset on the other.</summary>
    public double[] Along(double[] all, int from = 0) => Array.ConvertAll(Offsets, offset => all[from + offset]);
}
