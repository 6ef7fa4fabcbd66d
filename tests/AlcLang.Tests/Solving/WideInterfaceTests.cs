using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Subsystems that share so much that their stiffness is left implicit.</summary>
public sealed class WideInterfaceTests
{
    // Each y[i] minimizes (y - t)^2 + (y / 2)^2 + (y / 2)^2 with t = i / n, so it is 2 t / 3, or else the cap.
    public const string Field = """
        param n = 200;
        shared y[1..n];
        subsystem A { minimize sum((y[i] - i / n)^2 for i in 1..n); constraint cap[i in 1..n]: y[i] <= 0.51; }
        subsystem B {
          var u[1..n]; var v[1..n];
          minimize sum(u[i]^2 + v[i]^2 for i in 1..n);
          constraint [i in 1..n]: u[i] + v[i] == y[i];
        }
        """;

    [Theory]
    [InlineData(CoordinationKind.Centralized)]
    [InlineData(CoordinationKind.Distributed)]
    public void A_shared_field_reaches_its_optimum_and_its_prices(CoordinationKind coordination)
    {
        var model = Models.Bind("model M;" + Field);
        var formulation = new Formulation(model, Partitioner.Partition(model, coordination), FormulationKind.Targets);

        var result = model.Solve(new SolveOptions { Coordination = coordination }).Optimal();

        Assert.Equal((2, 0), (formulation.WideBlocks.Length, formulation.StiffnessCount));
        Assert.All(Enumerable.Range(1, 200), i => Assert.Equal(Math.Min(0.51, 2.0 * i / 600), result.Variables[$"y[{i}]"], 1e-4));
        Assert.Equal(2 * (0.51 - 1) + 0.51, result.Constraints["A.cap[200]"].Multiplier, 1e-4);
    }

    [Fact]
    public void Wide_models_are_restated_alike_on_any_number_of_threads() =>
        Assert.Equal(Solves.Solve(Field, new() { Threads = 1 }).Variables.Values, Solves.Solve(Field, new() { Threads = 4 }).Variables.Values);

    [Fact]
    public void Wide_and_narrow_subsystems_meet_a_coupling_constraint_together()
    {
        // With the sum held at 0, each y[i] is 2 / 3 of its distance from the mean of t, which is 201 / 400.
        var result = Solves.Solve(Field + """
            subsystem C { var z; minimize (z - y[200])^2; }
            coupling { constraint sum(y[i] for i in 1..n) == 0; }
            """).Optimal();

        Assert.Equal(2.0 / 3 * (1 - 201.0 / 400), result.Variables["C.z"], 1e-4);
    }

    [Fact]
    public void A_saddle_across_wide_subsystems_is_left()
    {
        // Each is convex in its own variables at the start, where the sum has a maximum. Its minima are -1 / 4 for each i.
        var result = Solves.Solve("""
            shared y[1..200] in [-2, 2];
            subsystem A { minimize sum(y[i]^4 + y[i]^2 for i in 1..200); }
            subsystem B { var u[1..200]; minimize sum(u[i]^2 - 3 * u[i] * y[i] + y[i]^2 / 4 for i in 1..200); }
            """).Optimal();

        Assert.Equal(-200 / 4.0, result.Objective, 1e-3);
    }

    // Most of the skins end on a bound or at their stress limit. A low barrier would find those a few in each round.
    [Fact]
    public void Hundreds_of_bounds_are_met_in_few_rounds() => Solves.Solve(
        """
        param n = 1000;
        shared load[1..n] start 1;
        shared sag[1..n] start 0.1;
        subsystem Aero {
          var twist[1..n] in [-1, 1];
          minimize sum(load[i]^2 + 0.1 * twist[i]^2 for i in 1..n) / n + sum((twist[i + 1] - twist[i])^2 for i in 1..n - 1);
          constraint [i in 1..n]: load[i] == sqrt(1 - (i / (n + 1))^2) * (1 + sin(twist[i] - sag[i]));
          constraint sum(load[i] for i in 1..n) >= 0.8 * n;
        }
        subsystem Structure {
          var skin[1..n] in [0.3, 5] start 1;
          minimize 0.2 * sum(skin[i] for i in 1..n) / n;
          constraint bends[i in 1..n]: sag[i] == (if i > 1 then 0.5 * sag[i - 1] else 0) + 0.05 * load[i] / skin[i];
          constraint stress[i in 1..n]: load[i] <= 1.5 * skin[i];
        }
        """,
        new() { MaxRounds = 32 }).Optimal();

    [Fact]
    public void A_conflict_between_wide_subsystems_is_found() =>
        Solves.Solve(Field + "subsystem C { constraint [i in 1..n]: y[i] >= 0.6; }").Ending(SolveStatus.Infeasible);
}
