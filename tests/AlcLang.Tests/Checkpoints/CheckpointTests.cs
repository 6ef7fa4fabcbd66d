using System.Diagnostics;
using System.Security.Cryptography;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Path => folder["run.checkpoint"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("three-beams", SolveMethod.Auto)]
    [InlineData("oscillator", SolveMethod.Auto)]
    [InlineData("figure-7", SolveMethod.Inexact)]
    public void A_resumed_solve_goes_on_to_the_same_answer(string name, SolveMethod method)
    {
        var options = new SolveOptions { Method = method };
        var whole = Solves.Example(name).Solve(options).Optimal();
        Solves.Example(name).Solve(options with { Checkpoint = Path, MaxRounds = whole.Counts.Rounds * 2 / 3 }).Ending(SolveStatus.Limit);
        var resumed = Solves.Example(name).Solve(options with { Checkpoint = Path, Resume = Path }).Optimal();

        Assert.Equal(whole.Objective, resumed.Objective, 1e-6 * whole.Objective);
        Assert.Equal(whole.History[0], resumed.History[0]);
        Assert.InRange(resumed.Counts.SubproblemSolves, 1, whole.Counts.SubproblemSolves * 2 / 3);
    }

    [Fact]
    public void A_solve_that_has_started_afresh_resumes_with_its_new_scales()
    {
        const string Model = "shared e in [0, inf] start 1; subsystem A { minimize 4e11 / e; } subsystem B { minimize e / 1e11; }";
        var whole = Solves.Solve(Model).Optimal();
        Solves.Solve(Model, new() { Checkpoint = Path, MaxRounds = whole.Counts.Rounds - 4 }).Ending(SolveStatus.Limit);
        var resumed = Solves.Solve(Model, new() { Resume = Path }).Optimal();

        Assert.NotEmpty(CheckpointFile.Read(Path).State.FreshStart);
        Assert.Equal(4, resumed.Objective, 1e-6);
        Assert.InRange(resumed.Counts.SubproblemSolves, 1, 20);
    }

    [TheoryNeeding("python3")]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(10)]
    public void A_solve_killed_outright_does_not_pay_again_for_its_analyses(int fatalCall)
    {
        // The tool logs each call, and kills the solver with SIGKILL at one of them.
        string model = folder.Write("m.alc", File.ReadAllText(Alcc.Example("analyses/sellar-process.alc")));
        folder.Write("discipline.py", $$"""
            import json, math, os, signal, sys, time
            for line in sys.stdin:
                with open("calls", "a") as log:
                    log.write(line)
                if len(open("calls").readlines()) == {{fatalCall}}:
                    os.kill(int(open("solver").read()), signal.SIGKILL)
                    break
                time.sleep(0.02)
                z1, z2, y1 = json.loads(line)["inputs"].values()
                print(json.dumps({"error": "diverged"} if y1 < 0.5 else {"outputs": {"y2": math.sqrt(y1) + z1 + z2} }), flush=True)
            """);
        string[] solve =
            ["solve", model, "--allow-extern", "--extern-jobs", "1", "--json", "--quiet", "--checkpoint", Path];
        using (var killed = Process.Start(new ProcessStartInfo("dotnet", [Alcc.Assembly, .. solve]) { RedirectStandardOutput = true }))
        {
            folder.Write("solver", $"{killed.Id}");
            killed.WaitForExit();
            Assert.Equal(128 + 9, killed.ExitCode);
        }

        var resumed = Alcc.Run([.. solve, "--resume", Path]).Ending(0);
        var calls = File.ReadAllLines(folder["calls"]).ToList();
        var whole = Alcc.Run(solve).Ending(0);

        // Only the fatal call, which had no answer, is made twice.
        calls.RemoveAt(fatalCall - 1);
        Assert.Equal(File.ReadAllLines(folder["calls"])[(calls.Count + 1)..], calls);
        Assert.Equal(3.18339, resumed.Objective, 2e-5);
        Assert.Equal(whole.Parts("variables", "history"), resumed.Parts("variables", "history"));
    }

    [Fact]
    public void Another_model_other_data_or_another_method_is_refused_by_name()
    {
        Solves.Example("cantilever", ("n", "5")).Solve(new() { Checkpoint = Path });
        string Refusal(Runtime.Model.BoundModel model, SolveMethod method = SolveMethod.Auto) =>
            Assert.Throws<ModelException>(() => model.Solve(new() { Resume = Path, Method = method })).Message;

        Assert.Contains("'Cantilever', not to 'Sellar'", Refusal(Solves.Example("sellar")), StringComparison.Ordinal);
        Assert.Contains("param n", Refusal(Solves.Example("cantilever", ("n", "6"))), StringComparison.Ordinal);
        Assert.Contains("--method auto", Refusal(Solves.Example("cantilever", ("n", "5")), SolveMethod.Exact), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_is_cut_short_foreign_or_newer_is_refused()
    {
        byte[] bytes = Saved(), newer = [.. bytes];
        newer[Array.IndexOf(bytes, (byte)'\n') + 1]++;
        static string Code(byte[] content) => Assert.Throws<ModelException>(() => CheckpointFile.Read(content, "f")).Diagnostics[0].Code;

        Assert.All(Enumerable.Range(0, bytes.Length), length => Assert.Equal("ALC0771", Code(bytes[..length])));
        Assert.Equal("ALC0770", Code("{\"status\": \"optimal\"}"u8.ToArray()));
        Assert.Equal("ALC0772", Code(newer));
    }

    [Fact]
    public void Fuzzed_checkpoints_are_read_or_refused() => Mutations.Run([Saved()[..^SHA256.HashSizeInBytes]], 3000, content =>
    {
        // With a fresh checksum, the damage reaches the reader of the fields.
        CheckpointFile.Read([.. content, .. SHA256.HashData(content)], "f");
    });

    private byte[] Saved()
    {
        Solves.Example("sellar").Solve(new() { Checkpoint = Path, MaxRounds = 5 });
        return File.ReadAllBytes(Path);
    }
}
