using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>A stop whose grace has run out, as it does while a vast model is set up or tested.</summary>
public sealed class StopTests
{
    [Fact]
    public void Subproblems_that_have_not_begun_are_left_at_their_start()
    {
        using var stop = new CancellationTokenSource();
        stop.Cancel();

        var outcome = Coordinate(new SolveOptions(), stop.Token);

        Assert.Equal(SolveStatus.Cancelled, outcome.Verdict.Status);
        Assert.Equal(outcome.Formulation.Model.Variables.Select(variable => variable.Start), outcome.Design.Values());
        Assert.Equal(0, outcome.Counts.Evaluations);
    }

    [Fact]
    public void Subproblems_that_have_begun_still_report_their_point()
    {
        using var stop = new CancellationTokenSource();

        var outcome = Coordinate(new SolveOptions { Progress = new Listener<Iteration>(_ => stop.Cancel()) }, stop.Token);

        Assert.Equal(SolveStatus.Cancelled, outcome.Verdict.Status);
        Assert.True(double.IsFinite(outcome.Certificate.Kkt.Stationarity));
    }

    private static Outcome Coordinate(SolveOptions options, CancellationToken stop)
    {
        // The start is infeasible, so nothing would prefer it.
        var model = Models.Bind("""
            model M;
            shared y start 1;
            subsystem A { var x start 2; minimize (x - y)^2; constraint x >= 3; }
            subsystem B { minimize y^2; }
            """);
        var formulation = new Formulation(model, Partitioner.Partition(model), FormulationKind.Targets);
        HostFactory hosts = (blocks, start, token) => new LocalHost(blocks, start, threads: 1, token) { Grace = TimeSpan.Zero };
        using var coordinator = new Coordinator(formulation, hosts, options, stop);
        return coordinator.Run(start: null, stop);
    }
}
