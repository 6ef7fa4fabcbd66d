using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class CheckAndExportTests : IDisposable
{
    private const string WithExtern = """
        model Outside;
        extern tool(x) -> (f) = process("no-such-program", "tool.py");
        subsystem A { var x; minimize tool(x).f + x^2; }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Check_prints_every_error_and_nothing_on_standard_output()
    {
        string model = folder.Write("m.alc", "model M;\nsubsystem A { var x; minimize xx; }\nsubsystem B { minimize zz; }");
        var run = Alcc.Run("check", model).Ending(1);

        Assert.Contains($"{model}(2,31): error", run.Error);
        Assert.Contains($"{model}(3,24): error", run.Error);
        Assert.Empty(run.Out);
    }

    [Fact]
    public void Derivatives_of_an_analysis_are_checked_only_with_leave()
    {
        string model = folder.Write("m.alc", WithExtern);

        Assert.Contains("analyses run only with --allow-extern", Alcc.Run("check", model, "--derivatives").Ending(0).Out);
        Assert.Contains("no-such-program", Alcc.Run("check", model, "--derivatives", "--allow-extern").Ending(1).Error);
    }

    [Fact]
    public void Export_writes_the_problem_and_its_names()
    {
        Alcc.Run("export", Alcc.Example("sellar.alc"), "-o", folder["s.nl"]).Ending(0);

        Assert.StartsWith(" 5 4 1 ", File.ReadAllLines(folder["s.nl"])[1]);
        Assert.Equal(["First.x", "y1", "y2", "z1", "z2"], File.ReadAllLines(folder["s.col"]).Order(StringComparer.Ordinal));
        Assert.Contains("Second.most", File.ReadAllLines(folder["s.row"]));
    }

    [Fact]
    public void Check_and_export_show_a_model_with_kinks_as_written()
    {
        Alcc.Run("export", Alcc.Example("gauges.alc"), "-o", folder["g.nl"]).Ending(0);

        Assert.StartsWith(" 4 3 1 ", File.ReadAllLines(folder["g.nl"])[1]);
        Assert.Contains("4 variables, 3 constraints", Alcc.Run("check", Alcc.Example("gauges.alc"), "--derivatives").Ending(0).Out);
    }

    [Fact]
    public void An_export_that_fails_leaves_the_old_file_and_makes_no_other()
    {
        Alcc.Run("export", folder.Write("m.alc", WithExtern), "-o", folder.Write("m.nl", "old")).Ending(1);

        Assert.Equal("old", File.ReadAllText(folder["m.nl"]));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    [Fact]
    public void The_script_of_an_analysis_is_an_input_too() =>
        Assert.Contains("the extern 'tool'", Alcc.Run("export", folder.Write("m.alc", WithExtern), "-o", folder.Write("tool.py", "")).Ending(2).Error);
}
