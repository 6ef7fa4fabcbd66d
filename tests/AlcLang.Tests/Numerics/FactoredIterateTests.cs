using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Tests.Numerics.Programs;

namespace AlcLang.Tests.Numerics;

/// <summary>A solver that has its program to itself begins a solve with the derivatives and factors of the last.</summary>
public sealed class FactoredIterateTests
{
    // With a softness s, the row has x + y = 2 t / (2 + s), and x = y.
    private const string Spring = "var x; var y; minimize (x^2 + y^2) / 2; constraint x + y == 0;";

    private readonly NonlinearProgram program = Prepare(Spring).Program;
    private readonly InteriorPointSolver solver;

    public FactoredIterateTests()
    {
        solver = new InteriorPointSolver(program);
        EvaluationsToReach(target: 1, softness: 1);
    }

    // A quadratic program takes one Newton step, and so needs values only where that ends.
    [Fact]
    public void A_new_target_needs_no_values_at_the_old_solution() => Assert.Equal(1, EvaluationsToReach(target: 6, softness: 1));

    [Theory]
    [InlineData(1.5)]
    [InlineData(100)]
    public void The_solution_is_that_of_the_new_softness(double softness) => Assert.Equal(2, EvaluationsToReach(target: 6, softness));

    [Fact]
    public void Derivatives_are_found_anew_once_the_functions_have_been_evaluated_elsewhere()
    {
        solver.Functions.Evaluate(program, [40, -7, 0]);

        Assert.Equal(2, EvaluationsToReach(target: 6, softness: 1));
    }

    [Fact]
    public void Derivatives_are_found_anew_at_an_iterate_that_was_restored()
    {
        double[] earlier = new double[program.StateLength];
        program.Save(earlier);
        EvaluationsToReach(target: 3, softness: 1);
        program.Restore(earlier);

        Assert.Equal(2, EvaluationsToReach(target: 6, softness: 1));
    }

    private long EvaluationsToReach(double target, double softness)
    {
        long before = solver.Functions.Evaluator.Evaluations;
        Soften(program, 0, softness, target);

        Assert.Equal(SolverOutcome.Converged, solver.Solve(program, Tight));
        Assert.All(Variables(program), value => Assert.Equal(target / (2 + softness), value, 1e-9));
        return solver.Functions.Evaluator.Evaluations - before;
    }
}
