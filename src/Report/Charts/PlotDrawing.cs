using System.Globalization;
using AlcLang.Report.Markup;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace AlcLang.Report.Charts;

/// <summary>A plot as SVG. OxyPlot draws axes and lines from numbers alone; words and marks are laid over them.</summary>
internal sealed class PlotDrawing
{
    private const int Height = 210;
    private const int Top = 6;
    private const int Bottom = Height - 40;

    // More dots than this run together.
    private const int MostDots = 60;

    // So many members' numbers have room side by side, with lines between them.
    private const int MostStretchesNamed = 12;

    private readonly Plot plot;
    private readonly int[] shown;
    private readonly ValueRange range;
    private readonly Axis horizontal;
    private readonly Axis vertical;

    public PlotDrawing(Plot plot, int[] shown, ValueRange range)
    {
        (this.plot, this.shown, this.range) = (plot, shown, range);
        horizontal = Axes.Horizontal(plot.Across, plot.HasBars);
        vertical = Axes.Vertical(range, plot.IsLogarithmic, plot.HasBars);

        // The axes can place a mark only once they are drawn.
        var lines = Lines();
        var bars = plot.HasBars ? Bars() : [];
        var title = Text((horizontal.ScreenMin.X + horizontal.ScreenMax.X) / 2, Height - 5, plot.Across.Title);
        Svg = Html.Of($"""
            <svg viewBox="0 0 {plot.Width} {Height}" aria-hidden="true">
            {Stretches()}{lines}{bars}{shown.Select(Marks)}{title}
            </svg>
            """);
    }

    public Html Svg { get; }

    public double AcrossOf(int point) => horizontal.Transform(plot.Across.Places[point]);

    private static Html Text(double x, double y, string text) =>
        Html.Of($"""<text class="word" x="{x}" y="{y}">{text}</text>""");

    private Html Lines()
    {
        var model = new PlotModel
        {
            PlotAreaBorderColor = Palette.Of("rule"),
            PlotMargins = new(74, Top, 18, Height - Bottom),
            Padding = new(0),
            DefaultFontSize = Lettering.Size,
            Culture = CultureInfo.InvariantCulture,
            Axes = { horizontal, vertical },
        };
        foreach (double level in plot.Levels)
            model.Annotations.Add(Dashes(level));
        for (int trace = plot.Traces.Count - 1; trace >= 0 && !plot.HasBars; trace--)
            AddTrace(model, trace);

        string svg = SvgExporter.ExportToString(model, plot.Width, Height, isDocument: false);
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string content = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)]
            .Replace("\"clipPath", $"\"{plot.Id}-clip", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{plot.Id}-clip", StringComparison.Ordinal);
        return Html.Trusted(Palette.Restore(content));

        static LineAnnotation Dashes(double level) => new()
        {
            Type = LineAnnotationType.Horizontal,
            Y = level,
            Color = Palette.Of("muted"),
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.5,
        };
    }

    private void AddTrace(PlotModel model, int trace)
    {
        var colour = Palette.OfTrace(trace);
        var line = new LineSeries { Color = colour, StrokeThickness = trace < Plot.NamedTraces ? 2 : 1 };
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = colour, MarkerSize = 2.5 };
        foreach (var run in Runs(plot.Traces[trace].Values))
        {
            if (!plot.IsScatter)
                line.Points.AddRange([.. run, DataPoint.Undefined]);

            // A point without neighbours has no line to show it.
            if (plot.IsScatter || shown.Length <= MostDots || run.Count == 1)
                dots.Points.AddRange(run.Select(point => new ScatterPoint(point.X, point.Y)));
        }

        model.Series.Add(line);
        model.Series.Add(dots);
    }

    /// <summary>The stretches of a line. It breaks wherever a value is missing, also at a point that is not shown.</summary>
    private IEnumerable<List<DataPoint>> Runs(double[] values)
    {
        List<DataPoint> run = [];
        for (int point = 0; point <= values.Length; point++)
        {
            if (point == values.Length || !plot.IsDrawable(values[point]))
            {
                if (run.Count > 0)
                    yield return run;
                run = [];
            }
            else if (Array.BinarySearch(shown, point) >= 0)
            {
                run.Add(new DataPoint(plot.Across.Places[point], Clamped(values[point])));
            }
        }
    }

    private double Clamped(double value) => Math.Clamp(value, vertical.Minimum, vertical.Maximum);

    private IEnumerable<Html> Bars()
    {
        double[] values = plot.Traces[0].Values;
        int[] points = Array.FindAll(shown, point => plot.IsDrawable(values[point]));
        bool haveRoom = points.All(point => Lettering.WidthOf(LabelOf(values[point])) <= horizontal.Scale);
        return points.Select(point => Bar(point, values[point], haveRoom));
    }

    private string LabelOf(double value) => range.Contains(value) ? Print.Beside(value, range.Width) : "";

    private Html Bar(int point, double value, bool isLabelled)
    {
        double x = AcrossOf(point), width = 0.7 * horizontal.Scale;
        double end = vertical.Transform(Clamped(value)), zero = vertical.Transform(0);
        var label = isLabelled ? Text(x, value < 0 ? end + Lettering.Size : end - 3, LabelOf(value)) : Html.Empty;
        double top = Math.Min(end, zero), height = Math.Max(1, Math.Abs(end - zero));
        return Html.Of($"""<rect class="bar" x="{x - (width / 2)}" y="{top}" width="{width}" height="{height}"/>{label}""");
    }

    /// <summary>A cross under a point that failed, or an arrowhead for each value beyond the range.</summary>
    private Html Marks(int point)
    {
        double x = AcrossOf(point);
        if (plot.Failures.ContainsKey(point))
            return Html.Of($"""<path class="failure" d="M{x - 4},{Bottom - 10}l8,8m0,-8l-8,8"/>""");
        var arrowheads = plot.Traces.Select(trace => trace.Values[point])
            .Where(value => plot.IsDrawable(value) && !range.Contains(value))
            .Select(value => value > range.Greatest ? (Tip: Top - 2, Back: 10) : (Tip: Bottom + 2, Back: -10))
            .Select(head => Html.Of($"""<path class="outlier" d="M{x},{head.Tip}l6,{head.Back}h-12z"/>"""));
        return Html.Of($"{arrowheads}");
    }

    private IEnumerable<Html> Stretches()
    {
        var stretches = plot.Across.Stretches;
        int stride = ((stretches.Count - 1) / MostStretchesNamed) + 1;
        for (int index = stride - 1; index < stretches.Count; index += stride)
        {
            double from = horizontal.Transform(stretches[index].From), to = horizontal.Transform(stretches[index].To);
            if (stride == 1 && index > 0)
                yield return Html.Of($"""<path class="divider" d="M{from},{Top}V{Bottom}"/>""");
            yield return Text((from + to) / 2, Bottom + 16, Print.Count(stretches[index].Member));
        }
    }
}
