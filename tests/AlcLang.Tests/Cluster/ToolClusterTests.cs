using System.Text.Json;
using AlcLang.Tests.Analyses;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

/// <summary>Two workers that both run tools: one for each subsystem of the <see cref="Team"/>.</summary>
public sealed class ToolWorkers : IDisposable
{
    public ToolWorkers()
    {
        First = Server.Worker("--allow-extern", "--extern-folder", Tools.Root, "--threads", "1");
        Second = Join("B");
    }

    internal ScratchFolder Tools { get; } = new();

    internal Server First { get; }

    internal Server Second { get; }

    internal string Address
    {
        get
        {
            First.AwaitReady();
            Second.AwaitReady();
            return First.Address;
        }
    }

    public void Dispose()
    {
        Second.Dispose();
        First.Dispose();
        Tools.Dispose();
    }

    internal Server Join(string subsystem) => Server.Worker(
        "--join", First.Address, "--subsystem", subsystem, "--allow-extern", "--extern-folder", Tools.Root);
}

public sealed class ToolClusterTests(ToolWorkers cluster) : IClassFixture<ToolWorkers>
{
    private static readonly string[] Design = ["objective", "variables", "expressions", "history"];

    private string[] Calls => File.Exists(cluster.Tools["calls"]) ? File.ReadAllLines(cluster.Tools["calls"]) : [];

    [TheoryNeeding("python3")]
    [InlineData("auto")]
    [InlineData("alternating")]
    [InlineData("inexact", "--coordination", "distributed", "--max-rounds", "600")]
    [InlineData("all-in-one")]
    public void Tools_on_workers_and_in_the_coupling_give_the_bits_of_the_local_solve(params string[] method)
    {
        var local = Solve(["--method", .. method]);

        var remote = Solve(["--cluster", cluster.Address, "--method", .. method]);

        Assert.Equal(local.WithoutTimes, remote.WithoutTimes);
        Assert.Equal(remote.ExternCalls, Calls.Length);
    }

    [FactNeeding("python3")]
    public void Sensitivities_call_each_tool_where_it_lives()
    {
        // The cap stops y at 2, where (y - 1)^2 + (y - 5)^2 falls by 4, and the load of y + shift rises by 13.
        string text = Team.Text
            .Replace("left(x, y).g <= 10", "left(x, y + shift).g <= cap")
            .Replace("shared y", "param shift = 0; param cap = 10; shared y");
        var local = Run(Write(text), "--sensitivities");

        var remote = Run(Write(text), "--sensitivities", "--cluster", cluster.Address);

        var sensitivities = remote.Json.GetProperty("sensitivities");
        Assert.Equal(4, sensitivities.GetProperty("shift").GetProperty("derivative").GetDouble(), 4e-3);
        Assert.Equal(-4.0 / 13, sensitivities.GetProperty("cap").GetProperty("derivative").GetDouble(), 1e-3);
        Assert.Equal(local.WithoutTimes, remote.WithoutTimes);
        Assert.Equal(remote.ExternCalls, Calls.Length);
    }

    [FactNeeding("python3")]
    public void The_budget_holds_over_all_workers_and_leaves_the_design_of_the_local_solve()
    {
        foreach (int budget in (int[])[0, 1, 2, 3, 4, 6, 8, 10, 17, 30])
        {
            var local = Solve("--max-calls", $"{budget}");

            var remote = Solve("--cluster", cluster.Address, "--max-calls", $"{budget}").Ending(3);

            Assert.Equal(("limit", budget, budget), (remote.Status, remote.ExternCalls, Calls.Length));
            Assert.Equal(local.Parts(Design), remote.Parts(Design));
        }
    }

    [FactNeeding("python3")]
    public void A_budget_that_ends_within_the_first_design_shows_no_let_of_the_tool_that_was_first()
    {
        var result = Solve("--max-calls", "1", "--threads", "1").Ending(3);

        Assert.Equal(JsonValueKind.Null, result.Json.GetProperty("expressions").GetProperty("A.cost").ValueKind);
    }

    [FactNeeding("python3")]
    public void A_worker_that_needs_more_than_its_share_is_asked_again_and_repeats_no_call()
    {
        // Only A has a tool, and near the end its differences need more than half of what is left.
        string model = Write("""
            model Lopsided;
            extern left(x, y) -> (f, g) = process("python3", "team.py", "left");
            shared y start 0.5;
            subsystem A { var x[1..4] start 1; minimize sum(left(k * x[k], y).f for k in 1..4); }
            subsystem B { minimize (y - 6)^2; }
            """);
        var local = Run(model).Ending(0);

        var remote = Run(model, "--cluster", cluster.Address, "--max-calls", $"{local.ExternCalls}").Ending(0);

        // 4 (y - 1)^2 + (y - 6)^2 is least at y = 2, and each cosh is 1.
        Assert.Equal(4 + 4 + 16, remote.Objective, 1e-6);
        Assert.Equal(local.Parts(Design), remote.Parts(Design));
        Assert.Equal((local.ExternCalls, local.ExternCalls), (remote.ExternCalls, Calls.Distinct().Count()));
    }

    [FactNeeding("python3")]
    public void Tools_that_only_lets_read_may_use_all_of_the_budget_on_one_worker()
    {
        string model = Write("""
            model Lets;
            extern left(x, y) -> (f, g) = process("python3", "team.py", "left");
            shared y;
            subsystem A { minimize (y - 1)^2; let near = left(y, 1).g; let far = left(y, 2).g; }
            subsystem B { minimize (y - 3)^2; }
            """);

        var remote = Run(model, "--cluster", cluster.Address, "--max-calls", "2").Ending(0);

        var lets = remote.Json.GetProperty("expressions");
        Assert.Equal([Team.Load(1), Team.Load(2)], lets.EnumerateObject().Select(let => let.Value.GetDouble()));
    }

    [FactNeeding("python3")]
    public void A_tool_that_dies_midway_leaves_the_best_design_so_far()
    {
        string dying = Before("assert sys.argv[1] != 'right' or open('calls').read().count('right') < 6");

        var remote = Run(Write(Team.Text, dying), "--cluster", cluster.Address).Ending(3);

        var variables = remote.Json.GetProperty("variables");
        var (a, b, y) = (Value("A.x"), Value("B.x"), Value("y"));
        Assert.Equal("evaluation-error", remote.Status);
        Assert.Equal(Team.Left(a, y) + Team.Right(b, y) + Team.Joint(a, b), remote.Objective, 1e-12);

        double Value(string name) => variables.GetProperty(name).GetDouble();
    }

    [TheoryNeeding("python3")]
    [InlineData(1)]
    [InlineData(2, "--extern-jobs", "2")]
    public void A_worker_runs_and_shows_as_many_calls_as_its_threads_or_the_jobs(int expected, params string[] jobs)
    {
        // Only the call at the start is fast.
        string slow = Before("time.sleep(0 if '1.0, \"y\": 0.5}' in line else 3)");
        string model = Write("""
            model Slow;
            extern left(x, y) -> (f, g) = process("python3", "team.py", "left");
            subsystem A { var x start 1; var y start 0.5; minimize left(x, y).f; }
            """, slow);

        var remote = Run(model, ["--cluster", cluster.Address, "--max-calls", "3", "--threads", "8", .. jobs]);

        Assert.Contains($"calls, {expected} under way", remote.Error);
        Assert.DoesNotContain($"calls, {expected + 1} under way", remote.Error);
    }

    [FactNeeding("python3")]
    public void Calls_that_a_lost_worker_never_reported_still_count_against_the_budget()
    {
        const int Budget = 24;
        using var doomed = cluster.Join("A");
        doomed.AwaitReady();

        // At its fifth call the tool kills its worker, whose last report is then some calls old.
        string fatal = Before(
            $"if sys.argv[1] == 'left' and open('calls').read().count('left') == 5: os.kill({doomed.Id}, 9)");
        string model = Write(Team.Text, fatal);

        var remote = Run(model, "--cluster", cluster.Address, "--max-calls", $"{Budget}", "--extern-jobs", "1");

        Assert.Contains($"{doomed.Address} was lost", remote.Error);
        Assert.Equal("limit", remote.Status);
        Assert.InRange(Calls.Length, 5, Budget);
    }

    /// <summary>The team's script, with a statement that runs before each answer.</summary>
    private static string Before(string statement) =>
        "import os, time\n" + Team.Script.Replace("    x, y =", $"    {statement}\n    x, y =");

    private string Write(string model, string script = Team.Script)
    {
        cluster.Tools.Write("team.py", script);
        return cluster.Tools.Write("team.alc", model);
    }

    [FactNeeding("awk")]
    public void A_batch_that_fails_at_some_designs_gives_the_result_of_the_local_solve()
    {
        cluster.Tools.Write("template", "X {{x:%.8e}}\n");
        cluster.Tools.Write("code.awk", """$2 > 2.5 { exit 1 } { printf "F = %.15e\n", exp($2 - 2) - $2 + 3 }""");
        string model = Write(BatchToolTests.Model);

        var remote = Run(model, "--cluster", cluster.Address);

        Assert.Equal(2, remote.Objective, 1e-6);
        Assert.NotEqual(0, remote.Value("counts", "failedCalls"));
        Assert.Equal(Run(model).WithoutTimes, remote.WithoutTimes);
    }

    [Theory]
    [InlineData("copy \"code.awk\"", "copy \"code.awk\" from \"../code.awk\"")]
    [InlineData("from \"template\"", "from \"..\\\\template\"")]
    [InlineData("\"-f\", \"code.awk\"", "\"-f\", \"../code.awk\"")]
    public void A_batch_keeps_to_the_workers_folder(string step, string straying) =>
        Assert.Contains("ALC0810", Run(Write(BatchToolTests.Model.Replace(step, straying)), "--cluster", cluster.Address).Ending(3).Message());

    private Alcc Solve(params string[] options) => Run(Write(Team.Text), options);

    private Alcc Run(string model, params string[] options)
    {
        File.Delete(cluster.Tools["calls"]);
        return Alcc.Run(["solve", model, "--allow-extern", "--json", .. options]);
    }
}
