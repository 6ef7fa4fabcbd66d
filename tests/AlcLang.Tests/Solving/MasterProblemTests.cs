using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>The master problem alone, on models of the subsystems that are written by hand. Every scale is 1.</summary>
public sealed class MasterProblemTests
{
    private const double NoRadius = 1e3;

    [Fact]
    public void The_target_is_the_mean_of_the_wishes_weighted_by_their_stiffness()
    {
        // (y - 2)^2 / 2 + 3 (y - 6)^2 / 2 is least at 5.
        var (target, step, multipliers) = Step("", NoRadius, (2, 1), (6, 3));

        Assert.Equal(5, target, 1e-6);
        Assert.False(step.IsDamped);
        Assert.Equal(-3, multipliers[0], 1e-6);
        Assert.Equal(3, multipliers[1], 1e-6);
    }

    [Fact]
    public void The_coupling_objective_counts_exactly()
    {
        // With y^4 / 4, the slope y^3 + (y - 2) + (y - 10) vanishes at 2.
        Assert.Equal(2, Step("coupling { minimize y^4 / 4; }", NoRadius, (2, 1), (10, 1)).Target, 1e-6);
    }

    [Fact]
    public void A_coupling_constraint_holds_the_target_back() =>
        Assert.Equal(3, Step("coupling { constraint y^2 <= 9; }", NoRadius, (2, 1), (6, 3)).Target, 1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_step_goes_downhill_within_the_radius_however_its_model_curves(double stiffness)
    {
        var (target, step, _) = Step("", radius: 0.5, (1 + 9 * stiffness, stiffness), (1 + 9 * stiffness, stiffness));

        Assert.True(step.IsDamped);
        Assert.InRange(target, 1.05, 1.5);
    }

    [Fact]
    public void Coupling_constraints_that_conflict_are_found_infeasible()
    {
        var (_, step, _) = Step("coupling { constraint y >= 4; constraint y^2 <= 9; }", NoRadius, (2, 1), (6, 3));

        Assert.Equal(SolverOutcome.Infeasible, step.Outcome);
    }

    /// <summary>One step from y = 1, where each subsystem's optimum is stiffness * (y - wish)^2 / 2.</summary>
    private static (double Target, MasterStep Step, double[] Multipliers) Step(
        string coupling, double radius, params (double Wish, double Stiffness)[] subsystems)
    {
        var bound = Models.Bind("model M; shared y start 1 scale 1; subsystem S[k in 1..2] { minimize y^2; } " + coupling);
        var formulation = new Formulation(bound, Partitioner.Partition(bound), FormulationKind.Targets);
        using var rounds = new Rounds(formulation, limit: 10, CancellationToken.None);
        rounds.Connect(formulation, new LocalHost(formulation, start: null, threads: 1, CancellationToken.None));
        var scales = new ProblemScales(rounds);
        var context = new CoordinationContext(rounds, scales, new(), null, null) { StoppingRule = null };
        var master = new MasterProblem(context);

        var model = new TargetModel(context, master.StateLength);
        master.Save(model.Master);
        foreach (var (port, (wish, stiffness)) in subsystems.Index())
            (model.Multipliers[port], model.Stiffness[port]) = (stiffness * (wish - 1), stiffness);

        var step = master.Step(model, new SolveSettings(ObjectiveScale: 1, Barrier: 1e-10, Tolerance: 1e-6, Memory.Continue), radius);
        double[] multipliers = new double[subsystems.Length];
        model.Predict(master.Targets, multipliers);
        return (master.Targets[0], step, multipliers);
    }
}
