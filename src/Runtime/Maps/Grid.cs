using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Maps;

/// <summary>Puts the data of <c>interpolate</c> on a full grid with rising axes, or says why they make none.</summary>
internal static class Grid
{
    /// <summary>For several axes. With four, a spline keeps 16 numbers for each point.</summary>
    public const int MostPoints = 1_000_000;

    // A spreadsheet that fills a column by adding steps leaves 0.30000000000000004 beside 0.3.
    private const double Rounding = 1e-13;

    /// <exception cref="ModelException">The data are not those of a function on a grid.</exception>
    public static Spline Fit(Series[] axes, Series values, MapErrors errors)
    {
        bool isArray = values.Extents.Length == axes.Length;
        if (values.Extents.Length == 1 && Array.Find(axes, axis => axis.Count != values.Count) is { } unequal)
            throw errors.UnequalLengths(unequal, values);
        if (values.Extents.Length > 1 && !(IsFull(values) && values.Extents.SequenceEqual(axes.Select(axis => axis.Count))))
            throw errors.WrongShape(axes, values);
        if (axes.Length > 1 && values.Count > MostPoints)
            throw errors.TooManyPoints(values.Count);

        foreach (var series in axes.Append(values))
            RequireFinite(series, errors);
        return isArray ? FromArray(axes, values, errors) : FromRows(axes, values, errors);
    }

    public static bool IsFull(Series array) => array.Extents.Aggregate(1.0, (volume, extent) => volume * extent) == array.Count;

    private static void RequireFinite(Series series, MapErrors errors)
    {
        for (int point = 0; point < series.Count; point++)
        {
            if (!double.IsFinite(series.Values[point]))
                throw errors.NotFinite(series, point);
        }
    }

    private static Spline FromArray(Series[] axes, Series values, MapErrors errors)
    {
        bool[] falls = Array.ConvertAll(axes, axis => Falls(axis, errors));
        double[] rising = new double[values.Count];
        for (int point = 0; point < rising.Length; point++)
        {
            int mirrored = 0;
            for (int axis = axes.Length - 1, stride = 1; axis >= 0; stride *= axes[axis--].Count)
            {
                int knot = point / stride % axes[axis].Count;
                mirrored += stride * (falls[axis] ? axes[axis].Count - 1 - knot : knot);
            }

            rising[mirrored] = values.Values[point];
        }

        return new Spline(Array.ConvertAll(axes, axis => axis.Values.Order().ToArray()), rising);
    }

    // A curve that turns back, such as a polar past the stall, is no function. Sorting it would hide that.
    private static bool Falls(Series axis, MapErrors errors)
    {
        var knots = axis.Values;
        if (knots.Count < 2)
            throw errors.TooFewPoints(axis, knots.Count);

        bool falls = knots[1] < knots[0];
        for (int knot = 1; knot < knots.Count; knot++)
        {
            if (knots[knot] == knots[knot - 1])
                throw errors.Repeated(knot - 1, knot, MapErrors.Point([axis], _ => knots[knot]));
            if (knots[knot] < knots[knot - 1] != falls)
                throw errors.Unordered(axis, knot);
        }

        return falls;
    }

    // Sorted by their places along the axes, the rows of a full grid count up like an odometer.
    private static Spline FromRows(Series[] columns, Series values, MapErrors errors)
    {
        var axes = Array.ConvertAll(columns, column => AxisOf(column, errors));
        int[][] places = [.. Enumerable.Range(0, values.Count).Select(row => Array.ConvertAll(axes, axis => axis.PlaceOfRow[row]))];
        int[] rows = [.. Enumerable.Range(0, values.Count).OrderBy(row => places[row], Comparer<int[]>.Create((a, b) => a.SequenceCompareTo(b)))];
        int[] lengths = Array.ConvertAll(axes, axis => axis.Knots.Length), expected = new int[axes.Length];
        string Name(int[] place) => MapErrors.Point(columns, axis => axes[axis].Knots[place[axis]]);

        for (int next = 1; next < rows.Length; next++)
        {
            if (places[rows[next]].SequenceEqual(places[rows[next - 1]]))
                throw errors.Repeated(rows[next - 1], rows[next], Name(places[rows[next]]));
        }

        for (int next = 0; next == 0 || Advance(expected, lengths); next++)
        {
            if (next == rows.Length || !places[rows[next]].SequenceEqual(expected))
                throw errors.Missing(Name(expected), lengths, rows.Length);
        }

        return new Spline(Array.ConvertAll(axes, axis => axis.Knots), Array.ConvertAll(rows, row => values.Values[row]));
    }

    private static (double[] Knots, int[] PlaceOfRow) AxisOf(Series column, MapErrors errors)
    {
        List<double> knots = [];
        int[] places = new int[column.Count];
        foreach (var (row, value) in column.Values.Index().OrderBy(cell => cell.Item))
        {
            if (knots.Count == 0 || value - knots[^1] > Rounding * Math.Abs(value))
                knots.Add(value);
            places[row] = knots.Count - 1;
        }

        return knots.Count < 2 ? throw errors.TooFewPoints(column, knots.Count) : ([.. knots], places);
    }

    // False after the last point.
    private static bool Advance(int[] place, int[] lengths)
    {
        for (int axis = place.Length - 1; axis >= 0; place[axis--] = 0)
        {
            if (++place[axis] < lengths[axis])
                return true;
        }

        return false;
    }
}
