using AlcLang.Tests.Analyses;
using AlcLang.Tests.CommandLine;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

public sealed class SharedClusterTests(TwoWorkers cluster) : IClassFixture<TwoWorkers>
{
    [Theory]
    [InlineData("sellar.alc", "--method", "auto")]
    [InlineData("sellar.alc", "--method", "exact", "--max-rounds", "150")]
    [InlineData("sellar.alc", "--method", "all-in-one")]
    [InlineData("three-beams.alc", "--method", "exact", "--coordination", "distributed", "--max-rounds", "100")]
    [InlineData("power-flow.alc")]
    [InlineData("footbridge.alc")]
    [InlineData("sellar.alc", "--starts", "3")]
    [InlineData("aircraft/aircraft.alc", "--set", "range=5000 km")]
    public void Two_workers_give_the_bits_of_the_local_solve(string example, params string[] options) => AssertSameAsLocal([Alcc.Example(example), .. options]);

    [Fact]
    public void Many_subproblems_travel_in_one_batch_a_round_and_are_freed()
    {
        var result = AssertSameAsLocal([Alcc.Example("fleet.alc"), "--set", "n=40"]).Ending(0);

        // One more batch fetches the result.
        string line = $"finished: freed Fleet after {result.Json.GetProperty("counts").GetProperty("rounds").GetInt32() + 1} batches";
        cluster.Joined.AwaitLine("freed Fleet");
        cluster.First.AwaitLine("freed Fleet");
        Assert.Contains(line, cluster.First.Printed);
        Assert.Contains(line, cluster.Joined.Printed);
    }

    [Fact]
    public void The_implicit_stiffness_of_wide_subsystems_travels() =>
        AssertSameAsLocal([cluster.Tools.Write("field.alc", "model Field;" + Solving.WideInterfaceTests.Field)]).Ending(0);

    [Fact]
    public void Workers_restate_the_kinks_that_the_client_does()
    {
        AssertSameAsLocal([Alcc.Example("gauges.alc")]).Ending(0);
        AssertSameAsLocal([Path.Combine(Models.Root, "tests", "AlcLang.Tests", "Fixtures", "Version1", "kinked.dll")]).Ending(0);
    }

    [Fact]
    public void Workers_choose_the_origins_that_the_client_does() =>
        AssertSameAsLocal([Path.Combine(Models.Root, "tests", "AlcLang.Tests", "Fixtures", "Version1", "dated.alc")]).Ending(0);

    [Fact]
    public void A_sheet_reaches_the_workers_with_its_numbers_as_stored()
    {
        cluster.Tools.Write("load.xlsx", Xlsx.Of(("S", Xlsx.Cells(["load (ft)"], [1.234], [980]))));
        const string Fit = """model Fit; table t(load: m) = excel("load.xlsx"); shared y: m; subsystem S[k in 1..2] { minimize (y - t.load[k])^2; }""";

        AssertSameAsLocal([cluster.Tools.Write("fit.alc", Fit)]).Ending(0);
    }

    [Fact]
    public void A_client_cannot_lift_the_limits_of_a_worker()
    {
        string model = cluster.Tools.Write("large.alc", LargeModelTests.Text);

        var result = Alcc.Run("solve", model, "--set", LargeModelTests.Size, "--allow-large", "--cluster", cluster.Address);

        Assert.Contains("start each worker with --allow-large", result.Ending(3).Out);
    }

    [Fact]
    public void A_warm_start_reaches_the_workers()
    {
        string start = cluster.Tools.Write("start.json", Alcc.Run("solve", Alcc.Example("sellar.alc"), "--json").Out);

        AssertSameAsLocal([Alcc.Example("sellar.alc"), "--start", start]).Ending(0);
    }

    [FactNeeding("python3")]
    public void Calls_and_noise_come_back_from_the_workers()
    {
        var result = AssertSameAsLocal([new HeldSellar(cluster.Tools.Root, isHeld: false, digits: 6).Model, "--allow-extern", "--tolerance", "1e-8"]);

        Assert.True(result.Json.GetProperty("counts").GetProperty("externCalls").GetInt32() > 0);
        Assert.Contains("has noise of about", result.Out);
    }

    [FactNeeding("python3")]
    public void Killing_the_joined_worker_midway_still_ends_optimal_and_repeats_no_call_that_was_reported()
    {
        using var doomed = Server.Worker("--join", cluster.Address, "--subsystem", "Second", "--allow-extern", "--extern-folder", cluster.Tools.Root);
        doomed.AwaitReady();
        var sellar = new HeldSellar(cluster.Tools.Root);

        var result = sellar.SolveAndMidway(
            () =>
            {
                sellar.AwaitSavedCalls();
                doomed.Kill();

                // A new solve need not wait until the death is noticed.
                AssertSameAsLocal([Alcc.Example("sellar.alc")]).Ending(0);
            },
            "--cluster", cluster.Address, "--checkpoint", sellar.Checkpoint).Ending(0);

        Assert.Equal(HeldSellar.Optimum, result.Objective, 1e-5);
        Assert.Contains($"warning ALC0809: the worker {doomed.Address} was lost", result.Error);
        sellar.AssertSavedCallsWereNotRepeated();
        Assert.Equal(sellar.Solve().Parts("variables", "history"), result.Parts("variables", "history"));
    }

    [FactNeeding("python3")]
    public void A_subproblem_goes_on_from_its_own_iterate_when_its_worker_is_stopped_and_other_solves_run_meanwhile()
    {
        using var leaving = Server.Worker("--join", cluster.Joined.Address, "--subsystem", "First");
        leaving.AwaitReady();
        var sellar = new HeldSellar(cluster.Tools.Root);

        var result = sellar.SolveAndMidway(
            () =>
            {
                AssertSameAsLocal([Alcc.Example("sellar.alc")]).Ending(0);
                leaving.Terminate();
                Assert.Equal(0, leaving.AwaitExit());
            },
            "--cluster", cluster.Address).Ending(0);

        Assert.Contains("interrupted: freed SellarProcess", leaving.Printed);
        Assert.Equal(sellar.Solve().Parts("variables", "history"), result.Parts("variables", "history"));
    }

    [FactNeeding("python3")]
    public void Cancelling_ends_the_tool_on_the_worker()
    {
        var sellar = new HeldSellar(cluster.Tools.Root);
        using var client = new Server("dotnet", [Alcc.Assembly, .. sellar.Arguments("--cluster", cluster.Address)]);
        int tool = sellar.AwaitHold();

        client.Terminate();

        Assert.Equal(3, client.AwaitExit());
        Assert.Contains("\"cancelled\"", client.Printed);
        Assert.DoesNotMatch("\"objective\": ?null", client.Printed);
        Assert.True(ProcessTests.Ends(tool));
    }

    [FactNeeding("python3")]
    public void An_abandoned_solve_is_freed_and_resumes_from_its_checkpoint()
    {
        var sellar = new HeldSellar(cluster.Tools.Root);
        using var client = new Server("dotnet", [Alcc.Assembly, .. sellar.Arguments("--cluster", cluster.Address, "--checkpoint", sellar.Checkpoint)]);
        int tool = sellar.AwaitHold();
        sellar.AwaitSavedCalls();

        client.Kill();

        cluster.First.AwaitLine("abandoned: freed SellarProcess");
        Assert.True(ProcessTests.Ends(tool));
        sellar.Release();
        Assert.Equal(HeldSellar.Optimum, sellar.Solve("--cluster", cluster.Address, "--resume", sellar.Checkpoint).Ending(0).Objective, 1e-5);
        sellar.AssertSavedCallsWereNotRepeated();
    }

    [Theory]
    [InlineData("process(\"no-such-tool\")", "ALC0602")]
    [InlineData("process(\"../tool\")", "ALC0810")]
    [InlineData("dotnet(\"../Tool.dll\", \"Tool.Run\")", "ALC0810")]
    public void An_analysis_that_cannot_run_on_the_worker_is_reported_at_its_line(string tool, string code)
    {
        string model = cluster.Tools.Write("broken.alc", $"model Broken;\nextern f(x) -> (y) = {tool};\nsubsystem S {{ var x; minimize f(x).y; }}");

        var result = Alcc.Run("solve", model, "--allow-extern", "--json", "--cluster", cluster.Address).Ending(3);

        Assert.Equal("evaluation-error", result.Status);
        Assert.Contains($"broken.alc(2,8): error {code}: on the worker {cluster.First.Address}", result.Out);
    }

    [Fact]
    public void A_worker_does_not_start_on_a_port_that_is_taken() => Assert.Contains("ALC0804", Alcc.Run("worker", "--listen", cluster.Address).Ending(1).Error);

    private Alcc AssertSameAsLocal(string[] arguments)
    {
        var local = Alcc.Run(["solve", "--json", .. arguments]);
        var remote = Alcc.Run(["solve", "--json", "--cluster", cluster.Address, .. arguments]).Ending(local.ExitCode);
        Assert.Equal(local.WithoutTimes, remote.WithoutTimes);
        return remote;
    }
}
