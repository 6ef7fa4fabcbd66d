using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Shapes on which a Newton step does badly without help. The default method is to solve each in few rounds.</summary>
public sealed class HardShapeTests
{
    private const int FewRounds = 35;

    [Fact]
    public void Constraints_that_leave_no_interior_are_certified()
    {
        // The coupling holds s and y at their bounds of zero, and then x = 4 and p = 5.
        var result = InFewRounds("""
            subsystem A { var x in [0, 9] start 2; var s in [0, 9] start 1; minimize -2 * x + s; constraint x + s <= 4; }
            subsystem B { var y in [0, 9] start 1; var p in [0, 9] start 2; minimize y - 3 * p; constraint p + y <= 5; }
            coupling { constraint A.s + B.y == 0; }
            """);

        Assert.Equal(-23, result.Objective, 1e-5);
    }

    [Theory]
    [InlineData("var x start -1.2;", "var y start 1;", "1e6 * (B.y - A.x^2)^2 + (A.x - 30)^2")]
    [InlineData("var x start 1; minimize (x - 30)^2;", "var y start 1; minimize (y / 30 - 30)^2;", "1e4 * (B.y - A.x^2)^2")]
    public void Steps_follow_a_curved_valley_of_the_coupling_objective(string first, string second, string coupling)
    {
        var result = InFewRounds($"subsystem A {{ {first} }} subsystem B {{ {second} }} coupling {{ minimize {coupling}; }}");

        Assert.Equal(30, result.Variables["A.x"], 1e-3);
        Assert.Equal(900, result.Variables["B.y"], 1e-1);
    }

    [Fact]
    public void An_optimum_millions_of_scales_away_is_reached()
    {
        var result = InFewRounds("""
            shared y start 1;
            subsystem A { minimize (y - 3e6)^2 / 1e6; }
            subsystem B { var z start 1; minimize (z - 1)^2; constraint y >= z; }
            """);

        Assert.Equal(3e6, result.Variables["y"], 1.0);
    }

    private static SolveResult InFewRounds(string model) => Solves.Solve(model, new() { MaxRounds = FewRounds }).Optimal();
}
