using System.Net;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class MishapTests : IDisposable
{
    private const string Model = """
        model M;
        extern tool(x) -> (f) = python("tool.py", "f");
        subsystem Part {
          var x in [-10, 10] start -3;
          minimize tool(x).f;
        }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TheoryNeeding("python3")]
    [InlineData("print('<b>negative jacobian'); os._exit(9)", "exit code 9: <b>negative jacobian")]
    [InlineData("raise ValueError('<b>stall')", "ValueError: <b>stall")]
    [InlineData("print('<b>looping'); time.sleep(600)", "no answer within 5 s: <b>looping")]
    public void A_tool_that_fails_at_a_trial_is_stepped_round_and_listed(string failure, string reason)
    {
        WriteTool("x > 2.5", failure);

        var run = folder.Solve(Model, "--extern-timeout", "5", "--report", folder["report.html"]).Ending(0);

        // The least of exp(x - 2) - x + 3 is 2.
        Assert.Equal(2, run.Objective, 1e-6);
        var failures = run.Json.GetProperty("failures").EnumerateArray().ToList();
        Assert.Equal(failures.Count, run.Value("counts", "failedCalls"));
        Assert.All(failures, call => Assert.InRange(call.GetProperty("inputs").GetProperty("x").GetDouble(), 2.5, 10));
        Assert.Contains(reason, failures[0].GetProperty("reason").GetString());
        string page = File.ReadAllText(folder["report.html"]);
        Assert.DoesNotContain(reason, page);
        Assert.Contains(reason, WebUtility.HtmlDecode(page));
    }

    [TheoryNeeding("python3")]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(6)]
    public void A_tool_that_keeps_dying_ends_the_solve_with_its_words(int answers)
    {
        WriteTool($"os.path.getsize('calls') > {answers}", "print('licence expired'); os._exit(1)");

        var run = folder.Solve(Model).Ending(3);

        Assert.Equal("evaluation-error", run.Status);
        Assert.Contains("licence expired", run.Message());
        Assert.Equal(run.ExternCalls - answers, run.Value("counts", "failedCalls"));
    }

    [FactNeeding("python3")]
    public void A_solve_goes_on_from_its_checkpoint_once_the_tool_is_mended()
    {
        WriteTool("os.path.getsize('calls') > 4", "os._exit(1)");
        folder.Solve(Model, "--checkpoint", folder["state"]).Ending(3);
        WriteTool("False", "pass");

        Assert.Equal(2, folder.Solve(Model, "--resume", folder["state"]).Ending(0).Objective, 1e-6);
    }

    private void WriteTool(string condition, string failure) => folder.Write("tool.py", $"""
        import math, os, time
        def f(x):
            with open('calls', 'a') as calls:
                calls.write('.')
            if {condition}:
                {failure}
            return math.exp(x - 2) - x + 3
        """);
}
