using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Small models that trip solvers up, each with an answer that can be worked out on paper.</summary>
public sealed class VerdictTests
{
    [Theory]
    [InlineData(-0.25, "shared y; subsystem A { minimize -y^2; } subsystem B { minimize y^4; }")] // Starts on a maximum.
    [InlineData(-1, "subsystem A { var x in [-1, 1]; } subsystem B { var z in [-1, 1]; } coupling { minimize A.x * B.z; }")] // On a saddle.
    [InlineData(-1, "subsystem A { var x[1..3] in [-1, 1]; minimize x[1] * x[2] * x[3]; }")] // On a plateau.
    [InlineData(1, "shared a; shared b; subsystem A { minimize a^2 + 2 * b^2; } subsystem B { constraint a^2 + b^2 == 1; }")] // With a zero Jacobian.
    [InlineData(5, "shared a; shared b; subsystem A { minimize sqrt(a^2 + b^2); } subsystem B { constraint 3 * a + 4 * b >= 25; }")] // On a kink.
    [InlineData(6, "shared y; subsystem A { minimize y - log(y - 5); } subsystem B { var x; minimize (x - y)^2; }")] // Where there is no value.
    [InlineData(-1, "shared y in [0, 9]; subsystem A { minimize y - 2 * sqrt(y); } subsystem B { var x; minimize (x - y)^2; }")] // With an infinite slope.
    [InlineData(1, "shared y start 30; subsystem A { minimize exp(y); } subsystem B { minimize -y; }")] // Thirteen orders too high.
    [InlineData(0, "shared y start 1e-9; subsystem A { minimize (y - 1)^2; } subsystem B { var x start 3; minimize (x - 2 * y)^2; }")] // Nine too small.
    [InlineData(-8, "subsystem P[k in 1..4] { var x in [0, 1]; minimize -k * x; } coupling { constraint sum(P[k].x for k in 1..4) <= 2.5; }")] // Linear.
    [InlineData(1, "shared y; subsystem A { minimize y^2; constraint y >= 1; } subsystem B { constraint y <= 1; }")] // No interior.
    [InlineData(2, "shared a; shared b; subsystem A { minimize a^2 + b^2; constraint a + b == 2; } subsystem B { constraint 2 * a + 2 * b == 4; } coupling { constraint a + b == 2; }")] // Redundant.
    [InlineData(0, "shared y start -1; subsystem A { var x in [0, inf]; minimize x * y; } subsystem B { minimize (y - 2)^2; constraint y >= 1; }")] // Unbounded where infeasible.
    [InlineData(0.5, "shared a; shared b; coupling { minimize a^2 + b^2; constraint a + b == 1; }")] // No subsystem.
    [InlineData(5, "shared y in [2, 2]; shared unread; subsystem A { minimize y^2; } subsystem B { var x; minimize (x - y)^2 + 1; } subsystem Empty { }")]
    [InlineData(1, "subsystem P[k in 1..999] { var x; minimize x^2; } coupling { minimize (sum(P[k].x for k in 1..999) - sqrt(1000))^2; }")] // A dense Hessian.
    [InlineData(0, "param n = 30; shared x[1..n] start -1.2; subsystem R[k in 1..n - 1] { minimize 100 * (x[k + 1] - x[k]^2)^2 + (1 - x[k])^2; }")]
    public void The_optimum_is_found(double optimum, string model)
    {
        Assert.Equal(optimum, Solves.Solve(model).Optimal().Objective, 1e-6);
        Assert.Equal(optimum, Solves.Solve(model, new() { Coordination = CoordinationKind.Hybrid }).Optimal().Objective, 1e-6);
    }

    [Theory]
    [InlineData(1, "shared y start 5; subsystem A { minimize 1e9 + (y - 1)^2; } subsystem B { var x; minimize (x - y)^2; }")]
    [InlineData(3, "shared x start 10; shared y start 9; subsystem A { minimize 1e6 * (x - y)^2; } subsystem B { minimize 1e-3 * (x - 3)^2; }")]
    [InlineData(5, "shared y; subsystem A { var x; minimize 1e8 * (x - 1)^2; constraint x >= y - 10; } subsystem B { minimize 1e-4 * (y - 5)^2; }")]
    public void A_large_term_does_not_hide_a_small_one(double y, string model) => Assert.Equal(y, Solves.Solve(model).Optimal().Variables["y"], 1e-3);

    [Theory]
    [InlineData(6e-12, "shared d in [1e-3, 10] start 0.002; subsystem A { minimize 1e-12 / d^5; } subsystem B { minimize 5e-12 * d; }")]
    [InlineData(5e-13, "subsystem P[k in 1..2] { var x in [0, inf]; minimize x^2; } coupling { constraint P[1].x + P[2].x >= 1e-6; }")]
    [InlineData(5e17, "subsystem P[k in 1..2] { var x in [0, inf]; minimize x^2; } coupling { constraint P[1].x + P[2].x >= 1e9; }")]
    [InlineData(5e10, "shared e in [0, inf]; subsystem A { maximize e; } subsystem B { constraint e <= 5e10; }")]
    [InlineData(4, "shared e in [0, inf] start 1; subsystem A { minimize 4e11 / e; } subsystem B { minimize e / 1e11; }")]
    [InlineData(150, "subsystem P[k in 1..4] { var x in [0, 100]; minimize 2 * x - 0.005 * x^2; } coupling { constraint sum(P[k].x for k in 1..4) >= 100; }")]
    public void An_optimum_far_from_the_start_in_size_is_found_to_its_own_digits(double optimum, string model)
    {
        Assert.Equal(optimum, Solves.Solve(model).Optimal().Objective, 1e-5 * optimum);
        Assert.Equal(optimum, Solves.Solve(model, new() { Method = SolveMethod.AllInOne }).Optimal().Objective, 1e-5 * optimum);
    }

    [Fact]
    public void An_optimum_of_zero_is_accepted_at_the_last_digit_of_its_variable() =>
        Assert.Equal(1e5, Solves.Solve("subsystem S { var x; minimize (x - 100000)^2; }").Optimal().Variables["S.x"], 1e-9);

    [Fact]
    public void Subsystems_that_cannot_agree_are_named_with_their_gap()
    {
        var result = Solves.Solve("shared y; subsystem A { minimize y^2; constraint high: y >= 2; } subsystem B { var x; constraint low: x^2 + y <= 1; } subsystem C { minimize y^2; }");
        var link = result.Ending(SolveStatus.Infeasible).Conflicts[0];

        Assert.Equal((ConflictKind.Link, "y", "A B"), (link.Kind, link.Name, string.Join(' ', link.Subsystems)));
        Assert.Equal(1, link.Gap, 1e-3);
        Assert.Equal(["A.high", "B.low"], result.Conflicts.Skip(1).Select(conflict => conflict.Name).Order());
        Assert.Contains("A and B cannot agree on y", result.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("subsystem P[k in 1..3] { var m in [2, 9] start 5; minimize 1 / m; } coupling { constraint budget: sum(P[k].m for k in 1..3) <= 5; }", "budget", 1)]
    [InlineData("subsystem P[k in 1..3] { var m start 5; minimize 1 / m; constraint m >= 2; } coupling { constraint budget: sum(P[k].m for k in 1..3) <= 5; }", "budget", 0.25)] // Four rows of one scale share it.
    [InlineData("subsystem P[k in 1..3] { var m in [0, 1]; minimize m; constraint least: m >= k - 1 - (if k == 2 then 0.5 else 0); }", "P[3].least", 1)]
    public void A_constraint_that_cannot_be_met_is_named_with_the_least_violation(string model, string name, double gap)
    {
        var conflict = Solves.Solve(model).Ending(SolveStatus.Infeasible).Conflicts[0];

        Assert.Equal((ConflictKind.Constraint, name), (conflict.Kind, conflict.Name));
        Assert.Equal(gap, conflict.Gap, 1e-3);
        Assert.Contains("P[3]", conflict.Subsystems);
    }

    [Theory]
    [InlineData("subsystem A { var x; var z; minimize x + z^2; }", "A.x")]
    [InlineData("shared y; subsystem A { minimize y; } subsystem B { var z; minimize z^2; constraint y <= z; }", "y")]
    [InlineData("shared y in [1, inf]; subsystem A { minimize -sqrt(y); } subsystem B { constraint y >= 2; }", "y")]
    [InlineData("shared y in [1, inf]; subsystem A { maximize log(y); } subsystem B { constraint y >= 2; }", "y")]
    public void A_variable_that_runs_away_is_named(string model, string name) =>
        Assert.Equal(name, Assert.Single(Solves.Solve(model).Ending(SolveStatus.Unbounded).Conflicts).Name);

    [Theory]
    [InlineData("subsystem A { var x in [0, 1] start 0.5; }\ncoupling { minimize log(A.x - 5); }")]
    [InlineData("subsystem A { var x in [0, 1] start 0.5;\nminimize log(x - 5); }")]
    public void A_function_without_a_value_is_located(string model)
    {
        string message = Solves.Solve(model).Ending(SolveStatus.EvaluationError).Message;

        Assert.Contains("(3)", message, StringComparison.Ordinal);
        Assert.Contains("A.x = 0.5", message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_optimum_on_a_kink_has_no_KKT_point_and_is_not_called_optimal() =>
        Solves.Solve("shared y start 3; subsystem A { minimize if y > 1 then y - 1 else 1 - y; } subsystem B { var x; minimize (x - y)^2; }").Ending(SolveStatus.Stalled);
}
