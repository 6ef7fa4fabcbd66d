using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>The paper's equations against values worked out by hand, and its three methods against known optima.</summary>
public sealed class PaperTests
{
    [Fact]
    public void Equation_24_adds_twice_the_squared_weight_times_q()
    {
        var penalties = new Penalties(2, beta: 2.2, gamma: 0.4);
        (penalties.Multipliers[0], penalties.Weights[0], penalties.Weights[1]) = (1, 3, 0.5);
        penalties.UpdateMultipliers([0.5, -4]);

        Assert.Equal([1 + (2 * 9 * 0.5), 2 * 0.25 * -4], penalties.Multipliers);
    }

    [Fact]
    public void Equation_25_raises_only_the_weights_whose_q_fell_too_little()
    {
        var penalties = new Penalties(4, beta: 2.2, gamma: 0.4);
        Array.Fill(penalties.Weights, 1);
        penalties.UpdateWeights([1, 1, -1, 1e-12], negligible: 1e-9);
        penalties.UpdateWeights([0.4, 0.41, 0.5, 1e-12], negligible: 1e-9);

        Assert.Equal([1, 2.2, 2.2, 1], penalties.Weights);
    }

    [Fact]
    public void Weights_are_capped()
    {
        var penalties = new Penalties(1, beta: 2.2, gamma: 0.4);
        penalties.Weights[0] = 1;
        for (int outer = 0; outer < 100; outer++)
            penalties.UpdateWeights([1], negligible: 0);

        Assert.Equal(Penalties.LargestWeight, penalties.Weights[0]);
    }

    [Theory]
    [InlineData(1000, 3, 4, 2)] // sqrt(0.1 * 1000 / 25)
    [InlineData(-1000, 3, -4, 2)]
    [InlineData(1000, 0, 0, 1)]
    [InlineData(0, 3, 4, 1)]
    public void Equation_29_makes_the_penalty_a_tenth_of_the_objective(double estimate, double first, double second, double weight) =>
        Assert.Equal(weight, Penalties.InitialWeight(estimate, [first, second]), 1e-15);

    [Theory]
    [InlineData("figure-7", 25.9822397)]
    [InlineData("geometric", 17.5887119)]
    [InlineData("geometric-coupled", 17.5887119)]
    [InlineData("speed-reducer", 2994.35503)]
    public void Each_method_reaches_Ipopts_optimum_under_each_coordination(string name, double optimum)
    {
        foreach (var method in (SolveMethod[])[SolveMethod.Exact, SolveMethod.Inexact, SolveMethod.Alternating])
        {
            foreach (var kind in Enum.GetValues<CoordinationKind>())
                Assert.Equal(optimum, Solves.Example(name).Solve(new() { Method = method, Coordination = kind, Tolerance = 1e-4 }).Optimal().Objective, 1e-3 * optimum);
        }
    }

    [Fact]
    public void Copies_frozen_together_by_large_weights_are_not_called_optimal()
    {
        // Equations 26 and 27 hold from the second sweep on, at y = 5; the optimum is y = 2.
        var result = Solves.Solve(
            "shared y start 5; subsystem A { minimize (y - 1)^2; } subsystem B { minimize (y - 3)^2; }",
            new() { Method = SolveMethod.Exact, InitialWeight = 1e5, MaxRounds = 500 });

        Assert.InRange(result.History[^1].Inconsistency, 0, 1e-6);
        Assert.Equal(5, result.Variables["y"], 1e-3);
        Assert.NotEqual(SolveStatus.Optimal, result.Status);
    }

    [Fact]
    public void A_slope_that_is_slight_only_beside_a_poor_start_is_not_called_zero()
    {
        var result = Solves.Solve(
            "shared y start 1; subsystem A { minimize (y / 1e7 - 1)^2; } subsystem B { var x start 1; minimize 1e-14 * (x - y)^2; }",
            new() { Method = SolveMethod.Exact, Tolerance = 1e-4, MaxRounds = 200 });

        Assert.Equal(1, result.Objective, 1e-3);
        Assert.NotEqual(SolveStatus.Optimal, result.Status);
    }

    [Fact]
    public void A_coupling_inequality_that_starts_active_is_let_go()
    {
        var result = Solves.Solve(
            "subsystem P[k in 1..2] { var x start 2; minimize (x - 1)^2; } coupling { constraint room: P[1].x + P[2].x <= 4; }",
            new() { Method = SolveMethod.Exact }).Optimal();

        Assert.Equal(1, result.Variables["P[1].x"], 1e-5);
        Assert.False(result.Constraints["room"].Active);
    }
}
