using System.Globalization;
using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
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

    private int calls;

    [Fact]
    public void One_slope_of_three_calls_serves_all_the_params_of_an_input()
    {
        long plain = Solve(Exact, new()).Counts.ExternCalls;
        calls = 0;

        var result = Solve(Exact, Asked);

        AssertSlopes(result, 1e-4);
        Assert.Equal(plain + 3, result.Counts.ExternCalls);
        Assert.Equal(calls, result.Counts.ExternCalls);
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
        var tool = (double x, double p) => double.Parse(Exact(x, p).ToString("G6", culture), culture);

        var result = Solve(tool, Asked with { Tolerance = 1e-3 });

        AssertSlopes(result, 3e-3);
    }

    [Fact]
    public void The_limit_on_calls_leaves_out_the_params_that_need_more()
    {
        long limit = Solve(Exact, new()).Counts.ExternCalls + 1;
        calls = 0;

        var result = Solve(Exact, Asked with { MaxCalls = limit });

        Assert.InRange(calls, 1, limit);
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
    public void Cancelling_leaves_the_optimum_and_says_which_params_were_not_reached()
    {
        using var cancellation = new CancellationTokenSource();
        var model = Bind(Text, (double x, double p) =>
        {
            if (p is not (9 or 16))
                cancellation.Cancel();
            return Exact(x, p);
        });

        var result = Solver.Solve(model, Partitioner.Partition(model), Asked, cancellation.Token).Optimal();

        Assert.Equal(14, result.Objective, 1e-4);
        Assert.Contains("stopped", result.ParamsLeftOut["w"]);
    }

    [Fact]
    public void A_param_that_switches_between_tools_is_left_out()
    {
        const string Switched = """
            model M;
            param mode = 0;
            extern tool(x, p) -> (f) = process("none");
            subsystem A { var x in [1, 2]; let other = tool(x, 5); minimize if mode > 0 then other.f else tool(x, 1).f; }
            """;

        Assert.Equal(["mode"], Solve(Exact, Asked, Switched).ParamsLeftOut.Keys);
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

    private static SolveResult Solve(Delegate tool, SolveOptions options, string text = Text) =>
        Bind(text, tool).Solve(options).Optimal();

    private static BoundModel Bind(string text, Delegate tool) => Models.Define(text).Bind(new BindSettings
    {
        Analyses = new() { Delegates = new Dictionary<string, Delegate> { ["tool"] = tool } },
    });

    private double Exact(double x, double p)
    {
        Interlocked.Increment(ref calls);
        return x + p / x;
    }
}
