using AlcLang.Compiler;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Compiler;

public sealed class ImportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_is_read_once_by_whatever_path_and_its_model_line_is_passed_over()
    {
        Write("shared.alc", "model Alone;\nshared y start 3;");
        Write("teams/a.alc", "import \"../shared.alc\";\nsubsystem A { minimize (y - 1)^2; }");
        Write("teams/b.alc", "import \"..\\\\teams\\\\..\\\\shared.alc\"; import \"./a.alc\";\nsubsystem B { minimize (y - 2)^2; }");
        var compilation = Compile("import \"teams/a.alc\"; import \"teams/b.alc\"; import \"shared.alc\";");

        Assert.Equal(["", "teams/a.alc", "shared.alc", "teams/b.alc"], compilation.Files.Select(file => file.Name));
        Assert.Equal("M", compilation.Model.Name);
        Assert.Equal(0.5, Bind(compilation).Solve().Optimal().Objective, 1e-7);
    }

    [Fact]
    public void A_link_to_a_file_is_that_file()
    {
        if (OperatingSystem.IsWindows())
            return;
        Write("common/shared.alc", "shared y;");
        Directory.CreateSymbolicLink(folder["alias"], "common");
        File.CreateSymbolicLink(folder["link.alc"], "alias/shared.alc");
        var compilation = Compile("import \"common/shared.alc\"; import \"alias/shared.alc\"; import \"link.alc\";");
        Assert.Equal((0, 2), (compilation.Diagnostics.Count, compilation.Files.Count));
    }

    [Fact]
    public void Faults_of_syntax_meaning_and_data_lie_in_their_own_files()
    {
        Write("a.alc", "param n = 2;\nparam w[1..n] = [1, 2]\nlet v = nn;");
        Assert.Equal(
            [("a.alc", "ALC0102", 2, 23), ("a.alc", "ALC0203", 3, 9), ("m.alc", "ALC0205", 3, 7)],
            Compile("import \"a.alc\";\nparam n = 3;").Diagnostics.Select(Place));

        Write("a.alc", "param w[1..2] = [1, 2];\nlet v = w[3];");
        var fault = Assert.Single(Assert.Throws<ModelException>(() => Bind(Compile("\n\nimport \"a.alc\";"))).Diagnostics);
        Assert.Equal(("a.alc", "ALC0301", 2, 9), Place(fault));
        Assert.Contains("  let v = w[3];\n          ^", fault.ToString());
    }

    [Fact]
    public void A_message_names_the_other_file()
    {
        Write("a.alc", "\nparam n = 2;");
        Assert.EndsWith($"line 2 of {folder["a.alc"]}", Assert.Single(Compile("import \"a.alc\";\nparam n = 3;").Diagnostics).Message);
    }

    [Fact]
    public void An_undefined_start_is_quoted_from_its_own_file()
    {
        Write("a.alc", "subsystem A {\n  var x in [-2, -1];\n  minimize sqrt(x);\n}");
        Assert.Contains($"{folder["a.alc"]}(3): `minimize sqrt(x);`", Bind(Compile("import \"a.alc\";")).Solve().Message);
    }

    [Fact]
    public void A_function_sees_what_was_declared_before_it_in_any_file()
    {
        Write("before.alc", "param k = 3;");
        Write("functions.alc", "function area(r) = k * pi * r;");
        var model = Bind(Compile("""
            import "before.alc";
            function twice(r) = 2 * k * r;
            import "functions.alc";
            param pi = 100;
            shared y start 1;
            let both = area(y) + twice(y);
            """));
        Assert.Equal(3 * Math.PI + 6, model.Lets()["both"], 1e-12);
    }

    [Fact]
    public void A_cycle_lists_its_files()
    {
        Write("a.alc", "import \"b.alc\";");
        Write("b.alc", "import \"m.alc\";");
        var fault = Assert.Single(Compile("import \"a.alc\";").Diagnostics);
        Assert.Equal(("b.alc", "ALC0116", 1, 8), Place(fault));
        Assert.EndsWith($"{folder["m.alc"]} imports {folder["a.alc"]} imports {folder["b.alc"]} imports {folder["m.alc"]}", fault.Message);
    }

    [Theory]
    [InlineData("import \"wnig.alc\"; let v = span;", "ALC0115", "wing.alc'?")]
    [InlineData("import \"\";", "ALC0114", "teams/wing.alc")]
    [InlineData("import wing;", "ALC0101", "teams/wing.alc")]
    [InlineData("subsystem A { import \"wing.alc\"; }", "ALC0202", "top level")]
    [InlineData("let v = span; import \"wing.alc\";", "ALC0204", "imports")]
    public void A_faulty_import_is_one_error(string statements, string code, string cure)
    {
        Write("wing.alc", "param span = 9;");
        var fault = Assert.Single(Compile(statements).Diagnostics);
        Assert.Equal(code, fault.Code);
        Assert.Contains(cure, fault.Cure);
    }

    [Fact]
    public void Files_and_characters_are_limited_together()
    {
        var main = new SourceText("m.alc", "model M; import \"x\";");
        int count = 0;
        var endless = Compilation.Of(main, path => new SourceText(path, $"import \"{++count}\";"));
        Assert.Equal(("ALC0117", Limits.Files), (Assert.Single(endless.Diagnostics).Code, endless.Files.Count));

        var large = Compilation.Of(main, path => new SourceText(path, $"import \"{++count}\";{new string(' ', Limits.Characters / 3)}"));
        Assert.Contains("characters", Assert.Single(large.Diagnostics).Message);
    }

    [Fact]
    public void A_path_past_the_limit_is_refused_unsought()
    {
        string path = string.Concat(Enumerable.Repeat("a/", ImportPaths.Longest / 2)) + "a";

        var refusal = Assert.Single(Compile($"import \"{path}\";").Diagnostics);

        Assert.Equal(("ALC0114", 2), (refusal.Code, refusal.Location.Line));
        Assert.Contains("limit of 4,096 characters", refusal.Message);
    }

    [Fact]
    public void Fuzzed_imports_are_joined_or_refused()
    {
        // The texts of these files, parted by bars.
        string[] names = ["m.alc", "a", "t/b", "t/c"];
        string[] seeds =
        [
            "model M; import \"a\"; import \"t/b\"; let e = y + n;|model A; shared y;|import \"../a\"; import \"c\";|param n = 1; // end",
            "model M; unit u;\nimport \"t\\\\c\";|/* a */ param p: u = 1;|import \"./../a\";|import \"b\";\nsubsystem S { minimize p; }",
        ];
        string[] words = ["import \"a\";", "import \"m.alc\";", "import \"t/c\";", "import", "../", "/", "\\\\", "\n\0", "\0", "\f", "/*", "model N;", ":"];

        Mutations.OfText(seeds, words, 300, text =>
        {
            var files = names.Zip(text.Split('|'), (name, part) => new SourceText(Path.GetFullPath(folder[name]), part)).ToList();
            var compilation = Compilation.Of(files[0], path => files.Find(file => file.Path == path) ?? throw new ModelException(FileErrors.Missing(path, null)));
            var source = compilation.GenerateSource();

            // A worker has only the joined text, and must make the same of it.
            var restored = Compilation.Of(compilation.Syntax.Source, ModelDefinition.CurrentContractVersion);
            Assert.False(restored.HasErrors);
            Assert.Equal(source, restored.GenerateSource());
        });
    }

    [Fact]
    public void A_comment_silences_nothing_in_the_next_file()
    {
        Write("a.alc", "subsystem A { var x; maximize abs(x); }");
        Assert.Equal("ALC0230", Assert.Single(Compile("import \"a.alc\";\n// allow ALC0230").Diagnostics).Code);
    }

    [Fact]
    public void A_table_is_beside_the_file_that_names_it()
    {
        Write("loads.csv", "load\n1\n");
        Write("teams/loads.csv", "load\n7\n");
        Write("teams/a.alc", "table own = csv(\"loads.csv\"); table common = csv(\"../loads.csv\");");
        var model = Bind(Compile("import \"teams/a.alc\"; let both = 10 * own.load[1] + common.load[1];"));
        Assert.Equal(71, model.Lets()["both"]);
    }

    [FactNeeding("python3")]
    public void A_tool_is_beside_the_file_that_names_it_and_starts_there()
    {
        Write("teams/gain.txt", "5");
        Write("teams/tool.py", "def run(x):\n    return float(open('gain.txt').read()) * x\n");
        Write("teams/a.alc", "extern tool(x) -> (y) = python(\"tool.py\", \"run\");");
        var compilation = Compile("import \"teams/a.alc\"; shared x start 2; let y = tool(x);");
        var model = Bind(compilation);
        using (model.Analyses)
            Assert.Equal(10, model.Analyses.Analyses[0].Call([2], -1).Outputs[0]);
        Assert.Contains("teams/tool.py", compilation.Model.Statements.OfType<ExternDefinition>().Single().Paths);
    }

    [Fact]
    public void The_compiled_text_holds_every_file()
    {
        Write("shared.alc", "shared y start 3;");
        Write("a.alc", "import \"shared.alc\"; let v = 2 * y;");
        var compilation = Compile("import \"a.alc\"; import \"shared.alc\";");
        var before = Bind(compilation);

        Write("shared.alc", "shared y start 4;");
        Assert.Equal(["file shared.alc"], Bind(Compile("import \"a.alc\"; import \"shared.alc\";")).Fingerprint.Differences(before.Fingerprint));

        var restored = Compilation.Of(new SourceText("elsewhere.alc", before.Source.Text), before.ContractVersion);
        Assert.Equal(compilation.EmitAssembly(), restored.EmitAssembly());
    }

    [Fact]
    public void A_restored_text_opens_no_file()
    {
        string path = Write("a.alc", "param n = 1;").Replace('\\', '/');
        var restored = Compilation.Of(new SourceText("m.alc", $"model M; import \"{path}\"; let v = n;"), ModelDefinition.CurrentContractVersion);
        Assert.Equal("ALC0203", Assert.Single(restored.Diagnostics).Code);
    }

    private static (string, string, int, int) Place(Diagnostic fault) =>
        (Path.GetFileName(fault.Path), fault.Code, fault.Location.Line, fault.Location.Column);

    private string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name]));
        return folder.Write(name, text);
    }

    private Compilation Compile(string statements) => Compilation.Of(TextFile.Read(Write("m.alc", "model M;\n" + statements)));

    private BoundModel Bind(Compilation compilation) => ModelAssembly.Load(compilation.EmitAssembly(), "m.dll").Bind(new BindSettings
    {
        Path = folder["m.alc"],
        Folder = folder.Root,
        Analyses = new AnalysisSettings { Allowed = true },
    });
}
