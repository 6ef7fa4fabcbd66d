using System.Globalization;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class BatchToolTests : IDisposable
{
    /// <summary>The least of (x - 2)^2 + 1, by a program that reads a deck.</summary>
    internal const string Model = """
        model M;
        extern tool(x) -> (f) = batch {
          copy "code.awk";
          write "deck" from "template";
          run "awk", "-f", "code.awk" stdin "deck";
          read f from "stdout" after "F =";
        }
        subsystem Part {
          var x in [-10, 10] start -3;
          minimize tool(x).f;
        }
        """;

    internal const string Code = """{ print "F = 0"; printf "F = %.15e\n", ($2 - 2)^2 + 1 }""";

    private readonly ScratchFolder folder = new();

    public BatchToolTests()
    {
        folder.Write("template", "X {{x}}\n");
        folder.Write("code.awk", Code);
    }

    public void Dispose() => folder.Dispose();

    [FactNeeding("awk")]
    public void Each_call_has_a_folder_which_is_kept_on_request()
    {
        var run = folder.Solve(Model, "--keep-runs", folder["runs"]).Ending(0);

        Assert.Equal(2, run.Value("variables", "Part.x"), 1e-4);
        Assert.Equal(run.ExternCalls, Directory.GetDirectories(folder["runs"]).Length);
        Assert.Equal("X -3\n", File.ReadAllText(folder["runs/tool-0001/deck"]));
    }

    [FactNeeding("sh")]
    public void A_call_leaves_neither_folder_nor_child()
    {
        folder.Write("run.sh", """sleep 600 & printf '%s\n' "$PWD" $! > "$1"; echo 'F = 1'""");

        folder.Check(WithRun($"copy \"run.sh\"; run \"sh\", \"run.sh\", \"{folder["seen"]}\""), "--allow-extern").Ending(0);

        string[] seen = File.ReadAllLines(folder["seen"]);
        Assert.False(Directory.Exists(seen[0]));
        Assert.True(ProcessTests.Ends(int.Parse(seen[1], CultureInfo.InvariantCulture)));
    }

    [FactNeeding("awk")]
    public void Check_shows_what_was_written_and_read_but_only_if_allowed()
    {
        Assert.DoesNotContain("wrote", folder.Check(Model).Ending(0).Out);
        Assert.Contains("ALC0601", Alcc.Run("solve", folder["m.alc"]).Ending(1).Error);
        Assert.StartsWith(
            """
            tool(x = -3)
              copied code.awk
              wrote deck from template
                line 1: X -3
              ran awk -f code.awk
              read f = 2.600000000000000e+01 from stdout, line 2: F = 2.600000000000000e+01
            """,
            folder.Check(Model, "--allow-extern").Ending(0).Out);
    }

    [FactNeeding("awk")]
    public void An_array_takes_one_number_in_every_so_many_after_a_padded_label()
    {
        folder.Write("code.awk", """{ print "S11   at   2.0"; for (node = 1; node <= 4; node++) print node, 10 * node }""");
        string model = Model.Replace("(f)", "(f[1..3])").Replace("\"F =\"", "\"S11 at\" skip 2 every 2").Replace(".f;", ".f[1];");

        string shown = folder.Check(model, "--allow-extern").Ending(0).Out;

        Assert.All(["f[1] = 10 ", "f[2] = 20 ", "f[3] = 30 "], read => Assert.Contains(read, shown));
    }

    [FactNeeding("awk")]
    public void Differences_step_across_the_digits_that_a_template_writes()
    {
        folder.Write("template", "X {{x:%6.2f}}\n");

        Assert.Equal(2, folder.Solve(Model).Value("variables", "Part.x"), 0.02);
    }

    [TheoryNeeding("awk")]
    [InlineData("template", "title\nX {{y}}", "(4,3): error ALC0612", "template, line 2:\n  | X {{y}}")]
    [InlineData("template", "X {{x:%s}}", "ALC0612", "'%s' is no format")]
    [InlineData("template", "X {{x}", "ALC0612", "not closed")]
    [InlineData("code.awk", """{ print "singular"; exit 7 }""", "(5,3): error ALC0613", "exit code 7: singular")]
    [InlineData("code.awk", """{ print "Error: no mesh"; print "Bye"; exit 7 }""", "ALC0613", "exit code 7: Error: no mesh")]
    [InlineData("code.awk", """{ print "f failed"; print "no such node" | "cat >&2" }""", "ALC0615", "| no such node")]
    [InlineData("code.awk", """{ print "f = 1" }""", "(6,3): error ALC0615", "stdout, line 1:\n  | f = 1")]
    [InlineData("code.awk", """{ print "F = ****** 5" }""", "ALC0615", "stdout has ****** where 'f' is read")]
    [InlineData("code.awk", """{ print "F = S11" }""", "ALC0615", "has 0 numbers")]
    public void A_fault_names_the_step_and_shows_the_text(string file, string text, string code, string words)
    {
        folder.Write(file, text);

        string error = folder.Check(Model, "--allow-extern").Ending(1).Error;

        Assert.Contains(code, error);
        Assert.Contains(words, error);
    }

    [Theory]
    [InlineData("write \"../deck\" from \"template\"", "ALC0229")]
    [InlineData("copy \"/tmp/deck\" from \"template\"", "ALC0229")]
    [InlineData("exec \"awk\"", "ALC0227")]
    [InlineData("run \"awk\" skip 2", "ALC0227")]
    [InlineData("read f from \"deck\"", "ALC0228")]
    [InlineData("read g from \"deck\"", "ALC0203")]
    [InlineData("run \"awk\" \"deck\"", "ALC0101")]
    [InlineData("run \"awk\"\n  run \"awk\"", "ALC0102")]
    [InlineData("copy \"mesh\"", "ALC0611")]
    public void A_faulty_step_is_one_error(string step, string code)
    {
        string error = folder.Check(WithRun(step)).Ending(1).Error;

        Assert.Contains(code, Assert.Single(error.Split('\n'), line => line.Contains(": error ", StringComparison.Ordinal)));
    }

    [FactNeeding("ln")]
    public void No_step_writes_through_a_link()
    {
        string steps = $"run \"ln\", \"-s\", \"{folder.Root}\", \"out\"; write \"out/escaped\" from \"template\"";

        Assert.Contains("behind a link", folder.Check(WithRun(steps), "--allow-extern").Ending(1).Error);
        Assert.False(File.Exists(folder["escaped"]));
    }

    [Fact]
    public void The_words_of_a_batch_remain_names()
    {
        var model = Models.Bind("model batch; param read = 1; param from = 2; shared run start read + from; subsystem batch { let python = run; }");

        Assert.Equal(3, model.Variables[0].Start);
    }

    private static string WithRun(string steps) => Model.Replace("run \"awk\", \"-f\", \"code.awk\" stdin \"deck\"", steps);
}
