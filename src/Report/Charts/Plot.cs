using AlcLang.Report.Markup;

namespace AlcLang.Report.Charts;

/// <summary>One line of a plot, with a value for each of the plot's points; NaN where it has none.</summary>
internal sealed record Trace(string Name, double[] Values);

/// <summary>Values of one unit along an axis, with a line below that reads them out.</summary>
/// <param name="Id">Unique in the page, and ours.</param>
/// <param name="Title">What is plotted.</param>
/// <param name="Across">Where the points lie.</param>
/// <param name="Traces">Their values.</param>
internal sealed record Plot(string Id, string Title, Abscissa Across, IReadOnlyList<Trace> Traces)
{
    /// <summary>How many traces have a colour and a name of their own; the rest are grey.</summary>
    public const int NamedTraces = 6;

    public const int FullWidth = 1060;

    /// <summary>How many points are drawn: about two for every three pixels.</summary>
    public const int MostPoints = 300;

    // Its logarithm leaves room for a margin.
    private const double SmallestLogarithmic = 1e-150;

    private const int MostOutliersNamed = 3;

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether its one trace is drawn as bars that stand on zero.</summary>
    public bool HasBars { get; init; }

    /// <summary>Whether its points are left unjoined.</summary>
    public bool IsScatter { get; init; }

    /// <summary>Where dashed lines are drawn.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>Why a point has no values, by point. Each is marked with a cross.</summary>
    public IReadOnlyDictionary<int, string> Failures { get; init; } = new Dictionary<int, string>();

    public int Width { get; init; } = 510;

    public Html Draw()
    {
        double[] values = [.. Traces.SelectMany(trace => trace.Values).Where(IsDrawable)];
        if (values.Length == 0)
        {
            bool isZero = Traces.All(trace => trace.Values.All(value => value == 0));
            return Html.Of($"""<p class="muted nothing">{(isZero ? "Zero throughout." : "No values that can be drawn.")}</p>""");
        }

        int[] shown = Shown();
        var range = RangeOf(values);
        var drawing = new PlotDrawing(this, shown, range);
        var readings = shown.Select(point => Html.Of($"{drawing.AcrossOf(point) * 1000 / Width}\t{Reading(point)}\n"));
        return Html.Of($"""
            <div class="plot" tabindex="0" role="group" aria-label="{Title}; the arrow keys step through the points"
              data-readings="{readings}">{drawing.Svg}<div class="cursor" hidden></div></div>
            <output class="reading">{Reading(shown[^1])}</output>{Outliers(range)}
            """);
    }

    public Html DrawWithKeys() => Html.Of($"""<p class="legend">{Keys()}</p>{Draw()}""");

    /// <summary>The names of the traces beside their colours.</summary>
    public Html Keys()
    {
        var keys = Traces.Take(NamedTraces).Select((trace, colour) => Key($"trace{colour}", trace.Name));
        return Html.Of($"{keys}{(Traces.Count > NamedTraces ? Key("faint", "others") : Html.Empty)}");

        static Html Key(string colour, string name) =>
            Html.Of($"""<span class="keyed"><span class="key" style="color:var(--{colour})"></span>{name}</span> """);
    }

    public bool IsDrawable(double value) => ValueRange.IsDrawable(value) && (!IsLogarithmic || value > SmallestLogarithmic);

    private ValueRange RangeOf(double[] values)
    {
        // A logarithmic axis already has room for values of any size.
        var range = IsLogarithmic ? new ValueRange(values.Min(), values.Max()) : ValueRange.WithoutOutliers(values);
        return Levels.Aggregate(HasBars ? range.Including(0) : range, (wider, level) => wider.Including(level));
    }

    /// <summary>All the points; or of each run of neighbours the lowest and highest, so that no peak is lost.</summary>
    private int[] Shown()
    {
        int count = Across.Places.Length;
        var points = Enumerable.Range(0, count);
        if (count <= MostPoints)
            return [.. points];

        // The extremes of a cloud would show only its edges.
        var sample = IsScatter
            ? points.Chunk((count / MostPoints) + 1).Select(run => run[0]).Concat(Extremes([.. points]))
            : points.Chunk((2 * count / MostPoints) + 1).SelectMany(Extremes);
        return [.. sample.Append(0).Append(count - 1).Distinct().Order()];

        IEnumerable<int> Extremes(int[] run) =>
        [
            run.MinBy(point => ValuesAt(point).DefaultIfEmpty(double.MaxValue).Min()),
            run.MaxBy(point => ValuesAt(point).DefaultIfEmpty(double.MinValue).Max()),
            .. run.Where(Failures.ContainsKey).Take(1),
        ];
    }

    private IEnumerable<double> ValuesAt(int point) => Traces.Select(trace => trace.Values[point]).Where(IsDrawable);

    private string Reading(int point)
    {
        var values = Traces.Take(NamedTraces)
            .Where(trace => !double.IsNaN(trace.Values[point]))
            .Select(trace => Text(trace.Values[point]) + (trace.Name.Length > 0 ? $" ({trace.Name})" : ""))
            .DefaultIfEmpty(Text(double.NaN));
        return $"{Across.NameOf(point)}: {Failures.GetValueOrDefault(point) ?? string.Join(" · ", values)}";
    }

    private string Text(double value) => IsLogarithmic ? Print.Small(value) : Print.Number(value, 7);

    private Html Outliers(ValueRange range)
    {
        List<string> outliers =
        [
            .. from point in Enumerable.Range(0, Across.Places.Length)
               from value in ValuesAt(point)
               where !range.Contains(value)
               select $"{Print.Number(value, 4)} ({Across.NameOf(point)})",
        ];
        return Parts.Note(outliers.Count == 0 ? "" : $"▲ Off the scale: {Print.Some(outliers, MostOutliersNamed)}");
    }
}
