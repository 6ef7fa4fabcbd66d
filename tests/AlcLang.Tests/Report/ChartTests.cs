using System.Text.RegularExpressions;
using AlcLang.Report.Charts;

namespace AlcLang.Tests.Report;

public class ChartTests
{
    [Theory]
    [InlineData(new[] { 1e9, 5, 4, 3, 2 }, 2, 5)]
    [InlineData(new[] { 5, 4, -1e9, 3, 2 }, 2, 5)]
    [InlineData(new[] { 1e30, 5, 4, 3 }, 3, 5)]
    [InlineData(new[] { 16.0, 8, 4, 2, 1 }, 1, 16)] // nothing is flattened
    [InlineData(new[] { 100, 7, 7, 7.000001 }, 7, 100)] // the rest has no shape
    [InlineData(new[] { 1e-9, 3e-9, 5, 2e-9 }, 1e-9, 5)] // the rest are zeros
    [InlineData(new[] { 1e9, 2, 1 }, 1, 1e9)] // too few to tell
    public void A_range_leaves_out_only_what_would_flatten_the_rest(double[] values, double least, double greatest) =>
        Assert.Equal(new ValueRange(least, greatest), ValueRange.WithoutOutliers(values));

    [Fact]
    public void Outliers_on_both_sides_are_left_out_but_a_plateau_is_not()
    {
        double[] ramp = [.. Enumerable.Range(1, 30).Select(step => (double)step)];

        Assert.Equal(new ValueRange(1, 30), ValueRange.WithoutOutliers([-1e6, .. ramp, 1e6]));
        Assert.Equal(new ValueRange(1, 1e6), ValueRange.WithoutOutliers([.. ramp, .. Enumerable.Repeat(1e6, 10)]));
    }

    [Fact]
    public void An_outlier_is_marked_and_named()
    {
        string plot = PlotOf([2, 3, 5000, 4, 5]).Draw().ToString();

        Assert.Equal(1, Regex.Count(plot, "class=\"outlier\""));
        Assert.Contains("Off the scale: 5000 (Iteration 3)", plot);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_long_array_is_thinned_without_losing_its_peak(bool isScatter)
    {
        double[] values = [.. Enumerable.Range(1, 100_000).Select(step => step == 31_417 ? 2 : Math.Sin(step / 1e4))];

        string plot = (PlotOf(values) with { IsScatter = isScatter }).Draw().ToString();

        Assert.Contains("Iteration 31,417: 2\n", plot);
        Assert.InRange(plot.Length, 0, 60_000);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(10_000)]
    public void No_line_crosses_a_point_that_failed(int count)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(step => step == count / 2 ? double.NaN : step)];

        string plot = (PlotOf(values) with { Failures = new Dictionary<int, string> { [count / 2] = "infeasible" } }).Draw().ToString();

        Assert.Equal(2, Regex.Count(plot, @"<polyline[^>]*--trace0"));
        Assert.Equal(1, Regex.Count(plot, "class=\"failure\""));
    }

    [Fact]
    public void A_large_map_stays_small_and_hides_no_failure()
    {
        var side = new MapSide("x", [.. Enumerable.Range(0, 500).Select(step => (double)step)]);
        var map = new Map("z", side, side, (x, y) => x * y) { FailureAt = (x, y) => (x, y) == (123, 457) ? "stalled" : null };

        string drawn = map.Draw().ToString();

        Assert.Equal(1, Regex.Count(drawn, "class=\"failure\""));
        Assert.InRange(drawn.Length, 0, 80_000);
    }

    private static Plot PlotOf(double[] values) =>
        new("id", "title", Abscissa.OfIterations("step", [.. Enumerable.Range(1, values.Length)]), [new Trace("", values)]);
}
