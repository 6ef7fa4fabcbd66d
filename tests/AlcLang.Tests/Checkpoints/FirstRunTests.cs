using AlcLang.Tests.Support;

namespace AlcLang.Tests.Checkpoints;

/// <summary>A checkpoint to resume that does not exist yet.</summary>
public sealed class FirstRunTests : IDisposable
{
    private const string Text = "model M; param p = 3; shared y; subsystem A { minimize (y - 1)^4; } subsystem B { minimize (y - p)^4; }";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void One_command_line_starts_a_solve_and_goes_on_with_it()
    {
        var first = Run("solve", "--max-rounds", "3").Ending(3);
        var second = Run("solve").Ending(0);

        // The optimum is halfway, at a distance of 1 from both.
        Assert.Equal(2, second.Objective, 1e-5);
        Assert.True(Solves(second) < Solves(Alcc.Run("solve", folder["m.alc"], "--json")));
        Assert.Equal("limit", first.Status);

        static int Solves(Alcc run) => run.Json.GetProperty("counts").GetProperty("subproblemSolves").GetInt32();
    }

    [Fact]
    public void A_sweep_starts_afresh_too()
    {
        var points = Run("sweep", "--over", "p=3,5").Ending(0).Json.GetProperty("points").EnumerateArray();

        Assert.Equal([2, 32], points.Select(point => Math.Round(point.GetProperty("objective").GetDouble(), 3)));
        Assert.True(File.Exists(folder["state"]));
    }

    [Fact]
    public void A_file_that_is_there_must_be_a_checkpoint_and_is_kept()
    {
        folder.Write("state", "notes");

        Assert.Contains("ALC0770", Run("solve").Ending(1).Error);
        Assert.Equal("notes", File.ReadAllText(folder["state"]));
    }

    [Fact]
    public void No_other_output_may_take_its_name() => Assert.Contains("would overwrite", Run("solve", "--csv", folder["state"]).Ending(2).Error);

    [Theory]
    [InlineData(null)]
    [InlineData("other")]
    public void A_missing_file_that_will_not_be_written_is_an_error(string written)
    {
        var options = new SolveOptions { Resume = folder["state"], Checkpoint = written is null ? null : folder[written] };

        Assert.Equal("ALC0501", Assert.Throws<ModelException>(() => Models.Bind(Text).Solve(options)).Diagnostics[0].Code);
    }

    private Alcc Run(string command, params string[] options) => Alcc.Run(
        [command, folder.Write("m.alc", Text), "--json", "--quiet", "--checkpoint", folder["state"], "--resume", folder["./state"], .. options]);
}
