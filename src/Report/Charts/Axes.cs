using AlcLang.Report.Markup;
using OxyPlot;
using OxyPlot.Axes;

namespace AlcLang.Report.Charts;

/// <summary>The axes of a plot, with a margin about its points and ticks that can be read.</summary>
internal static class Axes
{
    public static Axis Horizontal(Abscissa across, bool hasBars)
    {
        var (first, last) = (across.Places[0], across.Places[^1]);
        Axis axis = across.IsLogarithmic ? Decades(first, last) : Linear(new(first, last), Margin());
        axis.Position = AxisPosition.Bottom;
        axis.MinimumMajorStep = across.Counts ? 1 : 0;
        axis.IsAxisVisible = across.Stretches.Count == 0;
        if (hasBars)
            axis.IntervalLength = 20;
        return axis;

        double Margin() => Math.Max(hasBars ? 0.6 : across.Counts ? 0.3 : 0, 0.02 * (last - first));
    }

    public static Axis Vertical(ValueRange range, bool isLogarithmic, bool hasBars)
    {
        // Bars have their values at their ends.
        double share = hasBars ? 0.15 : 0.08;

        // Differences in the last digits are not worth the plot's whole height.
        double margin = Math.Max(share * range.Width, ValueRange.Resolution * Math.Abs(range.Greatest));
        Axis axis = isLogarithmic
            ? Decades(WholeDecade(range.Least / 1.1, Math.Floor), WholeDecade(range.Greatest * 1.1, Math.Ceiling))
            : Linear(range, margin);
        axis.IntervalLength = 30;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Of("rule");
        return axis;

        static double WholeDecade(double value, Func<double, double> round) => Math.Pow(10, round(Math.Log10(value)));
    }

    private static LinearAxis Linear(ValueRange range, double margin) => new()
    {
        Minimum = range.Least - (margin > 0 ? margin : 1),
        Maximum = range.Greatest + (margin > 0 ? margin : 1),
        TickStyle = TickStyle.None,
        LabelFormatter = value => Hyphenated(Print.Number(value)),
    };

    private static DecadeAxis Decades(double least, double greatest)
    {
        double margin = Math.Pow(10, Math.Min(0.4, 0.03 * (Math.Log10(greatest) - Math.Log10(least))));
        return new()
        {
            Minimum = least / margin,
            Maximum = greatest * margin,
            TickStyle = TickStyle.None,
            LabelFormatter = value => Hyphenated(Print.Small(value)),
        };
    }

    // OxyPlot measures text with a table that has no minus sign.
    private static string Hyphenated(string number) => number.Replace('−', '-');

    /// <summary>A logarithmic axis with at most seven ticks, all at powers of ten.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int lowest = (int)Math.Ceiling(Math.Log10(Minimum)), decades = (int)Math.Floor(Math.Log10(Maximum)) - lowest;
            var powers = Enumerable.Range(lowest, decades + 1).Where(power => power % ((decades / 7) + 1) == 0);
            majorLabelValues = majorTickValues = [.. powers.Select(power => Math.Pow(10, power))];
            minorTickValues = [];
        }
    }
}
