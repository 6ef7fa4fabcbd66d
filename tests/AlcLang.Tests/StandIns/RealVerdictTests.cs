using AlcLang.Runtime;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.StandIns;

/// <summary>Verdicts and values come from real calls, wherever in a model its tools are.</summary>
public class RealVerdictTests
{
    private const string Alone = "subsystem S { var a start 2; var b start 1.5; let f = tool(a, b).f; minimize f; }";

    [Theory]
    [InlineData(1000)]
    [InlineData(40)]
    [InlineData(15)]
    public void What_is_reported_is_what_the_tool_said_there_however_the_solve_ends(int maxRounds)
    {
        static double Floored(double a, double b) => Math.Round(1 + Math.Pow(a - 1, 4) + Math.Pow(a - b, 2), 3);
        var tool = new RecordedTool(Floored);

        var result = tool.Solve(Alone, new() { MaxRounds = maxRounds });

        var design = (A: result.Variables["S.a"], B: result.Variables["S.b"]);
        Assert.Contains(design, tool.Calls);
        Assert.Equal(Floored(design.A, design.B), result.Objective);
        Assert.Equal(result.Objective, result.Expressions["S.f"]);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(5e-7)]
    [InlineData(3e-7)]
    public void Steps_that_creep_on_guessed_slopes_end_in_real_ones(double tolerance)
    {
        // Hock and Schittkowski's problem 7, whose least is at a = 0.
        var tools = new Dictionary<string, Delegate>
        {
            ["cost"] = (double a, double b) => Math.Log(1 + (a * a)) - b,
            ["curve"] = (double a, double b) => Math.Pow(1 + (a * a), 2) + (b * b),
        };
        var model = Models.Define("""
            model M;
            extern cost(a, b) -> (f) = process("unused");
            extern curve(a, b) -> (f) = process("unused");
            shared a start 2; shared b start 2;
            subsystem A { minimize cost(a, b).f; }
            subsystem B { constraint curve(a, b).f == 4; }
            """).Bind(new BindSettings { Analyses = new() { Delegates = tools } });

        Assert.Equal(-Math.Sqrt(3), model.Solve(new() { Tolerance = tolerance }).Optimal().Objective, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_start_at_a_saddle_or_a_maximum_is_left(double curvatureInB)
    {
        var tool = new RecordedTool((a, b) => (curvatureInB * b * b) + (b * b * b * b) - (2 * a * a) + (a * a * a * a));

        var result = tool.Solve("subsystem S { var a start 0; var b start 0; minimize tool(a, b).f; }").Optimal();

        Assert.Equal(curvatureInB > 0 ? -1 : -1.25, result.Objective, 1e-6);
    }

    [Fact]
    public void A_tool_may_be_in_a_coupling_constraint()
    {
        var result = new RecordedTool((a, b) => (a * a) + (b * b)).Solve("""
            subsystem P { var x start 0.2; minimize -3 * x; }
            subsystem Q { var y start 0.1; minimize -4 * y; }
            coupling { constraint disc: tool(P.x, Q.y).f <= 1; }
            """).Optimal();

        Assert.Equal(-5, result.Objective, 1e-5);
    }

    [Fact]
    public void A_tool_may_read_a_tool()
    {
        // The inner call is a + exp(b), so the outer is that plus exp(-b). With a at its bound, b = 0 is best.
        var result = new RecordedTool((a, b) => a + Math.Exp(b))
            .Solve("subsystem S { var a in [1, 5] start 3; var b start 1; minimize tool(tool(a, b).f, -b).f; }").Optimal();

        Assert.Equal(3, result.Objective, 1e-5);
    }

    [Fact]
    public void A_limit_that_the_tool_cannot_meet_is_infeasible() => new RecordedTool((a, b) => 2 + (a * a) + (b * b))
        .Solve("subsystem S { var a start 2; var b start 1; minimize a; constraint tool(a, b).f <= 1; }").Ending(SolveStatus.Infeasible);

    // The least of a + b on the unit circle is -1.414.
    [Theory]
    [InlineData(-1.5, SolveStatus.Infeasible)]
    [InlineData(-1.41, SolveStatus.Optimal)]
    public void Two_teams_whose_limits_exclude_each_other_are_in_conflict(double most, SolveStatus status) => new RecordedTool((a, b) => (a * a) + (b * b))
        .Solve(FormattableString.Invariant($$"""
            shared a start 2;
            shared b start 1;
            subsystem S { minimize a; constraint tool(a, b).f <= 1; }
            subsystem T { constraint a + b <= {{most}}; }
            """)).Ending(status);

    [Fact]
    public void A_tool_that_falls_for_ever_is_unbounded() => new RecordedTool((a, b) => (b * b) - a).Solve(Alone).Ending(SolveStatus.Unbounded);
}
