using System.Text.Json;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.Tests.Editor;

/// <summary>The numbers and forms are those of the Language Server Protocol 3.17.</summary>
public sealed class CapabilityTests
{
    private const string Model = "model M; unit piece; param n: m = 2; table t = csv(\"t.csv\");\nsubsystem A { var x; minimize x * $n; }";

    // The last kind of completion, and of symbol, in the protocol's first version.
    private const int LastOriginalKind = 18;

    [Fact]
    public void An_editor_that_claims_nothing_gets_the_plainest_forms()
    {
        using var editor = new EditorClient(initializes: true, "{}");
        editor.Folder.Write("t.csv", "a\n1\n");
        editor.Folder.Write("part.alc", "\nparam p = q;");

        var hover = editor.Ask("hover", Model).Result()["contents"];
        Assert.Equal("plaintext", (string)hover["kind"]);
        Assert.StartsWith("param n: m = 2;\n\nparam\n\nUnit: m", (string)hover["value"]);

        var symbols = editor.Ask("documentSymbol", Model).Result().AsArray();
        Assert.Equal(["M", "piece", "n", "t", "A", "x", "minimize"], symbols.Each("name"));
        Assert.Equal(("A", "1:14-1:20"), ((string)symbols[5]["containerName"], symbols[5]["location"].Range()));
        Assert.All(symbols.Concat(editor.Ask("completion", Model).Result().AsArray()), each => Assert.InRange((int)each["kind"], 1, LastOriginalKind));

        var fault = Assert.Single(editor.Diagnostics(editor.Open("model M; import \"part.alc\";")));
        Assert.Null(fault["relatedInformation"]);
        Assert.StartsWith("part.alc, line 2: ", (string)fault["message"]);

        Assert.Equal(["changes"], editor.Ask("rename", Model, "k").Result().AsObject().Select(member => member.Key));
        Assert.True((bool)editor.Capabilities["renameProvider"]);
        Assert.Empty(editor.Requests);
    }

    [Fact]
    public void An_editor_gets_what_it_claims()
    {
        using var editor = new EditorClient(initializes: true, """
            {
              "general": { "positionEncodings": ["utf-8"] },
              "workspace": { "workspaceEdit": { "documentChanges": true }, "didChangeWatchedFiles": { "dynamicRegistration": true } },
              "textDocument": {
                "completion": { "completionItemKind": { "valueSet": [21] } },
                "documentSymbol": { "symbolKind": { "valueSet": [23, 25, 26] } },
                "rename": { "prepareSupport": true }
              }
            }
            """);
        editor.Folder.Write("part.alc", "param p = 1;");

        Assert.Equal("utf-16", (string)editor.Capabilities["positionEncoding"]);
        Assert.True((bool)editor.Capabilities["renameProvider"]["prepareProvider"]);
        Assert.Equal(["2", "26", "14", "23", "5", "13", "25"], editor.Ask("documentSymbol", Model).Result().Each("kind"));
        Assert.Equal(21, (int)editor.Ask("completion", Model).Result().AsArray().Single(item => (string)item["label"] == "n")["kind"]);

        var request = Assert.Single(editor.Requests);
        var registration = request["params"]["registrations"][0];
        Assert.Equal(("client/registerCapability", "workspace/didChangeWatchedFiles"), ((string)request["method"], (string)registration["method"]));
        Assert.Contains("csv", (string)registration["registerOptions"]["watchers"][0]["globPattern"]);
        editor.Send(new { jsonrpc = "2.0", id = request["id"], result = (object)null });

        var edits = editor.Ask("rename", "model M; import \"part.alc\"; param q = $p;", "r").Result()["documentChanges"].AsArray();
        Assert.Equal(["\"version\":1}", "\"version\":null}"], edits.Select(edit => edit["textDocument"].ToJsonString().Split(',')[^1]).Order());
        Assert.Equal(["0:38-0:39", "0:6-0:7"], edits.Select(edit => edit["edits"][0].Range()).Order());
    }

    [Theory]
    [InlineData("""["markdown"]""", true)]
    [InlineData("""["html", "markdown", "plaintext"]""", true)]
    [InlineData("""["plaintext", "markdown"]""", false)]
    [InlineData("[]", false)]
    [InlineData("[3, null]", false)]
    [InlineData("\"markdown\"", false)]
    public void The_first_known_format_of_hover_is_taken(string formats, bool isMarkdown) => Assert.Equal(
        isMarkdown,
        new ClientCapabilities(JsonElement.Parse("""{"textDocument": {"hover": {"contentFormat": """ + formats + "}}}")).ShowsMarkdown);
}
