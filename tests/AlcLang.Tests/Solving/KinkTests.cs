using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

public sealed class KinkTests
{
    // The two squares are equal at y = 1, where both are 4.
    private const string Minimax = """
        shared y start 5;
        subsystem A { var x; let loss = (y + 1)^2 + abs(x - y); }
        subsystem B { let loss = (y - 3)^2; }
        coupling { minimize max(A.loss, B.loss); }
        """;

    public static TheoryData<SolveMethod> Methods => [.. Enum.GetValues<SolveMethod>()];

    [Theory]
    [InlineData(4.2, "param y[1..5] = [1, 2.2, 2.9, 4.1, 9]; subsystem A { var a; var b; minimize sum(abs(a + b * i - y[i]) for i in 1..5); }")]
    [InlineData(0.5, "subsystem A { var a; var b; minimize max(abs(a + b - 1), abs(a + 2 * b - 4), abs(a + 3 * b - 9)); }")] // Errors alternate.
    [InlineData(2, "subsystem A { var x; maximize min(x, 4 - x, 3); }")]
    [InlineData(1, "subsystem A { var x; maximize min(x, 4 - x, 1) - abs(x - 2); }")]
    [InlineData(1, "param w = -2; subsystem A { var x; minimize x - abs(x - 1) / w * 4; }")]
    [InlineData(3, "function gap(a, b) { let d = a - b; return abs(d); } subsystem A { var x; minimize gap(x, 1) + gap(x, 2) + gap(x, 4); }")]
    [InlineData(Math.E, "subsystem A { var x; minimize exp(1 + 2 * abs(x - 3)); }")]
    [InlineData(4, "subsystem A { var x; minimize max(abs(x - 1), abs(x - 5))^2; }")]
    [InlineData(2, "subsystem A { var x; minimize max(0, x - 1)^2 + min(0, x - 3)^2; }")]
    [InlineData(1, "subsystem A { var x; minimize abs(x^2 - 1) + abs(x); constraint x >= 0.9; }")]
    [InlineData(2, "subsystem A { var x; var y; maximize 2 * x + y; constraint 1 >= abs(x) + abs(y); }")]
    [InlineData(1, "subsystem A { var x; var y; minimize y; constraint abs(x - 1) + 1 <= y <= 5; }")]
    [InlineData(2, "param cap = inf; subsystem A { var x; maximize min(x, cap, 4 - x); }")]
    [InlineData(1, "shared y; let d = abs(y - 1); subsystem A { minimize 2 * d; } subsystem B { minimize y; constraint d <= 3; }")]
    [InlineData(6, "shared y; subsystem S[k in 1..5] { var x; constraint x == y - k; } coupling { minimize sum(abs(S[k].x) for k in 1..5); }")]
    public void An_optimum_on_a_kink_is_optimal(double optimum, string declarations) =>
        Assert.Equal(optimum, Solves.Solve(declarations).Optimal().Objective, 1e-5);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_method_solves_a_minimax_over_subsystems_and_shows_no_helper(SolveMethod method)
    {
        var result = Solves.Solve(Minimax, new() { Method = method }).Optimal();

        Assert.Equal(4, result.Objective, 1e-4);
        Assert.Equal(Math.Max(result.Expressions["A.loss"], result.Expressions["B.loss"]), result.Objective, 1e-12);
        Assert.Equal(["y", "A.x"], result.Variables.Keys);
        Assert.Equal(["A.loss", "B.loss"], result.Expressions.Keys);
        Assert.Empty(result.Constraints);
    }

    [Fact]
    public void Lets_slacks_and_prices_are_those_of_the_model_as_written()
    {
        // The optimum is (3 - r)^2 for a radius r, so its slope at 1 is -4.
        var result = Solves.Solve("""
            subsystem A {
              var x;
              let far = abs(x + 1);
              minimize (x - 3)^2;
              constraint tight: abs(x) <= 1;
              constraint loose: far <= 10;
            }
            """).Optimal();

        Assert.Equal(2, result.Expressions["A.far"], 1e-5);
        Assert.Equal(8, result.Constraints["A.loose"].Slack, 1e-5);
        Assert.Equal(-4, result.Constraints["A.tight"].Multiplier, 1e-4);
        Assert.Equal((true, false), (result.Constraints["A.tight"].Active, result.Constraints["A.loose"].Active));
    }

    [Fact]
    public void A_failure_names_no_helper()
    {
        var infeasible = Solves.Solve("subsystem A { var x in [2, 3]; minimize x; constraint c: abs(x) <= 1; }").Ending(SolveStatus.Infeasible);
        var unbounded = Solves.Solve("subsystem A { var x; minimize abs(x) - 2 * x; }").Ending(SolveStatus.Unbounded);

        Assert.Equal("A.c", Assert.Single(infeasible.Conflicts).Name);
        Assert.Equal(1, infeasible.Conflicts[0].Gap, 1e-4);
        Assert.Equal("A.x", Assert.Single(unbounded.Conflicts).Name);
    }

    [Fact]
    public void A_result_starts_another_solve()
    {
        var cold = Solves.Solve(Minimax).Optimal();
        var warm = Solves.Solve(Minimax, new() { Start = cold }).Optimal();

        Assert.Equal(4, warm.Objective, 1e-4);
        Assert.True(warm.Counts.Rounds < cold.Counts.Rounds, $"{warm.Counts.Rounds} rounds against {cold.Counts.Rounds}");
    }

    [Fact]
    public void A_kink_on_the_output_of_a_tool_is_restated()
    {
        var model = ModelCompiler.Compile("""
            model M;
            extern square(x) -> (y) = process("none");
            subsystem A { var x in [0, 5] start 1; minimize abs(square(x) - 4) + x; constraint c: abs(square(x)) <= 9; }
            """).SetExtern("square", (double x) => x * x);
        var result = model.Solve().Optimal();

        Assert.Equal(2, result.Objective, 1e-5);
        Assert.Equal(5, result.Constraints["A.c"].Slack, 1e-4);
        Assert.Equal(2, model.Solve(new() { Start = result }).Optimal().Objective, 1e-5);
    }

    // A helper would run away in each of these, or end at a point that the model as written does not have.
    [Theory]
    [InlineData(-2, "param w = -1; subsystem A { var x in [-1, 2] start 1; minimize w * abs(x); }")]
    [InlineData(1, "subsystem A { var x in [0, 5] start 3; let e = abs(x); minimize e + x - 1; constraint e >= 1; }")]
    [InlineData(9, "subsystem A { var x in [-4, -3]; minimize max(x, 2 * x)^2; }")]
    [InlineData(0, "param w = 0; subsystem A { var x; minimize (x - 2)^2 + w * abs(x); }")]
    public void A_kink_that_is_not_only_pushed_down_keeps_its_meaning(double optimum, string declarations) =>
        Assert.Equal(optimum, Solves.Solve(declarations).Optimal().Objective, 1e-4);

    // The least of 0.1 d^2 - s d is -2.5 s^2.
    [Theory]
    [InlineData(-2.5, "subsystem A { var x start 1; minimize 0.1 * (x - 1)^2 - abs(x - 1); }")]
    [InlineData(-2.5, "subsystem A { var x start 1; minimize 0.1 * (x - 1)^2 + min(0, x - 1); }")] // Level on one side.
    [InlineData(-2.5, "subsystem A { var x start 3; minimize 0.1 * (x - 1)^2 - max(0, 1 - x); }")] // Reached from that side.
    [InlineData(-2.5, "subsystem A { var x start 1; minimize 0.1 * (x - 1)^2 + (if x > 1 then 1 - x else 0); }")]
    [InlineData(-10, "subsystem A { var x start 1; minimize 0.1 * (x - 1)^2 - abs(x - 1) - abs(1 - x); }")] // The sides cancel.
    [InlineData(-10, "shared y start 1; subsystem A { minimize 0.1 * (y - 1)^2; } subsystem B { minimize y - 1 - abs(y - 1); }")]
    [InlineData(8, "subsystem A { var x[1..3] in [-1, 1]; maximize sum(abs(x[i] - x[j]) for i in 1..3, j in 1..3); }")]
    [InlineData(0, "subsystem A { var x in [0, 1] start 0.5; minimize 2 * x - abs(-x); }")] // A true minimum.
    public void A_tie_makes_no_false_optimum(double optimum, string declarations)
    {
        var result = Solves.Solve(declarations).Optimal();

        Assert.Equal(optimum, result.Objective, 1e-4);
        Assert.Equal(result.Counts.OuterIterations, result.History.Count);
    }
}
