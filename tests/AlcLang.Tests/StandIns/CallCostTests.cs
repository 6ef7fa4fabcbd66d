using AlcLang.Runtime;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.StandIns;

/// <summary>Which calls a solve makes, and which it does without.</summary>
public class CallCostTests
{
    private const string Alone = "subsystem S { var a start 2; var b start 1.5; minimize tool(a, b).f; }";

    // The least of Valley is at a = b = log 2.
    private const string Teams = """
        shared b start 1.5;
        subsystem Owner { var a start 2; minimize tool(a, b).f + b; }
        subsystem Other { minimize -b; }
        """;

    internal static double Valley(double a, double b) => 5 + Math.Cosh(a - b) + Math.Exp(b) - (2 * b);

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.AllInOne)]
    [InlineData(SolveMethod.Exact)]
    [InlineData(SolveMethod.Inexact)]
    [InlineData(SolveMethod.Alternating)]
    public void Every_method_pays_for_a_few_gradients_and_for_no_call_twice(SolveMethod method)
    {
        var tool = new RecordedTool(Valley);

        var result = tool.Solve(Teams, new() { Method = method }).Optimal();

        Assert.Equal(Math.Log(2), result.Variables["Owner.a"], 1e-4);
        Assert.Equal(tool.Calls.Count, result.Counts.ExternCalls);
        Assert.Equal(tool.Calls.Count, tool.Calls.Distinct().Count());

        // Fifteen gradients, which is what a quasi-Newton method needs at most on so mild a function.
        Assert.InRange(tool.Calls.Count, 3, 15 * 3);
    }

    [Fact]
    public void Partials_that_the_tool_gives_are_not_paid_for_again()
    {
        var tool = new RecordedTool(Valley) { Partials = (a, b) => (Math.Sinh(a - b), Math.Exp(b) - 2 - Math.Sinh(a - b)) };

        Assert.Equal(Math.Log(2), tool.Solve(Alone).Optimal().Variables["S.a"], 1e-5);

        // A difference moves one input alone.
        Assert.Equal(tool.Calls.Count, tool.Calls.DistinctBy(call => call.A).Count());
        Assert.Equal(tool.Calls.Count, tool.Calls.DistinctBy(call => call.B).Count());
    }

    [Fact]
    public void Only_the_partials_that_the_tool_withholds_are_differenced()
    {
        var tool = new RecordedTool(Valley) { Partials = (a, b) => (Math.Sinh(a - b), double.NaN) };

        Assert.Equal(Math.Log(2), tool.Solve(Alone).Optimal().Variables["S.a"], 1e-5);

        Assert.Equal(tool.Calls.Count, tool.Calls.DistinctBy(call => call.B).Count());
        Assert.NotEqual(tool.Calls.Count, tool.Calls.DistinctBy(call => call.A).Count());
    }

    [Fact]
    public void A_power_law_is_learnt_from_a_few_gradients()
    {
        var tool = new RecordedTool((a, b) => 3 * a * a * b);

        // By the inequality of the means, a + b is least at a = 2 b.
        var result = tool.Solve("""
            subsystem S { var a in [0.01, 100] start 9; var b in [0.01, 100] start 7; minimize a + b; constraint tool(a, b).f >= 12; }
            """).Optimal();

        Assert.Equal(3, result.Objective, 1e-5);
        Assert.InRange(tool.Calls.Count, 3, 6 * 3);
    }

    [Fact]
    public void No_call_leaves_the_bounds()
    {
        var tool = new RecordedTool(Valley);

        var result = tool.Solve("subsystem S { var a in [1, 2] start 2; var b in [0.7, 0.700001]; minimize tool(a, b).f; }").Optimal();

        Assert.Equal(1, result.Variables["S.a"], 1e-5);
        Assert.All(tool.Calls, call => Assert.True(call is ( >= 1 and <= 2, >= 0.7 and <= 0.700001), $"{call}"));
    }

    [Fact]
    public void A_side_that_fails_is_left_out()
    {
        var tool = new RecordedTool((a, b) => a > 2 || b > 1.5 ? throw new InvalidOperationException("mesh") : Valley(a, b));

        Assert.Equal(Math.Log(2), tool.Solve(Alone).Optimal().Variables["S.a"], 1e-4);
    }

    [Fact]
    public void Failures_on_the_way_to_the_optimum_are_approached_and_named_as_the_cause()
    {
        // It falls without end as a does, and fails below 1.8. Seven digits are noise enough to be blamed instead.
        var tool = new RecordedTool((a, b) => a < 1.8 ? double.NaN : Math.Round(a + Math.Pow(b - 1.5, 2), 6));

        var result = tool.Solve(Alone, new() { Tolerance = 1e-4 }).Ending(SolveStatus.Stalled);

        Assert.Equal(1.8, result.Objective, 0.01);
        Assert.Contains("where a tool fails", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_point_with_no_neighbours_has_no_derivative_and_says_why()
    {
        var result = new RecordedTool((a, b) => b == 1.5 ? a : double.NaN).Solve(Alone).Ending(SolveStatus.EvaluationError);

        Assert.Contains("fails on both sides in 'b'", result.Message, StringComparison.Ordinal);
    }
}
