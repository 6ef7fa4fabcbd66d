namespace AlcLang.Tests.Editor;

/// <summary>A letter and a combining accent are one letter to the compiler, and two units of UTF-16 to the editor.</summary>
public sealed class AccentTests(EditorClient editor) : IClassFixture<EditorClient>
{
    // The name takes the characters 15 to 19 where it is declared, and 38 to 40 and 44 to 48 where it is read.
    private const string Model = "model M; param e\u0301te\u0301 = 1; param b = 2*\u00E9t\u00E9 + e\u0301te\u0301;";

    [Fact]
    public void Both_spellings_are_one_name_each_at_its_own_place()
    {
        string uri = editor.Open(Model);

        Assert.Empty(editor.Diagnostics(uri));
        Assert.All([44, 45, 49], character => Assert.Equal(
            ["0:15-0:20", "0:38-0:41", "0:44-0:49"],
            editor.Ask("references", uri, new { line = 0, character }).Result().AsArray().Select(place => place.Range())));
    }

    [Fact]
    public void Typing_counts_in_the_editors_text()
    {
        string uri = editor.Open("model M; /* a\u0308o\u0308 */ param \u00E9 = 1; param b = e;");
        Assert.Equal("0:43-0:44", Assert.Single(editor.Diagnostics(uri)).Range());

        var end = new { line = 0, character = 44 };
        object[] contentChanges = [new { range = new { start = end, end }, text = "\u0301" }];
        editor.Notify("textDocument/didChange", new { textDocument = new { uri, version = 2 }, contentChanges });

        Assert.Empty(editor.Diagnostics(uri, 2));
    }

    [Fact]
    public void A_new_name_clashes_in_either_spelling() =>
        Assert.Contains("already means", (string)editor.Ask("rename", "model M; param \u00E9 = 1; param $b = 2;", "e\u0301")["error"]["message"]);

    [Fact]
    public void Formatting_replaces_all_that_was_typed()
    {
        var edit = Assert.Single(editor.Ask("formatting", "model M;\nparam e\u0301=1;").Result().AsArray());

        Assert.Equal(("0:0-1:11", "model M;\nparam \u00E9 = 1;\n"), (edit.Range(), (string)edit["newText"]));
    }

    [Fact]
    public void Places_in_saved_files_count_their_accents_too()
    {
        editor.Folder.Write("accents.alc", "param a\u0308 = 1; param o\u0308 = 2;");
        editor.Folder.Write("accents.csv", "town,load\nKo\u0308ln,x\nBonn,1\n");

        Assert.Equal("0:20-0:22", editor.Ask("definition", "model M; import \"accents.alc\"; param b = $\u00F6;").Result().Range());
        var fault = Assert.Single(editor.Diagnostics(editor.Open("model M; table t = csv(\"accents.csv\"); param b = t.load[1];")));
        Assert.Equal("1:6-1:7", fault["relatedInformation"][0]["location"].Range());
    }
}
