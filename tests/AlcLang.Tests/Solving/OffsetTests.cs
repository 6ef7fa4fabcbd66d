using AlcLang.Compiler;
using AlcLang.Runtime.Restating;
using AlcLang.Tests.Support;
using static System.FormattableString;

namespace AlcLang.Tests.Solving;

public sealed class OffsetTests
{
    // With t measured from 1.7e9, the optimum is (e - 60)^2 + e for an earliest e of 100, and its slope is 81.
    private const string Launch = """
        shared t start 1.7e9;
        subsystem A { let end = t + 30; minimize (t - 1700000060)^2; constraint late: 1.7e9 <= end <= 1700000500; }
        subsystem B { minimize t; constraint early: t >= 1700000100; }
        """;

    private const double LaunchOptimum = 1700001700;

    private static readonly (double Offset, double Unit)[] Sizes = [(1e4, 1e9), (5.4e6, 1), (-3.3e7, 0.37), (1e9, 1e-8)];

    [Theory]
    [InlineData(9, "subsystem A { var r start T + 5 * u; var c start 1; minimize c; constraint r >= T + 3 * u; constraint c >= ((r - T) / u)^2; }")]
    [InlineData(0, "shared x start T; subsystem A { minimize ((x - T) / u)^2; } subsystem B { constraint x <= T + u; }")]
    [InlineData(0, "shared x start T; subsystem A { minimize ((x - T) / u - 1 / 3)^2; } subsystem B { constraint x <= T + u; }")]
    [InlineData(2, "subsystem A { var x in [T, T + 2 * u]; maximize (x - T) / u; }")]
    [InlineData(1, "subsystem A { var a in [T, T]; var b start T; minimize (b - a) / u; constraint b - a >= u; }")]
    [InlineData(3, "shared t start T; subsystem A { minimize abs(t - T - u) / u + abs(t - T - 2 * u) / u; } subsystem B { minimize abs(t - T - 4 * u) / u; }")]
    [InlineData(3, """
        shared t[1..8] start T;
        subsystem S[k in 1..7] { constraint t[k + 1] >= t[k]; }
        subsystem A { constraint t[1] >= T + 3 * u; }
        subsystem B { minimize (t[8] - T) / u; }
        """)]
    [InlineData(3, """
        subsystem A { var s start T; let e = s + 2 * u; constraint s >= T + u; }
        subsystem B { var s start T; let e = s + u; constraint s >= T; }
        coupling { minimize (max(A.e, B.e) - T) / u; }
        """)]
    [InlineData(16, """
        shared x start T;
        shared y start 2 * T;
        subsystem A { constraint (x - T)^2 + (y - 2 * T)^2 <= u^2; }
        subsystem B { minimize ((x - T) / u - 3)^2 + ((y - 2 * T) / u - 4)^2; }
        """)]
    public void An_optimum_is_found_at_any_offset_and_in_any_unit(double optimum, string declarations) =>
        Assert.All(AtEachSize(declarations), result => Assert.Equal(optimum, result.Optimal().Objective, 1e-4 * Math.Max(1, optimum)));

    [Theory]
    [InlineData("shared x start T; subsystem A { minimize ((x - T) / u)^2; constraint x <= T + u; } subsystem B { constraint x >= T + 3 * u; }")]
    [InlineData("shared a start T; shared b start T; subsystem A { constraint b - a >= u; } subsystem B { constraint b - a <= 0; }")]
    [InlineData("shared x start T; subsystem A { constraint (x - T)^2 <= u^2; } subsystem B { constraint (x - T - 3 * u)^2 <= u^2; }")]
    public void No_offset_excuses_a_conflict(string declarations) =>
        Assert.All(AtEachSize(declarations), result => result.Ending(SolveStatus.Infeasible));

    [Theory]
    [InlineData(true, "var x in [1e6, 1000010]; minimize 1 / x;")]
    [InlineData(true, "var x start 1e6 scale 10; minimize x;")]
    [InlineData(true, "var x in [0, inf] start 1e6; minimize x; constraint x >= 1000010;")]
    [InlineData(true, "var x start 1e6; var y in [1e6, 1000010]; constraint x == y;")]
    [InlineData(false, "var x start 1e6; minimize (x - 1010000)^2;")]
    [InlineData(false, "var x in [0, 1000010] start 1e6; minimize x;")]
    [InlineData(false, "var x start 1.00001; minimize x * log(x);")]
    [InlineData(false, "var x start 1.41421; var y start 2; minimize y^2; constraint x == sqrt(y);")]
    [InlineData(false, "var x start 2.8284; var y start 1.4142; var z start 2; minimize z^2; constraint x == 2 * y; constraint y == sqrt(z);")]
    [InlineData(false, "var x start 0.1; var y start 0.2; constraint x + y == 0.3;")]
    public void A_variable_gets_an_origin_only_if_all_that_matters_is_near(bool isShifted, string body) =>
        Assert.Equal(isShifted, new Reformulation(Models.Bind($"model M; subsystem A {{ {body} }}")).Solved.OriginOf(0) != 0);

    [Fact]
    public void An_ordinary_model_is_solved_as_it_is() =>
        Assert.All(Solves.Classics, name => Assert.False(new Reformulation(Solves.Example(name)).IsRestated));

    [Fact]
    public void A_start_beside_an_ordinary_optimum_does_no_harm()
    {
        var result = Solves.Solve("""
            shared x start 1.0000001;
            shared y start 0.9999999;
            subsystem A { minimize (x - 1)^2 + 100 * (y - x^2)^2; }
            subsystem B { minimize (y - 1)^2; }
            """);

        Assert.Equal(1, result.Optimal().Variables["x"], 1e-7);
    }

    [Theory]
    [MemberData(nameof(KinkTests.Methods), MemberType = typeof(KinkTests))]
    public void A_result_is_in_the_terms_of_the_model(SolveMethod method)
    {
        List<Iteration> progress = [];
        var result = Solves.Solve(Launch, new() { Method = method, Progress = new Listener<Iteration>(progress.Add) }).Optimal();

        Assert.Equal(LaunchOptimum, result.Objective, 0.05);
        Assert.Equal(1700000100, result.Variables["t"], 1e-3);
        Assert.Equal(1700000130, result.Expressions["A.end"], 1e-3);
        Assert.Equal(130, result.Constraints["A.late"].Slack, 1e-3);
        Assert.Equal(81, result.Constraints["B.early"].Multiplier, 0.05);
        Assert.Equal(result.History, progress);
        Assert.Equal(LaunchOptimum, result.History[^1].Objective, 0.5);
        Assert.All(result.Links, link => Assert.Equal(0, link.Gap, 1e-3));
        Assert.All(result.Details.Copies, copy => Assert.Equal(1700000100, copy.Values[^1], 1e-2));
    }

    [Fact]
    public void A_warm_start_is_in_the_terms_of_the_model()
    {
        var cold = Solves.Solve(Launch);
        var warm = Solves.Solve(Launch, new() { Start = cold }).Optimal();

        Assert.Equal(LaunchOptimum, warm.Objective, 0.05);
        Assert.True(warm.Counts.Rounds < cold.Counts.Rounds);
    }

    [Fact]
    public void A_checkpoint_keeps_its_iterate()
    {
        string path = Path.GetTempFileName();
        try
        {
            var first = Solves.Solve(Launch, new() { Checkpoint = path, MaxRounds = 4 }).Ending(SolveStatus.Limit);
            var resumed = Solves.Solve(Launch, new() { Resume = path }).Optimal();

            Assert.Equal(first.History, resumed.History.Take(first.History.Count));
            Assert.True(resumed.Counts.SubproblemSolves < Solves.Solve(Launch).Counts.SubproblemSolves);
            Assert.Equal(LaunchOptimum, resumed.Objective, 0.05);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("A.t = 17000000", "subsystem A { var t in [1.7e9, 1700000060]; minimize log(1.6e9 - t); }")]
    [InlineData("A.end = 17000010", "subsystem A { var t in [1.7e9, 1700000060]; let end = t + 1000; } subsystem B { var x in [0, 1]; } coupling { minimize log(B.x - A.end); }")]
    public void A_failure_quotes_whole_values(string quoted, string declarations) =>
        Assert.Contains(quoted, Solves.Solve(declarations).Ending(SolveStatus.EvaluationError).Message, StringComparison.Ordinal);

    [Fact]
    public void A_large_value_is_no_runaway()
    {
        var result = Solves.Solve("subsystem A { var t in [1.7e9, 1700000001]; var x start 1; minimize t - x; }");

        Assert.Equal("A.x", Assert.Single(result.Ending(SolveStatus.Unbounded).Conflicts).Name);
    }

    [Fact]
    public void A_tool_keeps_its_inputs_and_their_bounds()
    {
        var model = ModelCompiler.Compile("""
            model M;
            extern cost(x) -> (y) = process("none");
            subsystem A { var x in [1000, 1001]; var t start 1.7e9; minimize cost(x) + (t - 1700000060)^2; }
            """).SetExtern("cost", (double x) => x is >= 1000 and <= 1001 ? x : throw new ArgumentOutOfRangeException(nameof(x)));
        var result = model.Solve().Optimal();

        Assert.Equal(1000, result.Objective, 1e-2);
        Assert.Equal(1700000060, result.Variables["A.t"], 1e-2);
    }

    private static IEnumerable<SolveResult> AtEachSize(string declarations) =>
        from size in Sizes
        from method in new[] { SolveMethod.Auto, SolveMethod.AllInOne }
        let values = new[] { ("T", Invariant($"{size.Offset * size.Unit}")), ("u", Invariant($"{size.Unit}")) }
        select Models.Bind("model M; param T = 0; param u = 1;\n" + declarations, values).Solve(new() { Method = method });
}
