using System.Runtime.Loader;
using AlcLang.LanguageServer.Documents;

namespace AlcLang.Tests.Editor;

public sealed class SessionTests(EditorClient editor) : IClassFixture<EditorClient>
{
    [Fact]
    public void A_session_runs_from_initialize_to_exit()
    {
        using var client = new EditorClient(initializes: false);

        Assert.Equal(-32002, (int)client.Request("textDocument/hover", new { })["error"]["code"]);
        Assert.True((bool)client.Request("initialize", new { capabilities = new { } }).Result()["capabilities"]["renameProvider"]);
        Assert.Equal(-32601, (int)client.Request("no/such", new { })["error"]["code"]);
        Assert.Equal(-32602, (int)client.Request("textDocument/hover", new { textDocument = 3 })["error"]["code"]);
        client.SendBytes([.. "{oops"u8]);
        Assert.Equal(-32700, (int)client.Response()["error"]["code"]);
        client.Notify("textDocument/didOpen", new { });
        client.Notify("$/cancelRequest", new { id = 1 });
        Assert.Null(client.Ask("hover", "file:///never-opened.alc", new { line = 0, character = 0 }).Result());
        Assert.Null(client.Request("shutdown", null).Result());
        Assert.Equal(-32600, (int)client.Request("textDocument/hover", new { })["error"]["code"]);
        client.Notify("exit", null);
        Assert.Equal(0, client.ExitCode());
    }

    [Fact]
    public void An_end_without_shutdown_exits_with_1_and_loses_no_answer()
    {
        using var client = new EditorClient();
        client.Post("textDocument/documentSymbol", new { textDocument = new { uri = client.Open("model M;") } });

        Assert.Equal(1, client.CloseInput());
        Assert.Equal(["M"], client.Response().Result().Each("name"));
    }

    [Fact]
    public void Diagnostics_follow_the_typing_in_UTF16_positions()
    {
        Assert.Equal(2, (int)editor.Capabilities["textDocumentSync"]["change"]);
        string uri = editor.Open("model M;\f\r\nparam load = 1;\r\n/* 😀 */ param b = laod;\r\n");
        var unknown = Assert.Single(editor.Diagnostics(uri));
        Assert.Equal(("2:19-2:23", 1), (unknown.Range(), (int)unknown["severity"]));
        Assert.Contains("'load'", (string)unknown["message"]);

        Change(uri, 2, new { range = unknown["range"], text = "lod" }, new { range = new { start = new { line = 2, character = 21 }, end = new { line = 2, character = 21 } }, text = "a" });
        Assert.Empty(editor.Diagnostics(uri, 2));

        Change(uri, 3, new { text = "model M;\nparam a = ;" });
        Assert.StartsWith("ALC01", (string)Assert.Single(editor.Diagnostics(uri, 3))["code"]);

        editor.Close(uri);
        Assert.Empty(editor.Diagnostics(uri, null));
    }

    [Theory]
    [InlineData("shared y[1..2];\nsubsystem A { minimize y[3]^2; }", "ALC03", 2)]
    [InlineData("param most = -1;\nshared y in [0, most];\nsubsystem A { minimize y^2; }", "ALC03", 2)]
    [InlineData("shared y;\nsubsystem S[k in 1..3] { minimize y^2; }\ncoordination distributed { link y: S[k] -- S[mod(k, 3) + 1] for k in 1..3; }", "ALC04", 3)]
    [InlineData("param w = -1;\nsubsystem A { var x; minimize w * abs(x); }", "ALC0230", 2)]
    [InlineData("subsystem A { var x; maximize abs(x); } // allow ALC0230\nsubsystem B { var x; maximize abs(x); }", "ALC0230", 2)]
    public void Binding_and_partitioning_find_theirs_too(string text, string code, int line)
    {
        var found = Assert.Single(editor.Diagnostics(editor.Open("model M;\n" + text, $"untitled:{Guid.NewGuid()}")));

        Assert.StartsWith(code, (string)found["code"]);
        Assert.Equal(line, (int)found["range"]["start"]["line"]);
    }

    [Fact]
    public void A_fault_in_a_table_shows_at_its_declaration_until_the_file_is_mended()
    {
        string table = editor.Folder.Write("100%41.csv", "a,b\n1,2\n3,x\n");
        string uri = editor.Open("model M;\ntable t = csv(\"100%41.csv\");\nsubsystem A { var x; minimize (x - t.b[1])^2; }");

        var found = Assert.Single(editor.Diagnostics(uri));
        var cell = found["relatedInformation"][0]["location"];
        Assert.Equal("1:0-1:28", found.Range());
        Assert.Equal((table, 2), (new Uri((string)cell["uri"]).LocalPath, (int)cell["range"]["start"]["line"]));

        File.WriteAllText(table, "a,b\n1,2\n3,4\n");
        editor.Notify("workspace/didChangeWatchedFiles", new { changes = new[] { new { uri = (string)cell["uri"], type = 2 } } });
        Assert.Empty(editor.Diagnostics(uri));
    }

    [Fact]
    public void A_table_cannot_take_the_servers_input()
    {
        Assert.NotEmpty(editor.Diagnostics(editor.Open("model M; table t = csv(\"/dev/stdin\"); param n = rows(t);")));
        Assert.Empty(editor.Ask("completion", "model M; table t = csv(\"/dev/stdin\"); param n = t.$").Result().AsArray());
    }

    [Fact]
    public void No_extern_is_run()
    {
        string uri = editor.Open("""
            model M;
            extern tool(a) -> (f) = process("sh", "-c", "echo > ran");
            subsystem A { var x; let fixed = tool(1).f; minimize tool(x).f + fixed; }
            """);

        Assert.Empty(editor.Diagnostics(uri));
        Assert.False(File.Exists(editor.Folder["ran"]));
    }

    [Fact]
    public void A_binding_does_not_keep_its_assembly()
    {
        var file = new FileText("untitled:1", 1, "model Passing; shared y; subsystem A { var x; minimize sin(x * y); }");
        var binding = Binding.Of(new Snapshot([file], new Disk([])).Check(file), CancellationToken.None);
        static bool IsLoaded() => AssemblyLoadContext.All.Any(context => context.Assemblies.Any(assembly => assembly.FullName.Contains("Passing")));

        for (int collection = 0; collection < 10 && IsLoaded(); collection++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(IsLoaded());
        Assert.Equal(2, binding.Variables.Count);
    }

    private void Change(string uri, int version, params object[] contentChanges) =>
        editor.Notify("textDocument/didChange", new { textDocument = new { uri, version }, contentChanges });
}
