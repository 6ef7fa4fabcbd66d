using AlcLang.Tests.StandIns;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Studies;

public sealed class WholeNumberTests
{
    private const string Blades = """
        shared blades integer in [2, 8];
        subsystem Rotor { minimize (blades - 4.4)^2; }
        subsystem Hub { var ring in [0, 10]; minimize ring; constraint 8 * ring >= blades; }
        """;

    // Rounding the relaxation gives (2, 4) or (2, 3), and the optimum is far from both.
    private const string Knapsack = """
        subsystem S {
          var x integer in [0, 10]; var y integer in [0, 10];
          maximize 5 * x + 8 * y;
          constraint x + y <= 6; constraint 5 * x + 9 * y <= 45;
        }
        """;

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Inexact)]
    [InlineData(SolveMethod.AllInOne)]
    public void A_shared_count_is_exactly_whole(SolveMethod method)
    {
        var result = Solves.Solve(Blades, new SolveOptions { Method = method, Tolerance = 1e-5 }).Optimal();

        Assert.Equal(4, result.Variables["blades"]);
        Assert.Equal(0.4 * 0.4 + 0.5, result.Objective, 1e-4);
        Assert.Equal((0, result.Objective), (result.Search.Open, result.Search.Bound));
        Assert.Contains("only if the relaxations are convex", result.Message);
    }

    [Fact]
    public void The_optimum_need_not_be_beside_the_relaxations()
    {
        var result = Solves.Solve(Knapsack).Optimal();
        Assert.Equal((0, 5, 40), (result.Variables["S.x"], result.Variables["S.y"], result.Objective));
    }

    [Theory]
    [InlineData("var v in {1.25, 0.8, 1, 1}; minimize (v - 1.1)^2;", 1)]
    [InlineData("var v in {3}; minimize v;", 3)]
    [InlineData("var v in {k^2 for k in 1..9 if k != 4}; minimize (v - 16)^2;", 9)]
    [InlineData("var v in {0, 2^k for k in 1..3} in [1, 5]; minimize v;", 2)]
    [InlineData("var v: mm in {1 [inch], 30}; minimize v;", 25.4)]
    [InlineData("var v integer; minimize (v + 1000.7)^2;", -1001)]
    [InlineData("var v integer in [0.2, 3.9]; maximize v;", 3)]
    [InlineData("var v integer in [0, 0.3 / 0.1]; maximize v;", 3)]
    [InlineData("var v integer in [0, 9]; minimize 1 / v + 100 * v;", 1)]
    [InlineData("var v integer in [0, 9]; minimize 1e9 + (v - 4.6)^2;", 5)]
    [InlineData("var v integer in [1700000000, 1700000100]; minimize (v - 1700000041.7)^2;", 1700000042)]
    [InlineData("var v integer in [0, 9]; minimize abs(v - 2.6);", 3)]
    [InlineData("var integer integer in [0, 9]; let v = integer; minimize (v - 2.6)^2;", 3)]
    public void A_variable_takes_its_best_allowed_value(string subsystem, double best)
    {
        var result = Solves.Solve($"subsystem S {{ {subsystem} }}").Optimal();
        Assert.Equal(best, result.Variables.Concat(result.Expressions).Single(value => value.Key == "S.v").Value, 1e-12);
    }

    [Fact]
    public void A_switch_that_is_nearly_off_is_not_taken_for_off()
    {
        // The relaxation has on = 1e-6. With on = 0 nothing flows, which is worse than paying for the switch.
        var result = Solves.Solve("""
            subsystem S {
              var on integer in [0, 1]; var flow in [0, 1];
              minimize on - 3 * flow;
              constraint flow <= 1e6 * on;
            }
            """).Optimal();
        Assert.Equal(-2, result.Objective, 1e-5);
    }

    [Fact]
    public void Sensitivities_hold_the_choices_and_only_continuous_variables_have_prices()
    {
        // The optimum is 2 step + (3 - aim)^2 + least.
        var result = Solves.Solve("""
            param step = 1.5; param aim = 2.8; param least = 1;
            shared n integer in [0, 9];
            subsystem A { var size in {k * step for k in 2..4}; minimize size + (n - aim)^2; }
            subsystem B { var x in [least, 9]; minimize x; constraint x <= n; }
            """, new SolveOptions { Sensitivities = true }).Optimal();

        Assert.Equal([2, -0.4, 1], ((string[])["step", "aim", "least"]).Select(name => Math.Round(result.Sensitivities[name].Derivative, 4)));
        Assert.Equal("B.x", Assert.Single(result.Bounds).Key);
        Assert.Empty(result.Links);
    }

    [Fact]
    public void No_whole_number_between_two_limits_is_infeasible()
    {
        var result = Solves.Solve("""
            shared teeth integer in [10, 40];
            subsystem Small { minimize teeth; constraint teeth >= 17.2; }
            subsystem Large { constraint teeth <= 17.9; }
            """).Ending(SolveStatus.Infeasible);
        Assert.NotEmpty(result.Conflicts);
    }

    [Fact]
    public void Only_a_whole_design_shows_that_a_model_is_unbounded()
    {
        Solves.Solve("subsystem S { var n integer in [0, 3]; var x; minimize n - x; }").Ending(SolveStatus.Unbounded);

        // The relaxation is unbounded, and the model has no design at all.
        Solves.Solve("subsystem S { var n integer in [0, 1]; var x; minimize x; constraint 2 * n == 1; }").Ending(SolveStatus.Infeasible);
        Assert.Contains("both bounds", Solves.Solve("subsystem S { var n integer; minimize n; }").Ending(SolveStatus.Stalled).Message);
    }

    [Fact]
    public void A_relaxation_that_stalls_prunes_nothing()
    {
        // Each cusp stalls a relaxation. The best whole number is 7, where the distances are 4.5 and 0.2.
        var result = Solves.Solve("subsystem S { var n integer in [0, 9] start 2; minimize ((n - 2.5)^2)^0.2 + 2 * ((n - 7.2)^2)^0.2; }");

        Assert.Equal(7, result.Optimal().Variables["S.n"]);
    }

    [Fact]
    public void A_limit_gives_the_best_whole_design_so_far()
    {
        var model = Solves.Example("footbridge");
        var whole = model.Solve().Optimal();
        int limit = whole.Counts.Rounds - 1;

        var result = model.Solve(new SolveOptions { MaxRounds = limit }).Ending(SolveStatus.Limit);

        Assert.InRange(result.Counts.Rounds, 1, limit);
        Assert.True(double.IsInteger(result.Variables["girders"]));
        Assert.InRange(whole.Objective, result.Search.Bound, result.Objective);
        Assert.NotEqual(0, result.Search.Open);
    }

    [Fact]
    public void A_limit_before_any_whole_design_says_so() =>
        Assert.Contains("need not be whole", Solves.Solve(Blades, new SolveOptions { MaxRounds = 3 }).Ending(SolveStatus.Limit).Message);

    [Fact]
    public void The_search_does_not_depend_on_the_threads()
    {
        string[] Run(int threads) => Alcc.Run("solve", Alcc.Example("footbridge.alc"), "--json", "--threads", $"{threads}").WithoutTimes;
        Assert.Equal(Run(1), Run(5));
    }

    [Fact]
    public void A_search_is_resumed_in_instalments_to_the_same_bits()
    {
        using var folder = new ScratchFolder();
        var model = Solves.Example("footbridge");
        var whole = model.Solve();
        var options = new SolveOptions { Checkpoint = folder["c"], MaxRounds = whole.Counts.Rounds - 1 };

        model.Solve(options).Ending(SolveStatus.Limit);
        var resumed = model.Solve(options with { Resume = folder["c"] }).Optimal();
        var replayed = model.Solve(options with { Resume = folder["c"], MaxRounds = 1 }).Optimal();

        Assert.Equal(whole.Variables, resumed.Variables);
        Assert.Equal(whole.Constraints, replayed.Constraints);
        Assert.Equal(whole.Counts, resumed.Counts);
    }

    [Fact]
    public void A_tool_is_never_called_twice_at_one_design_and_the_result_says_what_it_saw()
    {
        var tool = new RecordedTool((a, b) => Math.Pow(a - 2.4, 2) + Math.Pow(b - a / 2, 2) + b);

        var result = tool.Solve("subsystem S { var a integer in [0, 6]; var b in [0, 5] start 1; minimize tool(a, b); }").Optimal();

        Assert.Equal(2, result.Variables["S.a"]);
        Assert.Equal(0.16 + 0.25 + 0.5, result.Objective, 1e-5);
        Assert.Equal(tool.Calls.Count, tool.Calls.Distinct().Count());
        Assert.Equal(tool.Calls.Count, result.Counts.ExternCalls);
        Assert.Contains("between the allowed", result.Message);
    }

    // With b = a - 1/2 the tool gives (a - 7)^2 + a - 1/4, which is 6.75 at both 6 and 7.
    [Theory]
    [InlineData("integer in [0, 9]")]
    [InlineData("integer in [0, 9] start 9")]
    [InlineData("in {0, 2, 6, 7, 9}")]
    public void A_tool_that_rounds_is_tried_at_each_value(string domain)
    {
        var tool = new RecordedTool((a, b) => Math.Pow(Math.Floor(a) - 7, 2) + Math.Pow(b - Math.Floor(a), 2) + b);

        var result = tool.Solve($"subsystem S {{ var a {domain}; var b in [0, 20] start 1; minimize tool(a, b) + a / 10; }}").Optimal();

        Assert.Equal(6, result.Variables["S.a"]);
        Assert.Equal(6.75 + 0.6, result.Objective, 1e-5);
    }

    [Fact]
    public void A_tool_that_knows_only_the_catalogue_is_solved_too()
    {
        var prices = new Dictionary<double, double> { [80] = 5, [92] = 3, [120] = 4 };
        var tool = new RecordedTool((a, b) => prices[a] + Math.Pow(b - 2, 2));

        var result = tool.Solve("subsystem S { var a in {80, 92, 120}; var b in [0, 5] start 1; minimize tool(a, b); }").Optimal();

        Assert.Equal(92, result.Variables["S.a"]);
        Assert.Equal(3, result.Objective, 1e-5);
    }

    [Fact]
    public void The_budget_of_calls_is_for_the_whole_search()
    {
        var tool = new RecordedTool((a, b) => Math.Pow(a - 2.4, 2) + Math.Pow(b - 1.6, 2) + a * b / 10);
        const string Model = "subsystem S { var a integer in [0, 6]; var b integer in [0, 5]; minimize tool(a, b); }";
        long all = tool.Solve(Model).Optimal().Counts.ExternCalls;
        tool.Calls.Clear();

        tool.Solve(Model, new SolveOptions { MaxCalls = all - 1 }).Ending(SolveStatus.Limit);

        Assert.InRange(tool.Calls.Count, 1, all - 1);
    }
}
