using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace AlcLang.Report;

/// <summary>One line of a plot, with a value for each of the plot's iterations; NaN where it has none.</summary>
internal sealed record Trace(string Name, double[] Values);

/// <summary>Values against the outer iteration, drawn by OxyPlot as SVG that takes the page's colours.</summary>
internal sealed record Plot(string Id, string Title, int[] Iterations, IReadOnlyList<Trace> Traces)
{
    /// <summary>How many traces have a colour and a name of their own; the rest are grey.</summary>
    public const int NamedTraces = 6;

    private const int MostPoints = 300;
    private const int Height = 210;

    // OxyPlot knows no CSS variables, so it is given stand-in colours, which are then replaced.
    private static readonly string[] Colours = [.. Enumerable.Range(0, NamedTraces).Select(trace => $"trace{trace}"), "faint", "rule", "muted"];

    public bool IsLogarithmic { get; init; }

    /// <summary>Where a dashed line is drawn.</summary>
    public double? Tolerance { get; init; }

    /// <summary>What the horizontal axis counts.</summary>
    public string Step { get; init; } = "outer iteration";

    public int Width { get; init; } = 510;

    public Html Draw()
    {
        int stride = ((Iterations.Length - 1) / MostPoints) + 1;
        int[] shown = [.. Enumerable.Range(0, Iterations.Length).Where(point => point % stride == 0 || point == Iterations.Length - 1)];
        double[] values = [.. Traces.SelectMany(trace => shown.Select(point => trace.Values[point])).Where(IsDrawable)];
        if (values.Length == 0)
            return Html.Of($"""<p class="muted nothing">{(Traces.All(trace => trace.Values.All(value => value == 0)) ? "Zero throughout." : "No values.")}</p>""");

        var across = IterationAxis();
        var model = new PlotModel { PlotAreaBorderColor = Colour("rule"), PlotMargins = new(74, 6, 10, 40), Padding = new(0), DefaultFontSize = 12, Culture = CultureInfo.InvariantCulture };
        model.Axes.Add(across);
        model.Axes.Add(ValueAxis(values));
        if (Tolerance is { } level)
            model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = level, Color = Colour("muted"), LineStyle = LineStyle.Dash, StrokeThickness = 1.5 });
        for (int trace = Traces.Count - 1; trace >= 0; trace--)
            model.Series.Add(Series(trace, shown));

        string svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        var readings = shown.Select(point => Html.Of($"{across.Transform(Iterations[point]) * 1000 / Width}\t{Reading(point)}\n"));
        return Html.Of($"""
            <div class="plot" tabindex="0" role="group" aria-label="{Title}; the arrow keys step through the iterations" data-readings="{readings}">{Inline(svg)}<div class="cursor" hidden></div></div>
            <output class="reading">{Reading(shown[^1])}</output>
            """);
    }

    private static OxyColor Colour(string name) => OxyColor.FromRgb(1, 2, (byte)Array.IndexOf(Colours, name));

    private static T Styled<T>(T axis)
        where T : Axis
    {
        axis.TickStyle = TickStyle.None;
        axis.MajorGridlineColor = Colour("rule");
        return axis;
    }

    private bool IsDrawable(double value) => Math.Abs(value) < 1e150 && (!IsLogarithmic || value > 1e-150);

    private string Reading(int point) => $"Iteration {Print.Count(Iterations[point])}: " + string.Join(
        " · ", Traces.Take(NamedTraces).Select(trace => $"{trace.Name} {(IsLogarithmic ? Print.Small(trace.Values[point]) : Print.Number(trace.Values[point], 7))}".Trim()));

    private LinearAxis IterationAxis()
    {
        double margin = Math.Max(0.3, 0.015 * (Iterations[^1] - Iterations[0]));
        return Styled(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = Step,
            MinimumMajorStep = 1,
            Minimum = Iterations[0] - margin,
            Maximum = Iterations[^1] + margin,
        });
    }

    private Axis ValueAxis(double[] values)
    {
        double least = Math.Min(values.Min(), Tolerance ?? double.MaxValue), greatest = Math.Max(values.Max(), Tolerance ?? double.MinValue);
        if (IsLogarithmic)
        {
            double lowest = Math.Floor(Math.Log10(least) - 0.05), highest = Math.Ceiling(Math.Log10(greatest) + 0.05);
            double padding = Math.Min(0.4, 0.03 * (highest - lowest));
            return Styled(new DecadeAxis { Minimum = Math.Pow(10, lowest - padding), Maximum = Math.Pow(10, highest + padding), LabelFormatter = value => Tick(value, 1), MajorGridlineStyle = LineStyle.Solid });
        }

        // Differences in the last digits are not worth the plot's whole height.
        double margin = Math.Max(0.08 * (greatest - least), 1e-4 * Math.Abs(greatest)) is > 0 and var room ? room : 1;
        return Styled(new LinearAxis { Minimum = least - margin, Maximum = greatest + margin, IntervalLength = 30, LabelFormatter = value => Tick(value, 6), MajorGridlineStyle = LineStyle.Solid });

        string Tick(double value, int digits) => (IsLogarithmic ? Print.Small(value) : Print.Number(value, digits)).Replace('−', '-');
    }

    private LineSeries Series(int trace, int[] shown)
    {
        var colour = Colour(trace < NamedTraces ? Colours[trace] : "faint");
        var series = new LineSeries { Color = colour, MarkerFill = colour, MarkerSize = 2.5, MarkerType = shown.Length <= 60 ? MarkerType.Circle : MarkerType.None, StrokeThickness = trace < NamedTraces ? 2 : 1 };
        series.Points.AddRange(shown.Select(point => Traces[trace].Values[point] is var value && IsDrawable(value) ? new DataPoint(Iterations[point], value) : DataPoint.Undefined));
        return series;
    }

    /// <summary>Makes the SVG scale, and its names unique in the page.</summary>
    private Html Inline(string svg)
    {
        string content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("\"clipPath", $"\"{Id}-clip", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{Id}-clip", StringComparison.Ordinal);
        for (int colour = 0; colour < Colours.Length; colour++)
            content = content.Replace($"rgb(1,2,{colour})", $"var(--{Colours[colour]})", StringComparison.Ordinal);
        return Html.Of($"""<svg viewBox="0 0 {Width} {Height}" aria-hidden="true">{Html.Trusted(content)}""");
    }

    /// <summary>A logarithmic axis with at most seven ticks, all at powers of ten.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int lowest = (int)Math.Round(Math.Log10(Minimum)), decades = (int)Math.Round(Math.Log10(Maximum)) - lowest;
            majorLabelValues = majorTickValues = [.. Enumerable.Range(lowest, decades + 1).Where(power => power % ((decades / 7) + 1) == 0).Select(power => Math.Pow(10, power))];
            minorTickValues = [];
        }
    }
}
