using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Studies;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>A stop, and the end of its grace, which comes while a vast model is set up or tested.</summary>
public sealed class StopTests
{
    [Fact]
    public void Subproblems_that_have_not_begun_are_left_at_their_start()
    {
        using var stop = new CancellationTokenSource();
        stop.Cancel();

        var outcome = Coordinate(new SolveOptions(), TimeSpan.Zero, stop.Token);

        Assert.Equal(SolveStatus.Cancelled, outcome.Verdict.Status);
        Assert.Equal(outcome.Formulation.Model.Variables.Select(variable => variable.Start), outcome.Design.Values());
        Assert.Equal(0, outcome.Counts.Evaluations);
    }

    [Fact]
    public void Subproblems_that_have_not_begun_keep_a_warm_start()
    {
        var start = new WarmStart(Values: [5, 7], Multipliers: [double.NaN], LinkPrices: [double.NaN]);

        var outcome = Coordinate(new SolveOptions(), TimeSpan.Zero, start, new CancellationToken(canceled: true));

        Assert.Equal(SolveStatus.Cancelled, outcome.Verdict.Status);
        Assert.Equal([5, 7], outcome.Design.Values());
    }

    [Fact]
    public void Subproblems_that_have_begun_still_report_their_point()
    {
        using var stop = new CancellationTokenSource();

        var outcome = Coordinate(new SolveOptions { Progress = new Listener<Iteration>(_ => stop.Cancel()) }, TimeSpan.MaxValue, stop.Token);

        Assert.Equal(SolveStatus.Cancelled, outcome.Verdict.Status);
        Assert.True(double.IsFinite(outcome.Certificate.Kkt.Stationarity));
    }

    [Fact]
    public void Without_time_for_a_test_the_same_point_is_reported_untested()
    {
        using CancellationTokenSource patient = new(), hurried = new();

        var tested = Coordinate(new SolveOptions { Progress = new Listener<Iteration>(_ => patient.Cancel()) }, TimeSpan.MaxValue, patient.Token);
        var untested = Coordinate(new SolveOptions { Progress = new Listener<Iteration>(_ => hurried.Cancel()) }, TimeSpan.Zero, hurried.Token);

        Assert.Equal(SolveStatus.Cancelled, untested.Verdict.Status);
        Assert.Equal(tested.Design.Values(), untested.Design.Values());
        Assert.True(untested.Design.Values()[1] >= 3);
        Assert.True(double.IsNaN(untested.Certificate.Objective));
    }

    [Fact]
    public void A_stop_does_not_wait_for_a_vast_model_to_be_restated()
    {
        var model = Models.Bind("""
            model M;
            subsystem A { var t[1..250000] start 1.7e9; minimize sum((t[i] - 1.7e9 - 1)^2 + (t[i] - 1.7e9)^4 + sin(t[i] - 1.7e9) for i in 1..250000); }
            """);
        var partition = Partitioner.Partition(model);

        var hurried = Preparation.Of(model, partition, FormulationKind.Targets, threads: 1, TimeSpan.Zero, new CancellationToken(canceled: true));
        var patient = Preparation.Of(model, partition, FormulationKind.Targets, threads: 2, TimeSpan.Zero, CancellationToken.None);

        Assert.Equal((true, false), (hurried.WasCutShort, hurried.Models.IsRestated));
        Assert.Equal((false, true), (patient.WasCutShort, patient.Models.IsRestated));
        Assert.Same(patient.Models.Solved, patient.Formulation.Model);
    }

    private static Outcome Coordinate(SolveOptions options, TimeSpan grace, CancellationToken stop) => Coordinate(options, grace, start: null, stop);

    private static Outcome Coordinate(SolveOptions options, TimeSpan grace, WarmStart start, CancellationToken stop)
    {
        // The start is infeasible, so nothing would prefer it.
        var model = Models.Bind("""
            model M;
            shared y start 1;
            subsystem A { var x start 2; minimize (x - y)^2; constraint x >= 3; }
            subsystem B { minimize y^2; }
            """);
        var formulation = new Formulation(model, Partitioner.Partition(model), FormulationKind.Targets);
        HostFactory hosts = (blocks, from, token) => new LocalHost(blocks, from, threads: 1, token) { Grace = grace };
        using var coordinator = new Coordinator(formulation, hosts, options, stop);
        return coordinator.Run(start, stop);
    }
}
