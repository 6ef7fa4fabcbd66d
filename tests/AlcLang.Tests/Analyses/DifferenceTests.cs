using System.Globalization;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using static AlcLang.Tests.Analyses.Externs;

namespace AlcLang.Tests.Analyses;

public class DifferenceTests
{
    private static double Smooth(double a, double b) => (Math.Exp(a / 2) * Math.Sin(b)) + (a * a * b);

    private static double SmoothError(Kernel kernel, double a, double b)
    {
        double[] exact = [(Math.Exp(a / 2) * Math.Sin(b) / 2) + (2 * a * b), (Math.Exp(a / 2) * Math.Cos(b)) + (a * a)];
        return kernel.Derivatives(a, b).Gradient.Zip(exact, (found, wanted) => Math.Abs(found - wanted)).Max() / exact.Max(Math.Abs);
    }

    private static double WorstSmoothError(Func<double, double> spoil, out OutputNoise noise)
    {
        var random = new Random(1);
        double worst = 0;
        noise = null;
        for (int trial = 0; trial < 200; trial++)
        {
            var (set, analysis) = Bound((double a, double b) => spoil(Smooth(a, b)));
            worst = Math.Max(worst, SmoothError(analysis.Output(0).At(Free(2)), 1 + (2 * random.NextDouble()), 0.5 + random.NextDouble()));
            noise = set.WorstNoise;
        }

        return worst;
    }

    [Fact]
    public void A_smooth_tool_gets_eight_digits()
    {
        Assert.InRange(WorstSmoothError(value => value, out var noise), 0, 1e-8);
        Assert.InRange(noise.GradientError, 0, 1e-9);
    }

    // The best that a central difference can do is about two thirds of the digits.
    [Theory]
    [InlineData("G10", 3e-6)]
    [InlineData("G7", 3e-4)]
    [InlineData("F6", 1e-4)]
    [InlineData("G4", 3e-2)]
    public void Steps_suit_a_tool_that_prints_few_digits(string format, double bound) => Assert.InRange(
        WorstSmoothError(value => double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), out _), 0, bound);

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-7)]
    [InlineData(1e-4)]
    public void Noise_is_measured_and_allowed_for(double width)
    {
        var random = new Random(2);
        double error = WorstSmoothError(value => value + (width * (random.NextDouble() - 0.5)), out var noise);

        double deviation = width / Math.Sqrt(12);
        Assert.InRange(noise.Deviation, deviation / 4, deviation * 4);
        Assert.InRange(error, 0, 5 * Math.Pow(deviation, 2.0 / 3));
    }

    [Theory]
    [InlineData(1 + 1e-9)]
    [InlineData(2 - 1e-9)]
    [InlineData(2)]
    public void No_call_leaves_the_bounds(double a)
    {
        var (set, analysis) = Bound((double a, double b) => Smooth(a, b));

        Assert.InRange(SmoothError(analysis.Output(0).At(new CallSite(0, [(1, 2, 1), (0.7, 0.700001, 1)])), a, 0.7000004), 0, 1e-7);
        Assert.All(set.Records, record => Assert.True(record.Inputs is [>= 1 and <= 2, >= 0.7 and <= 0.700001]));
    }

    [Fact]
    public void A_side_that_fails_is_left_out()
    {
        var (_, analysis) = Bound((double a, double b) => a > 1.5 || b < 1 ? throw new InvalidOperationException("mesh") : Smooth(a, b));

        Assert.InRange(SmoothError(analysis.Output(0).At(Free(2)), 1.5, 1), 0, 1e-8);
    }

    [Fact]
    public void A_point_with_no_neighbours_has_no_derivative_and_says_why()
    {
        var kernel = Bound((double a, double b) => b == 1 ? a : double.NaN).Analysis.Output(0).At(Free(2));

        Assert.All(kernel.Derivatives(1, 1).Gradient, slope => Assert.Equal(double.NaN, slope));
        Assert.Contains("fails on both sides in 'b'", kernel.LastFailure);
    }

    [Theory]
    [InlineData(1e-6, double.NaN)]
    [InlineData(1e-3, 1e3)]
    [InlineData(1e-8, 1)]
    [InlineData(1e8, 1)]
    public void The_step_follows_the_function_when_the_scale_misleads(double x, double scale)
    {
        var kernel = Bound((double x) => 1 / x, "x").Analysis.Output(0).At(new CallSite(0, [(0, double.PositiveInfinity, scale)]));

        Assert.Equal(1, -kernel.Derivatives(x).Gradient[0] * x * x, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-17)]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void An_input_near_zero_still_gets_a_step(double x) =>
        Assert.Equal(Math.Exp(x), Bound((double x) => Math.Exp(x), "x").Analysis.Output(0).At(Free(1)).Derivatives(x).Gradient[0], 1e-7);

    [Fact]
    public void A_large_offset_does_not_drown_the_slope() =>
        Assert.Equal(Math.Cos(1), Bound((double x) => 1e7 + Math.Sin(x), "x").Analysis.Output(0).At(Free(1)).Derivatives(1).Gradient[0], 1e-5);

    [Fact]
    public void A_gradient_costs_two_calls_for_each_input_for_all_outputs_together()
    {
        var (set, analysis) = Bound((double a, double b) => (Smooth(a, b), a / b), outputs: "f g");
        Kernel[] kernels = [analysis.Output(0).At(Free(2)), analysis.Output(1).At(Free(2))];
        Array.ForEach(kernels, kernel => kernel.Derivatives(1, 1));
        long before = set.Calls;

        Array.ForEach([.. kernels, .. kernels], kernel => kernel.Derivatives(1.1, 0.9));

        Assert.Equal(1 + (2 * 2), set.Calls - before);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_Hessian_of_an_indefinite_quadratic_is_learnt(bool givesPartials)
    {
        var (set, analysis) = Bound(
            (double a, double b, double c, double[,] partials) =>
            {
                if (givesPartials)
                    (partials[0, 0], partials[0, 1], partials[0, 2]) = ((2 * a) + (3 * b) - c, (3 * a) - (4 * b) + (5 * c), (5 * b) - a);
                return (a * a) + (3 * a * b) - (2 * b * b) + (5 * b * c) - (a * c);
            },
            "a b c");
        var kernel = analysis.Output(0).At(Free(3, scale: 1));
        var random = new Random(3);
        double[] hessian = null;
        for (int point = 0; point < 6; point++)
            hessian = kernel.Derivatives(random.NextDouble(), random.NextDouble(), random.NextDouble()).Hessian;

        Assert.Equal([0, 0, 1, 0, 1, 1, 2, 0, 2, 1, 2, 2], kernel.HessianPattern);
        Assert.Equal([2, 3, -4, -1, 5, 0], hessian, (wanted, found) => Math.Abs(wanted - found) < 0.02);
        Assert.Equal(givesPartials, set.Calls == 6);
    }

    [Fact]
    public void What_one_site_learns_does_not_reach_another()
    {
        var shared = Bound((double a, double b) => Smooth(a, b)).Analysis.Output(0);
        var busy = shared.At(Free(2));
        busy.Derivatives(3, 2);
        busy.Derivatives(1, 1);

        var alone = Bound((double a, double b) => Smooth(a, b)).Analysis.Output(0).At(Free(2)).Derivatives(1, 1);
        var beside = shared.At(Free(2)).Derivatives(1, 1);

        Assert.Equal([.. alone.Gradient, .. alone.Hessian], (double[])[.. beside.Gradient, .. beside.Hessian]);
    }
}
