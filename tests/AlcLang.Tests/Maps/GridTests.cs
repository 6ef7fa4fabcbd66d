using AlcLang.Runtime.Maps;

namespace AlcLang.Tests.Maps;

public class GridTests
{
    [Theory]
    [InlineData(new double[] { 0, 0, 1 }, new double[] { 5, 7, 5 }, "ALC0625: interpolate lacks the point a = 1, b = 7")]
    [InlineData(new double[] { 1, 0, 1 }, new double[] { 7, 7, 5 }, "ALC0625: interpolate lacks the point a = 0, b = 5")]
    [InlineData(new double[] { 0, 0, 1, 1 }, new[] { 5, 7, 5, 7.1 }, "ALC0625: interpolate lacks the point a = 0, b = 7.1")]
    [InlineData(new double[] { 1, 0, 0, 1, 1 }, new double[] { 7, 5, 7, 5, 7 }, "ALC0622: points 1 and 5 of interpolate both have a = 1, b = 7")]
    [InlineData(new double[] { 0, 1 }, new double[] { 5, 5 }, "ALC0621: interpolate needs at least 2 points along 'b', and has 1")]
    [InlineData(new double[] { }, new double[] { }, "ALC0621: interpolate needs at least 2 points along 'a', and has 0")]
    [InlineData(new double[] { 0, 1 }, new double[] { 5 }, "ALC0620: interpolate has 1 values of 'b' but 2 of 'f'")]
    [InlineData(new double[] { 0, 1 }, new[] { 5, double.NaN }, "ALC0624: point 2 of interpolate is not finite: 'b' is NaN there")]
    public void Rows_that_fill_no_grid_are_refused_by_the_point(double[] a, double[] b, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => Grids.FromColumns([a, b], new double[a.Length])).Message);

    [Theory]
    [InlineData(6, 3, 2, "but 'f' is 3 by 2")]
    [InlineData(5, 2, 3, "but 'f' leaves elements out")]
    public void An_array_must_have_the_shape_of_its_axes(int count, int rows, int columns, string message) => Assert.Contains(
        "ALC0626: the axes of interpolate make a grid of 2 by 3, " + message,
        Assert.Throws<ModelException>(() => Grids.Fit([[0, 1], [0, 1, 2]], new Series("f", new double[count], [rows, columns]))).Message);

    [Fact]
    public void A_map_past_the_limit_is_refused() =>
        Assert.Contains("ALC0627", Assert.Throws<ModelException>(() => Grids.Fit([new double[1001], new double[1000]], new Series("f", new double[1_001_000], [1001, 1000]))).Message);

    [Fact]
    public void Values_that_differ_by_rounding_are_one_knot() =>
        Assert.Equal(2.5, Grids.FromColumns([[0, 0, 0.3, 0.1 + 0.2], [0, 1, 0, 1]], [1, 2, 3, 4]).Value([0.15, 0.5], []), 1e-12);
}
