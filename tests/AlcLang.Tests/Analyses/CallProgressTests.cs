using System.Collections.Concurrent;
using AlcLang.Report;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class CallProgressTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Alternating)]
    [InlineData(SolveMethod.AllInOne)]
    public void Reports_come_while_the_very_first_call_hangs_and_end_with_the_result(SolveMethod method)
    {
        var heard = new ConcurrentQueue<CallProgress>();
        var team = new Team { DuringCall = () => SpinWait.SpinUntil(() => heard.Count(IsOfFirstCall) >= 2, Patience) };
        var listener = new Listener<CallProgress>(heard.Enqueue);

        var result = team.Solve(new() { Method = method, ExternJobs = 1, CallProgress = listener });

        Assert.InRange(heard.Count(IsOfFirstCall), 2, int.MaxValue);
        Assert.Equal((team.Calls.Count, 0), (heard.Last().Calls, heard.Last().UnderWay));
        Assert.Equal(Team.Optimum, heard.Last().Objective, 1e-4);
        Assert.InRange(heard.Last().Violation, 0, result.Tolerance);

        static bool IsOfFirstCall(CallProgress progress) =>
            progress == new CallProgress(1, 1, double.NaN, double.NaN, double.NaN);
    }

    [Fact]
    public void The_objective_is_in_the_models_sense_and_the_time_is_that_of_one_call()
    {
        const double Sleep = 0.05;
        static double Hill(double x)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Sleep));
            return 8 - Math.Cosh(x - 1);
        }

        const string Text = """model M; extern f(x) -> (y) = process("f"); subsystem S { var x; maximize f(x).y; }""";
        var tools = new Dictionary<string, Delegate> { ["f"] = Hill };
        var model = Models.Define(Text).Bind(new BindSettings { Analyses = new() { Delegates = tools } });
        CallProgress last = null;
        var listener = new Listener<CallProgress>(progress => last = progress);

        var result = model.Solve(new() { ExternJobs = 1, CallProgress = listener });

        Assert.Equal(7, last.Objective, 1e-6);
        Assert.InRange(last.SecondsPerCall, 0.9 * Sleep, result.Seconds.Solve / last.Calls);
    }

    [Fact]
    public void What_a_listener_throws_on_the_timer_ends_the_solve_and_not_the_process()
    {
        using var thrown = new ManualResetEventSlim();
        var team = new Team { DuringCall = () => thrown.Wait(Patience) };
        var listener = new Listener<CallProgress>(_ =>
        {
            if (thrown.IsSet)
                return;
            thrown.Set();
            throw new InvalidDataException();
        });

        Assert.Throws<InvalidDataException>(() => team.Solve(new() { CallProgress = listener }));
    }

    [FactNeeding("python3")]
    public void A_log_shows_a_call_that_hangs_and_then_the_trials()
    {
        using var folder = new ScratchFolder();
        folder.Write("tool.py", """
            import json, sys, time
            time.sleep(3)
            for line in sys.stdin:
                print(json.dumps({"outputs": {"y": (json.loads(line)["inputs"]["x"] - 2) ** 2}}), flush=True)
            """);
        string model = folder.Write("m.alc", """
            model M;
            extern f(x) -> (y) = process("python3", "tool.py");
            subsystem S { var x start 5; minimize f(x).y; }
            """);
        string[] solve = ["solve", model, "--allow-extern", "--extern-jobs", "1"];

        var run = Alcc.Run([.. solve, "--json"]).Ending(0);

        Assert.StartsWith("... 1 call, 1 under way  no design yet", run.Error);
        Assert.Matches(@"trial +calls +objective +violation +stationarity\n +1 +2 +9 +0 +-\n", run.Error);
        Assert.Equal(0, run.Objective, 1e-8);
        Assert.DoesNotContain("under way", Alcc.Run([.. solve, "--quiet"]).Ending(0).Out);
    }

    [Fact]
    public void The_report_plots_trials_and_no_weights()
    {
        string page = new Team().Solve().ToReportHtml();

        Assert.Contains("<b>Violation</b>", page);
        Assert.DoesNotMatch("<b>(Weight|Inconsistency)</b>|No values", page);
    }
}
