namespace AlcLang.Report.Charts;

/// <summary>The values that a chart has room for. Those beyond it are marked at its edge.</summary>
internal readonly record struct ValueRange(double Least, double Greatest)
{
    /// <summary>Values that differ by less than this share of their size look the same.</summary>
    public const double Resolution = 1e-4;

    // Squeezed into a tenth of a plot, a curve is hardly higher than a line of text.
    private const double FlatShare = 0.1;

    // More than one value in ten, or a handful, are a feature of the data and no outliers.
    private const int ValuesPerOutlier = 10;
    private const int MostOutliers = 5;

    // Fewer values than this have no shape to save.
    private const int FewestKept = 3;

    public double Width => Greatest - Least;

    /// <summary>Whether the values look the same.</summary>
    public bool IsLevel => Width <= Resolution * Size;

    public double Size => Math.Max(Math.Abs(Least), Math.Abs(Greatest));

    /// <summary>Whether a value is a number whose coordinates do not overflow.</summary>
    public static bool IsDrawable(double value) => Math.Abs(value) < 1e150;

    /// <summary>The range of the values, but for the few that would flatten all the others.</summary>
    public static ValueRange WithoutOutliers(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var whole = new ValueRange(sorted[0], sorted[^1]);
        int allowed = Math.Min(Math.Clamp(sorted.Length / ValuesPerOutlier, 1, MostOutliers), sorted.Length - FewestKept);
        var range = whole;
        for (int dropped = 1; dropped <= allowed; dropped++)
        {
            var rest = Enumerable.Range(0, dropped + 1)
                .Select(below => new ValueRange(sorted[below], sorted[^(dropped - below + 1)]))
                .MinBy(candidate => candidate.Width);
            if (rest.Width < FlatShare * range.Width && !rest.IsLevel && !rest.IsZeroBeside(whole))
                range = rest;
        }

        return range;
    }

    public bool Contains(double value) => value >= Least && value <= Greatest;

    public ValueRange Including(double value) => new(Math.Min(Least, value), Math.Max(Greatest, value));

    // What an interior-point method leaves of zeros is not worth magnifying.
    private bool IsZeroBeside(ValueRange whole) => Size <= Resolution * Math.Min(1, whole.Size);
}
