using AlcLang.Runtime.Export;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using MathNet.Numerics.Interpolation;

namespace AlcLang.Tests.Maps;

public class MapPropertyTests
{
    private const int Trials = 40;

    public static TheoryData<int> AxisCounts => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(AxisCounts))]
    public void Derivatives_agree_with_differences(int count) => ForRandomMaps(count, (map, point) =>
    {
        const double Step = 1e-6;
        var (gradient, hessian) = Derivatives(map, point);
        for (int axis = 0; axis < count; axis++)
        {
            double[] above = Moved(point, axis, Step), below = Moved(point, axis, -Step);
            AssertNear((map.Value(above, []) - map.Value(below, [])) / (2 * Step), gradient[axis], 1e-5);
            for (int other = 0; other < count; other++)
                AssertNear((Derivatives(map, above).Gradient[other] - Derivatives(map, below).Gradient[other]) / (2 * Step), hessian[axis, other], 1e-5);
        }
    });

    [Theory]
    [MemberData(nameof(AxisCounts))]
    public void Second_derivatives_are_continuous_across_every_knot(int count) => ForRandomMaps(count, (map, point) =>
    {
        for (int axis = 0; axis < count; axis++)
        {
            foreach (double knot in map.Axes[axis])
            {
                var before = Derivatives(map, Moved(point, axis, knot - point[axis] - 1e-11)).Hessian.Cast<double>();
                var after = Derivatives(map, Moved(point, axis, knot - point[axis] + 1e-11)).Hessian.Cast<double>();
                Assert.All(before.Zip(after), pair => AssertNear(pair.First, pair.Second, 1e-6));
            }
        }
    });

    [Theory]
    [MemberData(nameof(AxisCounts))]
    public void The_exported_formula_has_the_same_value(int count) => ForRandomMaps(count, (map, point) =>
        AssertNear(map.Value(point, []), Evaluate(SplineFormula.Of(map), point), 1e-10));

    [Theory]
    [MemberData(nameof(AxisCounts))]
    public void A_multilinear_function_is_reproduced_inside_the_data_and_outside(int count)
    {
        var random = new Random(count);
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] coefficients = Grids.RandomPoint(random, 1 << count);
            double Multilinear(double[] x) => coefficients.Select((c, subset) => x.Where((_, axis) => (subset >> axis & 1) == 1).Aggregate(c, (p, q) => p * q)).Sum();

            var map = Grids.FromArray(Grids.RandomAxes(random, count), Multilinear);

            double[] point = Grids.RandomPoint(random, count);
            AssertNear(Multilinear(point), map.Value(point, []), 1e-10);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Rows_in_any_order_give_a_map_through_each_of_them(int count)
    {
        var random = new Random(count);
        double[][] points = Grids.Points(Grids.RandomAxes(random, count));
        random.Shuffle(points);
        double[] values = Grids.RandomPoint(random, points.Length);

        var map = Grids.FromColumns([.. Enumerable.Range(0, count).Select(axis => points.Select(point => point[axis]).ToArray())], values);

        Assert.All(points.Zip(values), row => AssertNear(row.Second, map.Value(row.First, []), 1e-13));
    }

    [Fact]
    public void Two_axes_give_the_spline_of_splines()
    {
        double[] xs = [0, 1, 2.5, 3, 5], ys = [-1, 0, 0.5, 2];
        static double Surface(double x, double y) => Math.Sin(x * y) + Math.Exp(0.3 * x);
        double AlongY(double x) => CubicSpline.InterpolateNatural(ys, ys.Select(y => Surface(x, y))).Interpolate(1.1);

        var map = Grids.FromArray([xs, ys], point => Surface(point[0], point[1]));

        Assert.Equal(CubicSpline.InterpolateNatural(xs, xs.Select(AlongY)).Interpolate(1.7), map.Value([1.7, 1.1], []), 1e-13);
    }

    private static void ForRandomMaps(int count, Action<Spline, double[]> check)
    {
        var random = new Random(count);
        for (int trial = 0; trial < Trials; trial++)
            check(Grids.FromArray(Grids.RandomAxes(random, count), _ => random.NextDouble()), Grids.RandomPoint(random, count));
    }

    private static void AssertNear(double expected, double found, double tolerance) => Assert.Equal(expected, found, tolerance * (1 + Math.Abs(expected)));

    private static double[] Moved(double[] point, int axis, double step) => [.. point.Select((x, other) => other == axis ? x + step : x)];

    private static (double[] Gradient, double[,] Hessian) Derivatives(Spline map, double[] point)
    {
        int[] pattern = map.HessianPattern;
        double[] gradient = new double[point.Length], entries = new double[pattern.Length / 2];
        map.Differentiate(point, [], gradient, entries);
        double[,] hessian = new double[point.Length, point.Length];
        for (int entry = 0; entry < entries.Length; entry++)
            hessian[pattern[2 * entry], pattern[(2 * entry) + 1]] = hessian[pattern[(2 * entry) + 1], pattern[2 * entry]] = entries[entry];
        return (gradient, hessian);
    }

    private static double Evaluate(FormulaStep[] steps, double[] inputs)
    {
        List<double> values = [];
        foreach (var step in steps)
        {
            double[] x = Array.ConvertAll(step.Operands, operand => values[operand]);
            values.Add(step.Operation switch
            {
                Operation.Input => inputs[(int)step.Value],
                Operation.Number => step.Value,
                Operation.Add => x[0] + x[1],
                Operation.Subtract => x[0] - x[1],
                Operation.Multiply => x[0] * x[1],
                Operation.Less => x[0] < x[1] ? 1 : 0,
                Operation.If => x[0] != 0 ? x[1] : x[2],
                _ => throw new NotSupportedException(step.Operation.ToString()),
            });
        }

        return values[^1];
    }
}
