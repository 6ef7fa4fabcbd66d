using System.Text.RegularExpressions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Docs;

public sealed class ManualTests : IDisposable
{
    // Workers listen on fixed ports, so the cluster's own tests stand in for these.
    private const string NeedsCluster = "^worker |--cluster ";

    // The manual shows that this load is too great for the beams.
    private const string Infeasible = "solve beams.alc --set load=4000";

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> PagesWithModels => [.. Page.Names.Where(name => new Page(name).WholeModels.Any())];

    public static TheoryData<string> PagesWithCommands => [.. Page.Names.Where(name => CommandsOf(new Page(name)).Any())];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithModels))]
    public void The_models_solve_without_diagnostics(string name)
    {
        var page = new Page(name);
        Save(page.Tables);
        Assert.All(page.WholeModels, model => Assert.Empty(Alcc.Run("solve", folder.Write(model.File, model.Text), "--quiet").Ending(0).Error));
    }

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void The_commands_run_in_order(string name)
    {
        var page = new Page(name);
        Save([.. page.WholeModels, .. page.Tables]);
        CopyExamples("examples");

        // What the manual assumes of its reader: a model, and a folder of them.
        CopyExamples("models");
        File.Copy(Alcc.Example("simple-wing.alc"), folder["wing.alc"]);

        foreach (string command in CommandsOf(page))
        {
            string[] sides = command.Split(" > ");
            var run = Alcc.RunAsProcess(folder, sides[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)).Ending(command == Infeasible ? 3 : 0);
            if (sides is [_, var file])
                folder.Write(file, run.Out);
        }
    }

    private static IEnumerable<string> CommandsOf(Page page) => page.Commands.Where(command => !Regex.IsMatch(command, NeedsCluster));

    private void Save(IEnumerable<(string File, string Text)> files)
    {
        foreach (var (file, text) in files)
            folder.Write(file, text);
    }

    private void CopyExamples(string target)
    {
        foreach (string part in new[] { "", "grid", "aircraft" })
        {
            var depth = part == "" ? SearchOption.TopDirectoryOnly : SearchOption.AllDirectories;
            foreach (string path in Directory.GetFiles(Alcc.Example(part), "*", depth))
                folder.Write(Path.Combine(target, Path.GetRelativePath(Alcc.Example(""), path)), File.ReadAllText(path));
        }
    }
}
