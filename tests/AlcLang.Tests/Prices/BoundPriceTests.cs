using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

public sealed class BoundPriceTests
{
    // Each of x, z, y and k would go to 0, 9, 2 and 0 if it could. The slopes there are 2x, 2(z - 9), 4y - 8 and 2ky + 1.
    private const string Held = """
        shared y in [5, 8];
        shared k in [0, 0];
        subsystem A { var x in [1, 3]; var free in [-4, 4]; minimize x^2 + (y - 1)^2 + (free - 1)^2 + k^2 * y; }
        subsystem B { var z in [0, 7]; minimize (z - 9)^2 + (y - 3)^2; }
        coupling { minimize k; }
        """;

    public static TheoryData<SolveMethod, CoordinationKind> Ways => new()
    {
        { SolveMethod.Auto, CoordinationKind.Centralized },
        { SolveMethod.Auto, CoordinationKind.Distributed },
        { SolveMethod.Exact, CoordinationKind.Centralized },
        { SolveMethod.Inexact, CoordinationKind.Distributed },
        { SolveMethod.Alternating, CoordinationKind.Centralized },
        { SolveMethod.AllInOne, CoordinationKind.Centralized },
    };

    [Theory]
    [MemberData(nameof(Ways))]
    public void Local_shared_and_fixed_variables_have_their_slopes_under_every_method(SolveMethod method, CoordinationKind kind)
    {
        var result = Solves.Solve(Held, new() { Method = method, Coordination = kind }).Optimal();

        Assert.Equal(["y", "k", "A.x", "B.z"], result.Bounds.Keys);
        AssertBound(result, "y", BoundSide.Lower, 12);
        AssertBound(result, "k", BoundSide.Fixed, 1);
        AssertBound(result, "A.x", BoundSide.Lower, 2);
        AssertBound(result, "B.z", BoundSide.Upper, -4);
    }

    [Theory]
    [InlineData("var x in [0, 3]; maximize x^2;", BoundSide.Upper, 6)]
    [InlineData("var x in [3, 3]; var y; maximize x * y; constraint y <= x^2;", BoundSide.Fixed, 27)]
    [InlineData("var x in [1, 5]; minimize 3 * abs(x);", BoundSide.Lower, 3)]
    [InlineData("var x in [4, 9]; var y; minimize max(x - y, 3 * y);", BoundSide.Lower, 0.75)]
    [InlineData("var x in [4, 4]; var y; minimize max(x - y, 3 * y);", BoundSide.Fixed, 0.75)]
    [InlineData("var x in [1.7e9, 1.7e9 + 50] start 1.7e9 + 10; minimize (x - 1.7e9 - 60)^2;", BoundSide.Upper, -20)]
    [InlineData("var x in [1e-9, 1] start 0.5; minimize 1 + 5 * x;", BoundSide.Lower, 5)]
    public void The_price_is_the_slope_of_the_optimum(string body, BoundSide side, double price) =>
        AssertBound(Solves.Solve($"subsystem A {{ {body} }}").Optimal(), "A.x", side, price);

    [Theory]
    [InlineData("x == 1", 3, 0)]
    [InlineData("2 * x <= 2", 0, 3)]
    [InlineData("x <= 1 + 10 * off", 0, 3)]
    public void A_bound_and_a_constraint_that_pin_a_variable_do_not_price_each_other(string pin, double multiplier, double price)
    {
        string text = $"subsystem A {{ var x in [1, 5]; var off in [0, 0]; minimize 3 * x; constraint pin: {pin}; }}";

        var result = Solves.Solve(text).Optimal();

        AssertBound(result, "A.x", BoundSide.Lower, price);
        Assert.Equal(multiplier, result.Constraints["A.pin"].Multiplier, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_constraint_on_fixed_variables_alone_adds_nothing_to_their_prices(SolveMethod method, CoordinationKind kind)
    {
        const string Text = """
            shared k in [3, 3];
            subsystem A { var n in [2, 2]; var x; minimize (x - n)^2 + k * n; constraint c: n + k <= 5; }
            subsystem B { var m in [2, 2]; var x; minimize (x - m)^2; }
            coupling { constraint A.n + B.m >= 4; }
            """;

        var result = Solves.Solve(Text, new() { Method = method, Coordination = kind }).Optimal();

        AssertBound(result, "k", BoundSide.Fixed, 2);
        AssertBound(result, "A.n", BoundSide.Fixed, 3);
        AssertBound(result, "B.m", BoundSide.Fixed, 0);
    }

    [Fact]
    public void A_design_that_is_not_optimal_has_no_prices()
    {
        var result = Solves.Solve(
            "param p = 5; subsystem A { var x in [0, 1]; minimize x; constraint x >= p; }", new() { Sensitivities = true });

        Assert.Empty(result.Ending(SolveStatus.Infeasible).Bounds);
        Assert.Empty(result.Sensitivities);
    }

    [Fact]
    public void A_tool_prices_a_bound_from_its_slope_but_is_not_asked_about_a_fixed_input()
    {
        const string Text = """
            model M;
            extern tool(x, k) -> (f) = process("none");
            subsystem A { var x in [2, 5]; var k in [3, 3]; var c in [4, 4]; minimize c * tool(x, k).f; }
            """;
        var tool = (double x, double k) => k == 3 ? k * Math.Exp(x) : double.NaN;
        var settings = new BindSettings { Analyses = new() { Delegates = new Dictionary<string, Delegate> { ["tool"] = tool } } };

        var result = Models.Define(Text).Bind(settings).Solve().Optimal();

        Assert.Equal(1, result.Bounds["A.x"].Price / (12 * Math.Exp(2)), 1e-3);
        AssertBound(result, "A.c", BoundSide.Fixed, 3 * Math.Exp(2));
        Assert.Equal(new BoundResult(BoundSide.Fixed, double.NaN), result.Bounds["A.k"]);
        Assert.Equal(0, result.Counts.FailedCalls);
    }

    private static void AssertBound(SolveResult result, string name, BoundSide side, double price)
    {
        Assert.Equal(side, result.Bounds[name].Side);
        Assert.Equal(price, result.Bounds[name].Price, 1e-4 * Math.Max(1, Math.Abs(price)));
    }
}
