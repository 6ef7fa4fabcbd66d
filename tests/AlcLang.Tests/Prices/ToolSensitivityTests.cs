using System.Collections.Concurrent;
using System.Globalization;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

public sealed class ToolSensitivityTests
{
    // With tool = x + p / x, its least is 2 sqrt(p). So the optimum is w * 2 sqrt(a * b) + 2 sqrt(9) = 14.
    private const string Text = """
        model M;
        param a = 2;
        param b = 8;
        param w = 1;
        extern tool(x, p) -> (f) = process("none");
        subsystem A { var x in [0.5, 9] start 1; minimize w * tool(x, a * b).f; }
        subsystem B { var x in [0.5, 9] start 1; minimize tool(x, 9).f; }
        """;

    private static readonly SolveOptions Asked = new() { Sensitivities = true };

    private readonly ConcurrentQueue<double> calls = new();

    [Fact]
    public void One_slope_of_three_calls_serves_all_the_params_of_an_input()
    {
        long plain = Solve(Exact, new()).Counts.ExternCalls;
        calls.Clear();

        var result = Solve(Exact, Asked);

        AssertSlopes(result, 1e-4);
        Assert.Equal(plain + 3, result.Counts.ExternCalls);
        Assert.Equal(calls.Count, result.Counts.ExternCalls);
    }

    [Fact]
    public void A_tool_that_gives_partials_is_not_called_again()
    {
        var tool = (double x, double p, double[,] partials) =>
        {
            (partials[0, 0], partials[0, 1]) = (1 - p / (x * x), 1 / x);
            return Exact(x, p);
        };

        var result = Solve(tool, Asked);

        AssertSlopes(result, 1e-4);
        Assert.Equal(Solve(tool, new()).Counts.ExternCalls, result.Counts.ExternCalls);
    }

    [Fact]
    public void A_tool_that_prints_six_digits_gives_slopes_of_three()
    {
        var culture = CultureInfo.InvariantCulture;

        var result = Solve((double x, double p) => double.Parse(Exact(x, p).ToString("G6", culture), culture), Asked with { Tolerance = 1e-3 });

        AssertSlopes(result, 3e-3);
    }

    [Fact]
    public void The_limit_on_calls_leaves_out_the_params_that_need_more()
    {
        long limit = Solve(Exact, new()).Counts.ExternCalls + 1;
        calls.Clear();

        var result = Solve(Exact, Asked with { MaxCalls = limit });

        Assert.InRange(calls.Count, 1, limit);
        Assert.Equal(["w"], result.Sensitivities.Keys);
        Assert.Contains("limit", result.ParamsLeftOut["a"]);
    }

    [Fact]
    public void An_input_that_a_tool_takes_for_a_count_is_left_out()
    {
        var result = Solve((double x, double p) => Exact(x, Math.Floor(p)), Asked);

        Assert.Equal(["w"], result.Sensitivities.Keys);
        Assert.Contains("'tool'", result.ParamsLeftOut["b"]);
    }

    [Fact]
    public void Calls_that_fail_beside_the_optimum_are_counted_and_leave_it_standing()
    {
        var result = Solve((double x, double p) => p is 9 or 16 ? Exact(x, p) : throw new ArgumentException("no data"), Asked);

        Assert.Equal(["a", "b"], result.ParamsLeftOut.Keys);
        Assert.InRange(result.Counts.FailedCalls, 3, 9);
    }

    [Fact]
    public void Calls_that_are_one_only_while_two_params_are_equal_are_told_apart_and_chains_are_followed()
    {
        // At x = 1 a call is 1 + p. So the optimum is (1 + a) + 3 (1 + b) + (1 + (1 + a)).
        const string Chained = """
            model M;
            param a = 0.25;
            param b = 0.25;
            extern tool(x, p) -> (f) = process("none");
            subsystem A { var x in [1, 2]; minimize tool(x, a).f + 3 * tool(x, b).f + tool(x, tool(x, a).f).f; }
            """;

        var result = Solve(Exact, Asked, Chained);

        Assert.Equal(2, result.Sensitivities["a"].Derivative, 1e-4);
        Assert.Equal(3, result.Sensitivities["b"].Derivative, 1e-4);
    }

    private static void AssertSlopes(SolveResult result, double share)
    {
        foreach (var (name, derivative) in new[] { ("a", 2), ("b", 0.5), ("w", 8) })
            Assert.Equal(derivative, result.Sensitivities[name].Derivative, share * derivative);
    }

    private static SolveResult Solve(Delegate tool, SolveOptions options, string text = Text)
    {
        var settings = new BindSettings { Analyses = new() { Delegates = new Dictionary<string, Delegate> { ["tool"] = tool } } };
        return Models.Define(text).Bind(settings).Solve(options).Optimal();
    }

    private double Exact(double x, double p)
    {
        calls.Enqueue(p);
        return x + p / x;
    }
}
