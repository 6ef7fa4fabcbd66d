using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class SeveralFilesTests : IDisposable
{
    private const string Part = "table t = csv(\"t.csv\");\nsubsystem A { var x; minimize (x - y)^2 + (x - t.v[1])^2; }";

    private readonly ScratchFolder folder = new();
    private readonly string model;

    public SeveralFilesTests()
    {
        folder.Write("teams/t.csv", "v\n3\n");
        folder.Write("teams/a.alc", Part);
        model = folder.Write("m.alc", "model M; shared y; import \"teams/a.alc\"; subsystem B { minimize y^2; }");
    }

    public void Dispose() => folder.Dispose();

    // The least of (x - y)^2 + (x - 3)^2 + y^2 is 3, at x = 2 and y = 1.
    [Fact]
    public void An_assembly_needs_no_source_and_finds_a_teams_table()
    {
        Alcc.Run("build", model, "-o", folder["out/m.dll"]).Ending(0);
        File.Delete(folder["teams/a.alc"]);

        Assert.Equal(3, Alcc.Run("solve", folder["out/m.dll"], "--json").Ending(0).Objective, 1e-6);
    }

    [Fact]
    public void A_checkpoint_names_the_imported_file_that_changed()
    {
        Alcc.Run("solve", model, "--method", "exact", "--max-rounds", "5", "--checkpoint", folder["state"]);
        folder.Write("teams/a.alc", Part.Replace("(x - y)", "(x + y)"));

        Assert.Contains("a different file teams/a.alc", Alcc.Run("solve", model, "--method", "exact", "--resume", folder["state"]).Ending(1).Error);
    }

    [Fact]
    public void No_output_overwrites_an_imported_file() =>
        Assert.Contains("imported by the model", Alcc.Run("export", model, "-o", folder["teams/a.alc"]).Ending(2).Error);
}
