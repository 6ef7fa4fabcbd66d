using AlcLang.Compiler;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Analyses;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Checkpoints;

/// <summary>Checkpoints that cannot be rewritten, since a folder has taken their place.</summary>
public sealed class RewriteTests : IDisposable
{
    private const string Text = """
        model M; param cap = 5; extern tool(a) -> (f) = process("sh", "tool.sh");
        subsystem S { var a in [0, 9] start 1; minimize (tool(a) - 3)^2; constraint a <= cap; }
        """;

    private static readonly AlcModel Model = ModelCompiler.Compile(Text);

    private readonly ScratchFolder folder = new();
    private int calls;

    private string Path => folder["run.checkpoint"];

    private SolveOptions Options => new() { Checkpoint = Path, Threads = 1 };

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void A_solve_goes_on_and_says_once_that_it_is_unsaved(int? starts)
    {
        var result = Blocking().Solve(Options with { Starts = starts }).Optimal();

        Assert.Equal(3, result.Variables["S.a"], 1e-4);
        Assert.Equal([("ALC0776", false), ("ALC0777", false)], result.Warnings.Select(warning => (warning.Code, warning.IsError)));
    }

    [Fact]
    public void A_file_that_comes_free_catches_up()
    {
        var result = Blocking().Solve(Options with { Warn = _ => Directory.Delete(Path) }).Optimal();

        Assert.Equal("ALC0776", Assert.Single(result.Warnings).Code);
        Assert.Equal(calls, CheckpointFile.Read(Path).Records.Count);
    }

    [Fact]
    public void A_sweep_goes_on_too()
    {
        var sweep = Blocking().Sweep([new SweepAxis("cap", [2, 4])], Options);

        Assert.Equal([2, 3], sweep.Points.Select(point => Math.Round(point.Variables["S.a"], 3)));
        Assert.Equal(["ALC0776", "ALC0777"], sweep.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void A_file_that_cannot_be_written_at_all_is_refused_before_any_call()
    {
        Directory.CreateDirectory(Path);

        Assert.Equal("ALC0505", Assert.Throws<ModelException>(() => Blocking().Solve(Options)).Diagnostics[0].Code);
        Assert.Equal(0, calls);
    }

    [FactNeeding("sh")]
    public void The_command_warns_and_gives_its_result()
    {
        folder.Write("tool.sh", """
            rm run.checkpoint && mkdir run.checkpoint
            while read -r line; do a=${line##* }; echo "{\"outputs\": {\"f\": $a"; done
            """);

        var run = folder.Solve(Text, "--checkpoint", Path, "--threads", "1").Ending(0);

        Assert.Equal(3, run.Value("variables", "S.a"), 1e-4);
        Assert.Contains($"{Path}: warning ALC0777", run.Error);
    }

    private AlcModel Blocking() => Model.Clone().SetExtern("tool", (double a) =>
    {
        if (calls++ == 0)
        {
            File.Delete(Path);
            Directory.CreateDirectory(Path);
        }

        // A call of this length is always saved.
        Thread.Sleep(calls == 1 ? 15 : 0);
        return a;
    });
}
