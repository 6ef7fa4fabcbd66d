using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Models that tempt a solver into a verdict for which it has no evidence.</summary>
public sealed class EvidenceTests
{
    public static TheoryData<SolveMethod> Methods { get; } = [.. Enum.GetValues<SolveMethod>()];

    [Theory]
    [InlineData(1e12, "shared x[1..7] in [1, inf]; subsystem S[k in 1..6] { minimize if k == 6 then x[7] else 0; constraint x[k + 1] >= 100 * x[k]; }")]
    [InlineData(1e30, "shared x start 1; subsystem A { maximize x; } subsystem B { constraint x <= 1e30; }")]
    [InlineData(5.540622384393510e34, "shared y in [0, 80] start 1; subsystem A { maximize exp(y); } subsystem B { maximize -y^2; }")]
    public void A_far_optimum_is_found(double optimum, string model)
    {
        Assert.Equal(optimum, Solves.Solve(model).Optimal().Objective, 1e-4 * optimum);
        Assert.Equal(optimum, Solves.Solve(model, new() { Method = SolveMethod.AllInOne }).Optimal().Objective, 1e-4 * optimum);
    }

    [Theory]
    [InlineData(2e4, "shared x start 1; shared y start 1; subsystem A { minimize x; constraint y == x; } subsystem B { constraint y >= 0.9999 * x + 2; }")]
    [InlineData(5.540622384393510e34, "shared y start 1; subsystem A { maximize exp(y); } subsystem B { constraint y <= 80; }")]
    public void A_far_optimum_is_neither_a_conflict_nor_a_runaway(double optimum, string model)
    {
        var result = Solves.Solve(model);

        Assert.True(result.Status is SolveStatus.Stalled or SolveStatus.Optimal, $"{result.Status}");
        Assert.Equal(optimum, Solves.Solve(model, new() { Method = SolveMethod.AllInOne }).Optimal().Objective, 1e-4 * optimum);
    }

    [Fact]
    public void A_runaway_that_ends_just_short_of_a_limit_goes_on_to_it() => Assert.All([60, 70, 81, 150, 300], limit =>
    {
        string model = $"shared y start 1; subsystem A {{ maximize exp(y); }} subsystem B {{ constraint y <= {limit}; }}";
        Assert.Equal(limit, Solves.Solve(model, new() { Method = SolveMethod.AllInOne }).Optimal().Variables["y"], 1e-4);
    });

    [Theory]
    [InlineData("subsystem A { var x in [0, 1] start 0.5; minimize log(x); }")] // A pole in a box.
    [InlineData("shared y in [1, inf]; subsystem A { minimize 1 / y; } subsystem B { constraint y >= 2; }")] // An asymptote.
    public void Only_a_way_without_end_is_unbounded(string model) => Assert.NotEqual(SolveStatus.Unbounded, Solves.Solve(model).Status);

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.AllInOne)]
    public void Rounding_moves_nothing_along_a_flat_direction(SolveMethod method)
    {
        // Goffin's minimax problem. The left sides add up to 0, so any design with equal x is optimal, at 0.
        var result = Solves.Solve("""
            subsystem S {
              var x[i in 1..50] start i - 25.5;
              var worst start 0;
              minimize worst;
              constraint above[i in 1..50]: 50 * x[i] - sum(x[k] for k in 1..50) <= worst;
            }
            """, new() { Method = method }).Optimal();

        Assert.Equal(0, result.Objective, 1e-8);
        Assert.InRange(result.Variables["S.x[1]"], -25, 25);
    }

    [Fact]
    public void A_ray_does_not_hide_a_conflict() => Solves.Solve("""
        shared x; shared y;
        subsystem A { minimize x + y; constraint x - y >= 1; }
        subsystem B { constraint x - y <= 0.99; }
        """).Ending(SolveStatus.Infeasible);

    [Fact]
    public void A_large_term_excuses_no_violation() => Assert.NotEqual(SolveStatus.Optimal, Solves.Solve("""
        shared a; shared b;
        subsystem Early { minimize (a / 1e9 - 2)^2; constraint b - a >= 60; }
        subsystem Late { constraint b - a <= 0; }
        """).Status);

    [Fact]
    public void A_local_conflict_is_not_taken_for_the_whole() => Assert.Equal(-2, Solves.Solve("""
        shared x start 1.2;
        subsystem A { maximize x; }
        subsystem B { constraint x^3 - 3 * x + 2.5 <= 0.5 - 4 * (x + 2); }
        """).Optimal().Objective, 1e-5);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_shows_a_conflict(SolveMethod method) => Solves.Solve(
        "shared y; subsystem A { minimize y^2; constraint y >= 2; } subsystem B { var x; constraint x^2 + y <= 1; }",
        new() { Method = method }).Ending(SolveStatus.Infeasible);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_leaves_a_saddle_that_no_subsystem_sees(SolveMethod method) => Assert.Equal(-3, Solves.Solve(
        """
        subsystem A { var a in [1, 3] start 2; minimize (a - 2)^2; }
        subsystem B { var b in [1, 3] start 2; minimize (b - 2)^2; }
        coupling { minimize 5 * (A.a - 2) * (B.b - 2); }
        """,
        new() { Method = method }).Optimal().Objective, 1e-5);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_subsystem_that_another_dwarfs_gets_its_own_best_design(SolveMethod method) => Assert.Equal(3, Solves.Solve(
        "subsystem Large { var x in [2, 9] start 5; minimize 1e10 * x; } subsystem Small { var y in [0, 50] start 40; minimize (y - 3)^2; }",
        new() { Method = method }).Optimal().Variables["Small.y"], 1e-2);

    [Fact]
    public void A_solve_never_ends_worse_than_a_feasible_start()
    {
        // The start is the tip of a rippled cone, where there is no derivative.
        var result = Solves.Solve("subsystem S { var x; var y; minimize sqrt(x^2 + y^2) + 2 - cos(7 * x) - cos(7 * y); }");

        Assert.Equal(0, result.Objective, 1e-6);
    }

    [Fact]
    public void A_solve_that_is_cut_short_does_not_report_where_it_ran()
    {
        var result = Solves.Solve("shared y start 1; subsystem A { minimize y; } subsystem B { constraint y <= 5; }", new() { MaxRounds = 30 });

        Assert.InRange(result.Ending(SolveStatus.Limit).Variables["y"], -1e6, 5);
    }
}
