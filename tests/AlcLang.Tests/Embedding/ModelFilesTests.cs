using AlcLang.Build;

namespace AlcLang.Tests.Embedding;

public class ModelFilesTests
{
    [Fact]
    public void Copies_keep_the_paths_that_the_model_uses()
    {
        using var project = new UserProject(
            ("models/m.alc", """
                model M;
                table near = csv("data\\near.csv");
                table far = csv("../../far.csv");
                table later = csv("missing.csv");
                extern f(x) -> (y) = process("python3", "-u", "tools/f.py");
                extern g(x) -> (y) = dotnet("lib/G.dll", "G.Run");
                """),
            ("models/data/near.csv", ""), ("../far.csv", ""), ("models/tools/f.py", ""), ("models/tools/helper.py", ""), ("models/tools/notes.txt", ""),
            ("models/lib/G.dll", ""), ("models/lib/G.deps.json", ""), ("models/lib/Other.dll", ""), ("models/mesh.dat", ""), ("elsewhere.dat", ""));
        ModelFiles.Write(project.Models.Files, project["manifest"]);
        var files = Assert.Single(ModelFiles.Read(project["manifest"]));

        const string home = "App.models/M/project/models";
        Assert.Equal(home, files.TargetFolder);
        Assert.Equal(
            [
                $"{home}/data/near.csv", "App.models/M/far.csv", $"{home}/tools/f.py", $"{home}/tools/helper.py",
                $"{home}/lib/G.dll", $"{home}/lib/G.deps.json", $"{home}/lib/Other.dll", $"{home}/mesh.dat",
            ],
            files.Copies([project["models/mesh.dat"], project["elsewhere.dat"]]).Select(copy => copy.Target.Replace('\\', '/')));
    }

    [Fact]
    public void A_batch_brings_its_templates_and_what_it_copies()
    {
        using var project = new UserProject(
            ("m.alc", """
                model M;
                extern f(x) -> (y) = python("f.py", "f");
                extern g(x) -> (y) = batch { copy "mesh"; write "deck" from "g.template"; run "./g"; read y from "stdout"; }
                """),
            ("f.py", ""), ("mesh/nodes", ""), ("g.template", ""), ("g", ""), ("deck", ""));

        var copies = Assert.Single(project.Models.Files).Copies([]).Select(copy => copy.Target.Replace('\\', '/')["App.models/M/".Length..]);

        Assert.Equal(["f.py", "g.template", "g", "mesh/nodes"], copies);
    }

    [Fact]
    public void A_program_comes_along_though_the_model_omits_its_extension()
    {
        using var project = new UserProject(
            ("m.alc", """model M; extern f(x) -> (y) = process("./aero"); extern g(x) -> (y) = dotnet("G.DLL", "G.Run");"""),
            ("aero.exe", ""), ("aero.cmd", ""), ("aero.f90", ""), ("G.DLL", ""), ("Other.dll", ""));

        var copies = Assert.Single(project.Models.Files).Copies([]).Select(copy => Path.GetFileName(copy.Target));

        Assert.Equal(["aero.exe", "aero.cmd", "G.DLL", "Other.dll"], copies);
    }

    [Fact]
    public void An_imported_file_is_a_class_only_if_it_is_a_model_and_brings_its_own_files()
    {
        using var project = new UserProject(
            ("m.alc", "model M; import \"teams/a.alc\"; import \"teams/b.alc\";"),
            ("teams/a.alc", "model A; table t = csv(\"t.csv\"); subsystem S { var x; maximize abs(x); }"),
            ("teams/b.alc", "param n = rows(t); extern g(x) -> (y) = batch { copy \"mesh\"; run \"g\"; read y from \"stdout\"; }"),
            ("teams/t.csv", ""), ("teams/mesh/nodes", ""));
        var models = project.Models;

        Assert.Equal("ALC0230", Assert.Single(models.Diagnostics).Code);
        Assert.Equal(["App.models/M", "App.models/A"], models.Files.Select(files => files.TargetFolder));
        Assert.Equal(
            ["teams/t.csv", "teams/b.alc", "teams/mesh/nodes"],
            models.Files[0].Copies([]).Select(copy => copy.Target.Replace('\\', '/')["App.models/M/".Length..]));
    }

    [Fact]
    public void The_manifest_notices_an_edit_to_an_imported_file()
    {
        using var project = new UserProject(("m.alc", "model M; import \"../part.alc\";"), ("../part.alc", "param n = 1;"));
        ModelFiles.Write(project.Models.Files, project["manifest"]);
        Assert.True(Assert.Single(ModelFiles.Read(project["manifest"])).ImportsAreUnchanged());

        File.WriteAllText(project["../part.alc"], "param n = 2;");

        Assert.False(Assert.Single(ModelFiles.Read(project["manifest"])).ImportsAreUnchanged());
    }

    [Fact]
    public void Every_file_has_its_diagnostics_and_then_nothing_is_written()
    {
        using var project = new UserProject(("a.alc", "model A;\nparam p = q;"), ("b.alc", "\0\0\0\0"), ("c.alc", "model C;"));
        var models = project.Models;
        Assert.Equal([(project["a.alc"], 2), (project["b.alc"], 0)], models.Diagnostics.Select(diagnostic => (diagnostic.Path, diagnostic.Location.Line)));
        Assert.Empty(models.Sources);
    }
}
