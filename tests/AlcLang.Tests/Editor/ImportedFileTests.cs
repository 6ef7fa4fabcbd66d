using System.Text.Json.Nodes;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Editor;

/// <summary>A model of four files. The tail's file imports nothing, and reads what the model imported before it.</summary>
public sealed class ImportedFileTests : IClassFixture<EditorClient>, IDisposable
{
    private readonly EditorClient editor;
    private readonly ScratchFolder folder = new();
    private readonly List<string> open = [];

    public ImportedFileTests(EditorClient editor)
    {
        this.editor = editor;
        folder.Write("plane/plane.alc", "model Plane;\nimport \"teams/wing.alc\";\nimport \"teams/tail.alc\";\ncoupling { minimize span + Wing.chord; }\n");
        folder.Write("plane/teams/interface.alc", "// Tip to tip.\r\nshared span in [1, 9];\r\n");
        folder.Write("plane/teams/wing.alc", "model WingAlone;\nimport \"interface.alc\";\nsubsystem Wing { var chord in [1, 2]; minimize chord / span; }\n");
        folder.Write("plane/teams/tail.alc", "param arm = 3;\nsubsystem Tail { minimize (span - arm)^2; }\n");
    }

    public void Dispose()
    {
        open.ForEach(editor.Close);
        folder.Dispose();
    }

    [Fact]
    public void A_definition_is_found_in_a_file_that_is_not_open()
    {
        string plane = Open("plane.alc");

        Assert.Equal("interface.alc 1:7-1:11", Place(editor.Ask("definition", plane, At(3, 21)).Result()));
        Assert.Equal("tail.alc 0:0-0:0", Place(editor.Ask("definition", plane, At(2, 12)).Result()));
        Assert.Contains("// Tip to tip.\nshared span", (string)editor.Ask("hover", plane, At(3, 21)).Result()["contents"]["value"]);
    }

    [Theory]
    [InlineData("teams/interface.alc", 1, 8)]
    [InlineData("teams/wing.alc", 2, 56)]
    [InlineData("teams/tail.alc", 1, 28)]
    public void References_and_rename_reach_every_file_from_any(string file, int line, int character)
    {
        string[] places = ["interface.alc 1:7-1:11", "plane.alc 3:20-3:24", "tail.alc 1:27-1:31", "wing.alc 2:55-2:59"];
        string uri = Open(file);

        var references = editor.Ask("references", uri, At(line, character)).Result().AsArray();
        var changes = editor.Ask("rename", uri, At(line, character), "breadth").Result()["changes"].AsObject();

        Assert.Equal(places, references.Select(Place).Order());
        Assert.Equal(places, changes.Select(edits => $"{Path.GetFileName(edits.Key)} {Assert.Single(edits.Value.AsArray()).Range()}").Order());
        Assert.Single(editor.Ask("documentHighlight", uri, At(line, character)).Result().AsArray());
    }

    [Fact]
    public void Rename_refuses_a_name_that_another_team_has() =>
        Assert.Contains("plane.alc", (string)editor.Ask("rename", Open("teams/wing.alc"), At(2, 56), "arm")["error"]["message"]);

    [Fact]
    public void Rename_refuses_to_break_a_model_that_declares_the_name_for_itself()
    {
        folder.Write("plane/rig.alc", "model Rig; param span = 4; import \"teams/tail.alc\";");

        Assert.Contains("rig.alc", (string)editor.Ask("rename", Open("plane.alc"), At(3, 21), "breadth")["error"]["message"]);
    }

    [Fact]
    public void A_file_without_a_model_line_is_checked_and_completed_within_its_model()
    {
        string tail = Open("teams/tail.alc");

        Assert.Empty(editor.Diagnostics(tail));
        string[] offered = editor.Ask("completion", tail, At(1, 27)).Result().Each("label");
        Assert.Equal(["arm", "span"], offered.Intersect(["arm", "span", "chord"]).Order());
        Assert.Equal(["arm", "Tail"], editor.Request("textDocument/documentSymbol", new { textDocument = new { uri = tail } }).Result().Each("name"));
    }

    [Fact]
    public void Unsaved_text_counts_until_its_file_is_closed()
    {
        string plane = Open("plane.alc");
        Assert.Empty(editor.Diagnostics(plane));

        string tail = editor.Open("subsystem Tail { minimize spam; }", UriOf("teams/tail.alc"));
        var atImport = Assert.Single(editor.Diagnostics(plane));
        Assert.Equal(("2:0-2:24", "tail.alc 0:26-0:30"), (atImport.Range(), Place(atImport["relatedInformation"][0]["location"])));
        Assert.Equal("0:26-0:30", Assert.Single(editor.Diagnostics(tail)).Range());

        editor.Close(tail);
        Assert.Empty(editor.Diagnostics(plane));
    }

    [Fact]
    public void A_change_on_disk_is_seen_with_or_without_word_of_it()
    {
        File.Move(folder["plane/teams/tail.alc"], folder["plane/teams/tail.txt"]);
        string plane = Open("plane.alc");
        Assert.Equal("ALC0115", (string)Assert.Single(editor.Diagnostics(plane))["code"]);

        File.Move(folder["plane/teams/tail.txt"], folder["plane/teams/tail.alc"]);
        editor.Notify("workspace/didChangeWatchedFiles", new { changes = Array.Empty<object>() });
        Assert.Empty(editor.Diagnostics(plane));

        folder.Write("plane/teams/interface.alc", "shared span;");
        Assert.Equal("interface.alc 0:7-0:11", Place(editor.Ask("definition", plane, At(3, 21)).Result()));
    }

    [Fact]
    public void A_fault_in_a_teams_table_shows_in_its_file_and_at_its_import()
    {
        folder.Write("plane/teams/arm.csv", "arm\nlong\n");
        folder.Write("plane/teams/tail.alc", "table t = csv(\"arm.csv\");\nparam arm = t.arm[1];");

        Assert.Equal("0:0-0:25", Assert.Single(editor.Diagnostics(Open("teams/tail.alc"))).Range());
        Assert.Equal("2:0-2:24", Assert.Single(editor.Diagnostics(Open("plane.alc"))).Range());
    }

    [Fact]
    public void Models_are_sought_all_over_the_workspace()
    {
        folder.Write("studies/deep/rig.alc", "model Rig; import \"../../plane/teams/interface.alc\"; let b = span;");
        using var client = new EditorClient(initializes: false);
        client.Request("initialize", new { rootUri = new Uri(folder.Root).AbsoluteUri, capabilities = new { } });
        string uri = client.Open(File.ReadAllText(folder["plane/plane.alc"]), UriOf("plane.alc"));

        Assert.Contains("rig.alc 0:61-0:65", client.Ask("references", uri, At(3, 21)).Result().AsArray().Select(Place));
    }

    private static object At(int line, int character) => new { line, character };

    private static string Place(JsonNode location) => $"{Path.GetFileName((string)location["uri"])} {location.Range()}";

    private string UriOf(string file) => new Uri(folder["plane/" + file]).AbsoluteUri;

    private string Open(string file)
    {
        open.Add(editor.Open(File.ReadAllText(folder["plane/" + file]), UriOf(file)));
        return open[^1];
    }
}
