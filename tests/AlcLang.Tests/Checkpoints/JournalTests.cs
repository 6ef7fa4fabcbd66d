using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Checkpoints;

public sealed class JournalTests : IDisposable
{
    private const string Model = "var n integer in [0, 3]; var x in [-2, 2]; let e = n + x; minimize (n - 1.4)^2 + (x - 1)^2; constraint x <= n;";

    private readonly ScratchFolder folder = new();

    private string Path => folder["study.checkpoint"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Fuzzed_findings_are_resumed_or_refused()
    {
        var checkpoint = Saved();
        byte[][] findings = checkpoint.State.Findings;
        int run = 0;

        Mutations.InPlace(findings, 100, finding =>
        {
            byte[][] damaged = [.. findings];
            damaged[run++ % findings.Length] = finding;
            CheckpointFile.Write(Path, checkpoint with { State = checkpoint.State with { Findings = damaged } });
            Solve(new() { Resume = Path });
        });
    }

    [Fact]
    public void Findings_without_their_values_are_solved_again()
    {
        var checkpoint = Saved();
        CheckpointFile.Write(Path, checkpoint with { State = checkpoint.State with { Findings = [.. checkpoint.State.Findings.Select(WithoutValues)] } });

        Assert.Equal(0.4 * 0.4, Solve(new() { Resume = Path }).Optimal().Objective, 1e-5);
    }

    // The values follow a key, a status, a message and three numbers.
    private static byte[] WithoutValues(byte[] finding)
    {
        using var reader = new BinaryReader(new MemoryStream(finding));
        _ = (reader.ReadString(), reader.ReadInt32(), reader.ReadString(), reader.ReadBytes(3 * sizeof(double)));
        int start = (int)reader.BaseStream.Position;
        reader.ReadNumbers();
        return [.. finding[..start], .. BitConverter.GetBytes(0), .. finding[(int)reader.BaseStream.Position..]];
    }

    private static SolveResult Solve(SolveOptions options) =>
        Solves.Solve($"subsystem S {{ {Model} }}", options with { Starts = 2, Threads = 1 });

    private Checkpoint Saved()
    {
        Solve(new() { Checkpoint = Path }).Optimal();
        return CheckpointFile.Read(Path);
    }
}
