using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Tests.Numerics.Programs;

namespace AlcLang.Tests.Numerics;

public sealed class InteriorPointTests
{
    private const double Accuracy = 1e-6;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Hock_Schittkowski_71_has_its_published_optimum_and_multipliers(bool scaled)
    {
        var (solver, program) = Prepare(HockSchittkowski71, scaled);

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));

        // The point and value are Hock and Schittkowski's (1981); the multipliers are those of PYPOWER's test of it.
        AssertNear([1, 4.7429994, 3.8211503, 1.3794082], Variables(program));
        Assert.Equal(17.0140173, solver.Value, Accuracy);
        AssertNear([-0.55229366, 0.1614686], [program.UnscaledMultiplier(0), program.UnscaledMultiplier(1)]);
        Assert.Equal(1.08787121, program.LowerDual[0] / program.Scale[0], Accuracy);
    }

    [Fact]
    public void A_last_step_on_old_factors_reaches_the_same_optimum()
    {
        var (fresh, first) = Prepare(HockSchittkowski71);
        var (sparing, second) = Prepare(HockSchittkowski71);

        fresh.Solve(first, Tight);
        var outcome = sparing.Solve(second, Tight with { MayEndOnOldFactors = true });

        Assert.Equal(SolverOutcome.Converged, outcome);
        AssertNear([1, 4.7429994, 3.8211503, 1.3794082], Variables(second));

        // Only a factorization fills the diagonal, so this one is still that of the iterate before.
        Assert.NotEqual(fresh.Functions.Matrix[0], sparing.Functions.Matrix[0]);
    }

    [Fact]
    public void The_dual_of_a_bound_is_the_slope_that_it_holds_back()
    {
        var (solver, program) = Prepare("""
            var x in [0, 2] start 1; var y in [0, 2] start 1; var z in [0, 2] start 1;
            minimize (x + 1)^2 + (y - 5)^2 + (z - 0.5)^2;
            """);

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));

        AssertNear([0, 2, 0.5], Variables(program));
        AssertNear([2, 0, 0], program.LowerDual);
        AssertNear([0, 6, 0], program.UpperDual);
        Assert.True(program.Primal[0] > 0 && program.Primal[1] < 2);
    }

    [Theory]
    [InlineData(0.5, 0, 5)]
    [InlineData(4, -3, 1)]
    [InlineData(1e-6, 2, -1)]
    public void A_soft_row_costs_its_augmented_Lagrangian(double softness, double estimate, double target)
    {
        var (solver, program) = Prepare("var x; var y; minimize (x - 1)^2 + (y - 1)^2; constraint x + y == 0;");
        Soften(program, 0, softness, target);
        program.Estimate[0] = estimate;

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));

        // Stationarity gives x = y = 1 - m / 2, with the multiplier m = estimate + (x + y - target) / softness.
        double multiplier = (2 - target + softness * estimate) / (1 + softness);
        double gap = 2 - multiplier - target;
        double value = multiplier * multiplier / 2 + estimate * gap + gap * gap / (2 * softness);
        AssertNear([1 - multiplier / 2, 1 - multiplier / 2], Variables(program));
        Assert.Equal(multiplier, program.Multiplier[0], Accuracy);
        Assert.Equal(value, solver.Value, Accuracy);
    }

    // Three variables are factored densely, and a hundred sparsely.
    [Theory]
    [InlineData(3)]
    [InlineData(100)]
    public void Stiffness_is_the_inverse_of_the_Schur_complement(int count)
    {
        var (solver, program) = Prepare($"""
            var v[1..{count}];
            minimize sum(v[i]^2 for i in 1..{count}) / 2;
            constraint sum(v[i] for i in 1..{count}) == 0;
            constraint v[1] + 2 * v[2] == 0;
            """);
        Soften(program, 0, softness: 0.5, target: 1);
        Soften(program, 1, softness: 2, target: -1);
        double[] stiffness = new double[4];

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));
        solver.System.Stiffness(2, stiffness);
        solver.System.Drift(new double[2]);

        // With a unit Hessian the complement is A A' plus the softnesses: [count + 0.5, 3; 3, 5 + 2].
        double determinant = (count + 0.5) * 7 - 9;
        AssertNear([7 / determinant, -3 / determinant, -3 / determinant, (count + 0.5) / determinant], stiffness);
    }

    [Fact]
    public void Sensitivities_follow_the_central_path()
    {
        var (solver, program) = Prepare("""
            var x in [0, 4] start 1; var y start -0.02;
            minimize y^2 / 2;
            constraint x + y == 0;
            """);

        // A solve ends near the central path, not on it, so this one starts at the point that is wanted.
        Soften(program, 0, softness: 0.5, target: 0.97);
        solver.Functions.Evaluate(program, program.Primal);
        solver.Start(program, barrier: 0.03);
        double[] stiffness = new double[1], drift = new double[1];

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight with { Barrier = 0.03 }));
        solver.System.Stiffness(1, stiffness);
        solver.System.Drift(drift);

        // The multiplier is m = barrier g(x), with g = 1 / x - 1 / (4 - x) and x = target + 1.5 m.
        // Here x = 1, g = 2 / 3 and g' = -10 / 9, so implicit differentiation divides by 1 - 1.5 barrier g' = 1.05.
        Assert.Equal(0.02, program.Multiplier[0], Accuracy);
        Assert.Equal(0.03 * 10 / 9 / 1.05, stiffness[0], Accuracy);
        Assert.Equal(2.0 / 3 / 1.05, drift[0], Accuracy);
    }

    [Fact]
    public void A_start_on_a_saddle_point_ends_at_a_minimum()
    {
        var (solver, program) = Prepare("var x start 0; var y start 0; minimize x^2 - y^2 + y^4 / 2;");
        Assert.Equal([0, 0], Variables(program));

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));

        AssertNear([0, 1], Array.ConvertAll(Variables(program), Math.Abs));
        Assert.Equal(-0.5, solver.Value, Accuracy);
    }

    [Fact]
    public void Contradictory_rows_are_infeasible_and_end_at_their_least_squares_point()
    {
        var (solver, program) = Prepare("""
            var x; var y;
            minimize x^2 + y^2;
            constraint x + y <= 1;
            constraint x + y >= 3;
            """);

        Assert.Equal(SolverOutcome.Infeasible, solver.Solve(program, Tight));

        Assert.Equal(2, Variables(program).Sum(), Accuracy);
    }

    [Fact]
    public void A_line_that_misses_a_disc_is_infeasible()
    {
        // On the unit disc, x + y is at most the root of 2.
        var (solver, program) = Prepare("var x; var y; minimize x; constraint x^2 + y^2 <= 1; constraint x + y >= 3;");

        Assert.Equal(SolverOutcome.Infeasible, solver.Solve(program, Tight));
    }

    [Fact]
    public void An_objective_that_falls_along_a_feasible_ray_is_unbounded()
    {
        var (solver, program) = Prepare("var x; var y; minimize -x - y; constraint x - 2 * y == 1;");

        Assert.Equal(SolverOutcome.Unbounded, solver.Solve(program, Tight));
    }

    [Fact]
    public void A_trial_point_without_a_value_shortens_the_step()
    {
        // The Newton step from x is x - x^2, which leads from 10 to -80, and no bound stops it.
        var (solver, program) = Prepare("var x start 10; minimize x - log(x);");
        Assert.False(solver.Functions.Evaluate(program, [-80]));
        Assert.Equal(double.NegativeInfinity, program.Lower[0]);

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));

        AssertNear([1], Variables(program));
    }

    [Fact]
    public void A_start_without_a_value_is_undefined()
    {
        var (solver, program) = Prepare("var x start 10; minimize x - log(x);");
        program.Primal[0] = -1;

        Assert.Equal(SolverOutcome.Undefined, solver.Solve(program, Tight));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(100)]
    public void A_warm_solve_allocates_nothing(int count)
    {
        var (solver, program) = Prepare($"""
            var v[1..{count}] in [0, 10] start 5;
            minimize sum(v[i]^4 for i in 1..{count});
            constraint sum(v[i] for i in 1..{count}) == 0;
            """);
        program.Pin(0, count);
        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));
        program.Pin(0, 2 * count);

        long before = GC.GetAllocatedBytesForCurrentThread();
        var outcome = solver.Solve(program, Tight);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(SolverOutcome.Converged, outcome);
        Assert.All(Variables(program), value => Assert.Equal(2, value, Accuracy));
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void A_cancelled_solve_takes_no_step_and_can_be_resumed()
    {
        var (solver, program) = Prepare(HockSchittkowski71);
        double[] start = Variables(program);
        var cancelled = Tight with { Cancellation = new CancellationToken(canceled: true) };

        Assert.Equal(SolverOutcome.Cancelled, solver.Solve(program, cancelled));
        Assert.Equal(start, Variables(program));

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));
        Assert.Equal(17.0140173, solver.Value, Accuracy);
    }

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= Accuracy);
}
