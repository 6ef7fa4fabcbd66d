using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Analyses;

namespace AlcLang.Tests.Maps;

public class SplineTests
{
    // Through (0, 0), (1, 1), (2, 0) the natural spline is 1.5 x - 0.5 x^3 on [0, 1], mirrored about x = 1.
    [Theory]
    [InlineData(-2, -3, 1.5, 0)]
    [InlineData(0, 0, 1.5, 0)]
    [InlineData(0.5, 0.6875, 1.125, -1.5)]
    [InlineData(1, 1, 0, -3)]
    [InlineData(1.5, 0.6875, -1.125, -1.5)]
    [InlineData(3, -1.5, -1.5, 0)]
    public void It_is_the_natural_spline_with_straight_ends(double x, double value, double slope, double curvature)
    {
        foreach (var spline in new[] { Through([0, 1, 2], [0, 1, 0]), Through([2, 1, 0], [0, 1, 0]) })
        {
            var (gradient, hessian) = spline.Derivatives(x);
            Assert.Equal([value, slope, curvature], [spline.Value([x], []), gradient[0], hessian[0]], (wanted, found) => Math.Abs(wanted - found) < 1e-12);
        }
    }

    [Fact]
    public void Two_falling_points_give_their_line() => Assert.Equal(25, Through([3, 1], [30, 10]).Value([2.5], []), 1e-12);

    [Fact]
    public void NaN_stays_NaN() => Assert.Equal(double.NaN, Through([0, 1, 2], [0, 1, 0]).Value([double.NaN], []));

    [Theory]
    [InlineData(new double[] { 1, 2 }, new double[] { 1 }, "ALC0620")]
    [InlineData(new double[] { 1 }, new double[] { 1 }, "ALC0621")]
    [InlineData(new double[] { 1, 2, 2 }, new double[] { 1, 2, 3 }, "ALC0622")]
    [InlineData(new double[] { 1, 3, 2 }, new double[] { 1, 2, 3 }, "ALC0623")]
    [InlineData(new double[] { 1, 2 }, new[] { 1, double.PositiveInfinity }, "ALC0624")]
    public void Points_that_are_no_function_are_refused(double[] xs, double[] ys, string code) =>
        Assert.StartsWith($"wing.alc(2,1): error {code}", Assert.Throws<ModelException>(() => Through(xs, ys)).Message);

    private static Spline Through(double[] xs, double[] ys) => Grids.FromColumns([xs], ys);
}
