using AlcLang.Tests.Support;

namespace AlcLang.Tests.Editor;

public sealed class FeatureTests(EditorClient editor) : IClassFixture<EditorClient>
{
    private const string Wing = """
        model M;
        param load = 500 * 2;
        extern aero(b) -> (lift, drag) = process("aero");
        // The share of the first.
        shared split in [0.2 * load, 0.8 * load]; // newtons
        let rest = load - split;
        function f(a) { let t = a^2; return t * pi; }
        subsystem Wing { var x in [0, 1]; minimize f(x) + aero(split).drag; }
        subsystem Panel[k in 1..3] {
          var x in [k, inf];
          let mass = if k < 3 then x * rest else x;
          constraint sum(x * i for i in 1..k) <= load + mass;
        }
        subsystem Tail { var z; minimize z^2; }

        """;

    [Theory]
    [InlineData("$", "subsystem shared", "var load")]
    [InlineData("subsystem A {\n  mi$", "minimize var", "subsystem load")]
    [InlineData("subsystem A[j in 1..2] {\n  var w;\n  minimize w + $\n  var later;\n}", "w j load split rest f aero sqrt pi if", "x z k a t later Wing var")]
    [InlineData("subsystem A { var w in [0, lo$", "load inf", "split w aero")]
    [InlineData("subsystem A { var w $", "in start scale", "minimize")]
    [InlineData("subsystem A { constraint c[m in 1..2]: sum(p for p in 1..2) + sum($ for q in 1..2) + sum(r for r in 1..2) <= 1; }", "m q", "p r")]
    [InlineData("function g(u) = u + $", "u load f", "g split a t")]
    [InlineData("function g(u) { let v = 1; return $ }", "u v", "g t")]
    [InlineData("coupling { minimize $", "Wing Panel split", "x mass")]
    [InlineData("coupling { minimize Wing.$", "x", "mass load")]
    [InlineData("coupling { minimize sum(Panel[min(k, 2)].ma$ for k in 1..3); }", "x mass", "z k")]
    [InlineData("let e = aero(f(split)).$", "lift drag", "b")]
    [InlineData("table bus = csv(\"bus.csv\"); param p = bus.$", "pd Max_Load", "load")]
    [InlineData("coordination $", "centralized atc", "load")]
    [InlineData("coordination hybrid { link split: Wing -- $", "Panel master", "split")]
    [InlineData("subsystem A under $", "Wing", "load")]
    [InlineData("// lo$", "", "load param")]
    [InlineData("param $", "", "load")]
    [InlineData("extern t(x) -> (y, z) = batch {\n  $", "copy write run read", "param")]
    [InlineData("extern t(x) -> (y, z) = batch {\n  read $", "y z", "run")]
    [InlineData("extern t(x) -> (y, z) = python(\"t.py\", \"t\");\nlet r = t(1);\nlet e = r.$", "y z", "x")]
    public void Completion_offers_what_may_stand_there(string typed, string offered, string withheld)
    {
        editor.Folder.Write("bus.csv", "pd;Max Load\n1;2\n");

        string[] labels = editor.Ask("completion", Wing + typed).Result().Each("label");

        Assert.Empty(offered.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(labels));
        Assert.Empty(withheld.Split(' ').Intersect(labels));
    }

    [Fact]
    public void Hover_gives_the_bounds_and_who_shares_a_variable()
    {
        string uri = editor.Open(Wing);
        Assert.Empty(editor.Diagnostics(uri));
        string Hover(string marked) => (string)editor.Ask("hover", uri, EditorClient.CursorIn(Mark(marked))).Result()["contents"]["value"];

        Assert.Equal("""
            ```alc
            // The share of the first.
            shared split in [0.2 * load, 0.8 * load]; // newtons
            ```

            *shared variable*

            Bounds: `[200, 800]`, start `200`

            Shared by `Wing`, `Panel[1]`, `Panel[2]`
            """, Hover("aero(sp$lit)"));
        Assert.Contains("`[1 to 3, inf]`", Hover("$x * rest"));
        Assert.Contains("Value: `1000`", Hover("<= load$"));
        Assert.StartsWith("```alc\nsubsystem Panel[k in 1..3]\n```", Hover("Pa$nel"));
        Assert.Contains("sum(e for", Hover("s$um("));
        Assert.Null(editor.Ask("hover", uri, EditorClient.CursorIn(Mark("sh$are of"))).Result());
    }

    [Fact]
    public void Hover_reads_the_sharing_from_a_half_typed_text() =>
        Assert.EndsWith("Shared by `Wing`, `Panel[...]`", (string)editor.Ask("hover", Wing + "param p = (split$ +").Result()["contents"]["value"]);

    [Fact]
    public void Definition_and_references_tell_namesakes_apart()
    {
        string text = Wing + "coupling { minimize Panel[1].$x + ";

        Assert.Equal("9:6-9:7", editor.Ask("definition", text).Result().Range());
        Assert.Equal(["9:6-9:7", "10:27-10:28", "10:41-10:42", "11:17-11:18", "14:29-14:30"], editor.Ask("references", text).Result().AsArray().Select(each => each.Range()));
        Assert.Equal(4, editor.Ask("references", text, includeDeclaration: false).Result().AsArray().Count);
        Assert.Equal(5, editor.Ask("documentHighlight", text).Result().AsArray().Count);
    }

    [Theory]
    [InlineData("f($x)", "Länge", "7:21-7:22 7:45-7:46")]
    [InlineData("f($x)", "start", "7:21-7:22 7:45-7:46")]
    [InlineData("let $t =", "z", "6:20-6:21 6:36-6:37")]
    public void Rename_edits_each_place(string marked, string name, string ranges)
    {
        var edits = editor.Ask("rename", Mark(marked), name).Result()["changes"].AsObject().Single().Value;

        Assert.Equal(ranges.Split(' '), edits.AsArray().Select(edit => edit.Range()));
        Assert.All(edits.Each("newText"), text => Assert.Equal(name, text));
        Assert.Contains(editor.Ask("prepareRename", Mark(marked)).Result().Range(), ranges);
    }

    [Theory]
    [InlineData("var $z", "2z", "not a legal name")]
    [InlineData("var $z", "if", "not a legal name")]
    [InlineData("var $z", "a b", "not a legal name")]
    [InlineData("var $z", "", "not a legal name")]
    [InlineData("let $mass", "x", "already means")]
    [InlineData("let $mass", "load", "already means")]
    [InlineData("for $i", "x", "already means")]
    [InlineData("param $load", "pi", "already means")]
    [InlineData(").$drag", "d", "outside analysis")]
    [InlineData("* $pi", "tau", "Only what the model declares")]
    public void Rename_refuses(string marked, string name, string reason) =>
        Assert.Contains(reason, (string)editor.Ask("rename", Mark(marked), name)["error"]["message"]);

    [Fact]
    public void Rename_refuses_where_an_error_hides_a_use() =>
        Assert.Contains("line 15", (string)editor.Ask("rename", Mark("param $load") + "param p = 1 ? load;", "force")["error"]["message"]);

    [Fact]
    public void The_outline_nests_blocks_and_survives_half_typed_statements()
    {
        var outline = editor.Ask("documentSymbol", Wing + "param = ;\ncoupling { constraint budget: ").Result();

        Assert.Equal(["M", "load", "aero", "split", "rest", "f", "Wing", "Panel", "Tail", "coupling"], outline.Each("name"));
        Assert.Equal(["x", "mass", "constraint"], outline[7]["children"].Each("name"));
        Assert.Equal(("8:0-12:1", "8:10-8:15"), (outline[7].Range(), outline[7].Range("selectionRange")));
    }

    [Fact]
    public void Formatting_keeps_line_ends_and_leaves_syntax_errors_alone()
    {
        var edit = Assert.Single(editor.Ask("formatting", "model  M;\r\nparam a=1;// é\r\n").Result().AsArray());

        Assert.Equal(("0:0-2:0", "model M;\r\nparam a = 1; // é\r\n"), (edit.Range(), (string)edit["newText"]));
        Assert.Empty(editor.Ask("formatting", "model  M; param a=").Result().AsArray());
        Assert.Empty(editor.Ask("formatting", Wing).Result().AsArray());
    }

    [Fact]
    public void Every_request_is_answered_on_mangled_models()
    {
        string[] texts = [Wing, File.ReadAllText(Alcc.Example("three-beams.alc")), File.ReadAllText(Alcc.Example("power-flow.alc"))];
        var random = new Random(8);
        for (int run = 0; run < 60; run++)
        {
            string text = texts[run % texts.Length];
            int cut = random.Next(text.Length), resume = Math.Min(text.Length, cut + random.Next(run % 2 == 0 ? 30 : 3000));
            string marked = text[..cut] + "$" + text[resume..], uri = editor.Open(marked.Replace("$", ""));
            foreach (string method in new[] { "completion", "hover", "definition", "references", "documentSymbol", "formatting" })
                editor.Ask(method, uri, EditorClient.CursorIn(marked)).Result();
            Assert.Equal(-32803, (int?)editor.Ask("rename", uri, EditorClient.CursorIn(marked), "other")["error"]?["code"] ?? -32803);
            editor.Close(uri);
        }
    }

    private static string Mark(string marked) => Wing.Replace(marked.Replace("$", ""), marked);
}
