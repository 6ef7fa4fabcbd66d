using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class DerivativeTests
{
    private static readonly string[] Leaves = ["x", "y", "z", "x", "y", "z", "p", "2", "0.7"];

    // Each form keeps its functions within their domains, whatever @ is.
    private static readonly string[] Forms =
    [
        "(@ + @)", "(@ - @)", "(@ * @)", "(@ * @)", "(@ / (2 + (@)^2))", "(-@)", "(@)^2", "(@)^3", "(1 + (@)^2)^-2", "(1 + (@)^2)^1.5", "(2 + sin(@))^-0.5",
        "(2 + cos(@))^p", "(2 + sin(@))^cos(@)", "2^tanh(@)", "sqrt(1 + (@)^2)", "exp(sin(@))", "log(1 + (@)^2)", "log10(2 + cos(@))", "tan(sin(@))",
        "asin(sin(@) / 2)", "acos(cos(@) / 2)", "atan(@)", "atan2(@, 2 + cos(@))", "sinh(cos(@))", "cosh(sin(@))", "erf(@)", "abs(@ + 0.123)",
        "min(@, @ + 0.123)", "max(@, @ + 0.123)", "(if @ > 0.123 then @ else @)", "(if x > y then @ * log(x - y) else sqrt(y - x) * @)",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_expressions_have_the_right_values_and_derivatives(int seed)
    {
        const int Count = 60;
        var random = new Random(seed);
        var model = Models.Bind($$"""
            model M;
            param p = 1.3;
            {{string.Concat(Enumerable.Range(0, Count).Select(i => $"function f{i}(x, y, z) = {RandomExpression(random, depth: 3)};\n"))}}
            subsystem A[k in 1..10] {
              param a = 1.5 * sin(7 * k); param b = 1.5 * cos(3 * k); param c = sin(k + {{seed}});
              var x start a; var y start b; var z start c;
              {{string.Concat(Enumerable.Range(0, Count).Select(i => $"let gap{i} = f{i}(x, y, z) - f{i}(a, b, c);\n"))}}
            }
            """);

        // A call on constants is the text as written, in C#; one on variables is factored, simplified and cut into kernels.
        Assert.All(model.Lets(), gap => Assert.Equal(0, gap.Value, 1e-11));
        var report = DerivativeCheck.Run(model);
        Assert.Empty(report.Findings);
        Assert.InRange(report.Compared, 10 * Count, long.MaxValue);
        Assert.Equal(0, report.Skipped);
    }

    [Theory]
    [InlineData("x^p", 0, 0, 0)]
    [InlineData("x^p", 1, 1, 0)]
    [InlineData("x^p", 2, 0, 2)]
    [InlineData("x^p", 3, 0, 0)]
    [InlineData("x^p", 1.2, 0, double.PositiveInfinity)]
    [InlineData("x^1.5", 0, 0, double.PositiveInfinity)]
    [InlineData("sqrt(x)", 0, double.PositiveInfinity, double.NegativeInfinity)]
    [InlineData("if x > 0 then x * log(x) else x^2", 0, 0, 2)]
    [InlineData("sqrt(if x > 1 then x else 0)", 0, 0, 0)]
    [InlineData("max(0, x - 1)^1.5", 0, 0, 0)]
    public void Derivatives_at_zero_are_exact(string expression, double p, double first, double second)
    {
        var model = Models.Define(Model($"var x; minimize {expression};", "param p = 0;")).Bind(new BindSettings { Values = new Dictionary<string, double[]> { ["p"] = [p] } });
        int node = model.KernelNodes().Single();
        double[] gradient = new double[1], hessian = new double[1];
        model.Graph.KernelOf(node).Differentiate([0], model.Graph.NumbersOf(node), gradient, hessian);
        Assert.Equal((first, second), (gradient[0], hessian[0]));
    }

    [Fact]
    public void The_pattern_holds_only_what_can_be_nonzero()
    {
        var model = Models.Bind(Model("var x; var y; var z; minimize x * (y + z^2);"));
        Assert.Equal([1, 0, 2, 0, 2, 2], model.Graph.KernelOf(model.KernelNodes().Single()).HessianPattern);
    }

    [Theory]
    [InlineData(3.003, 6, "first")]
    [InlineData(3, 6.006, "second")]
    public void The_check_finds_a_wrong_derivative(double slope, double curvature, string order)
    {
        var model = Models.Bind(Model("var x start 1;"));
        model.Graph.AddKernel(new Cube(slope, curvature), [model.Variables[0].Node], [], line: 4);
        var finding = Assert.Single(DerivativeCheck.Run(model).Findings);
        Assert.Equal(4, finding.Location.Line);
        Assert.Contains(order, finding.Message);
    }

    private static string RandomExpression(Random random, int depth) => depth == 0 || random.Next(8) == 0
        ? Leaves[random.Next(Leaves.Length)]
        : Forms[random.Next(Forms.Length)].Split('@').Aggregate((before, after) => before + RandomExpression(random, depth - 1) + after);

    private sealed class Cube(double slope, double curvature) : Kernel([0, 0])
    {
        public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants) => Math.Pow(inputs[0], 3);

        public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian) =>
            (gradient[0], hessian[0]) = (slope * inputs[0] * inputs[0], curvature * inputs[0]);
    }
}
