using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class SolveTests : IDisposable
{
    // The cap binds, so y = 1, x = 0 and the objective is 1 + (1 - 5)^2 + 3. Its rate with the cap is 2 + 2 (1 - 5).
    private const string Capped = """
        model Capped;
        table limit = csv("limit.csv");
        shared y;
        subsystem A { var x in [0, 9]; minimize y^2 + x + 3; constraint far: y + x <= 50; }
        subsystem B { let miss = y - 5; minimize miss^2; constraint cap: y <= limit.most[1]; }
        """;

    private readonly ScratchFolder folder = new();
    private readonly string model;

    public SolveTests()
    {
        model = folder.Write("capped.alc", Capped);
        folder.Write("limit.csv", "most\n1\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void With_json_the_output_is_one_document_and_progress_is_apart()
    {
        var run = Alcc.Run("solve", model, "--json").Ending(0);

        Assert.Equal(20, run.Objective, 1e-4);
        Assert.Equal(-6, run.Json.GetProperty("constraints").GetProperty("B.cap").GetProperty("multiplier").GetDouble(), 1e-3);
        Assert.True(run.Json.GetProperty("seconds").GetProperty("compile").GetDouble() > 0);
        Assert.Contains("inconsistency", run.Error);
    }

    [Fact]
    public void The_text_shows_bounds_active_constraints_prices_and_then_the_verdict()
    {
        var run = Alcc.Run("solve", model, "--quiet", "--tolerance", "1e-9").Ending(0);

        Assert.Matches(@"^shared\n  y  1\n\nA\n  x .* at lower bound  price 1\n  \(1 constraint not active\)\n", run.Out);
        Assert.Matches(@"B\n  let miss +-4\n  constraint cap  active  price -6\n", run.Out);
        Assert.Matches(@"y  master -- A  price 2 ", run.Out);
        Assert.Matches(@"\n\nCapped: optimal\n  objective  20", run.Out);
        Assert.Empty(run.Error);
    }

    [Fact]
    public void A_long_result_is_summarized_unless_all_is_asked_for()
    {
        string[] arguments = ["solve", Alcc.Example("fleet.alc"), "--quiet", "--set", "n=40"];

        Assert.InRange(Alcc.Run(arguments).Ending(0).Out.Count('\n'), 10, 60);
        Assert.Contains("\nVariant[37]\n", Alcc.Run([.. arguments, "--all"]).Ending(0).Out);
    }

    [Fact]
    public void An_infeasible_model_ends_with_3_and_names_the_conflict()
    {
        string apart = folder.Write("apart.alc", """
            model Apart;
            shared y;
            subsystem A { minimize y^2; constraint high: y >= 2; }
            subsystem B { constraint low: y <= 1; }
            """);

        Assert.Matches(@"conflicts\n(.*\n)*Apart: infeasible\n", Alcc.Run("solve", apart).Ending(3).Out);
    }

    [Fact]
    public void An_interrupt_still_prints_a_point()
    {
        var run = Alcc.Run(["solve", model, "--json"], interrupted: true).Ending(3);

        Assert.Equal("cancelled", run.Status);
        Assert.InRange(run.Json.GetProperty("variables").GetProperty("A.x").GetDouble(), 0, 9);
    }

    [Fact]
    public void A_start_chooses_between_local_minima()
    {
        string wells = folder.Write("wells.alc", "model Wells; shared y start 2; subsystem S[k in 1..2] { minimize (y^2 - 1)^2; }");
        string start = folder.Write("start.json", """{ "formatVersion": 1, "status": "limit", "variables": { "y": -1.1 } }""");

        Assert.Equal(-1, Alcc.Run("solve", wells, "--json", "--start", start).Ending(0).Json.GetProperty("variables").GetProperty("y").GetDouble(), 1e-4);
    }

    [Fact]
    public void An_assembly_serves_another_size()
    {
        Alcc.Run("build", Alcc.Example("cantilever.alc"), "-o", folder["beam.dll"], "--emit-source", folder["code"]).Ending(0);

        Assert.Equal(65419.66, Alcc.Run("solve", folder["beam.dll"], "--set", "n=5", "--json").Ending(0).Objective, 0.5);
        Assert.NotEmpty(Directory.GetFiles(folder["code"], "*.cs"));
    }

    [Fact]
    public void An_assembly_built_elsewhere_finds_its_tables_and_one_cut_short_is_refused()
    {
        Alcc.Run("build", model, "-o", folder["out/capped.dll"]).Ending(0);
        Assert.Equal(20, Alcc.Run("solve", folder["out/capped.dll"], "--json").Ending(0).Objective, 1e-4);

        string cut = folder.Write("cut.dll", File.ReadAllBytes(folder["out/capped.dll"])[..1000]);
        Assert.StartsWith($"{cut}: error ALC07", Alcc.Run("solve", cut).Ending(1).Error);
    }

    [Theory]
    [InlineData("--csv", "capped.alc")]
    [InlineData("--csv", "limit.csv")]
    [InlineData("--csv", "elsewhere/../start.json")]
    [InlineData("--checkpoint", "limit.csv")]
    [InlineData("--checkpoint", "start.json")]
    public void No_output_overwrites_an_input(string option, string file)
    {
        folder.Write("start.json", "{}");
        string before = File.ReadAllText(Path.GetFullPath(folder[file]));

        Assert.Contains("would overwrite", Alcc.Run("solve", model, "--start", folder["start.json"], option, folder[file]).Ending(2).Error);
        Assert.Equal(before, File.ReadAllText(Path.GetFullPath(folder[file])));
    }

    [Fact]
    public void Two_outputs_may_not_share_a_file() =>
        Assert.Contains("the file of --checkpoint", Alcc.Run("solve", model, "--csv", folder["out"], "--checkpoint", folder["out"]).Ending(2).Error);

    [Fact]
    public void A_file_that_cannot_be_written_does_not_lose_the_result()
    {
        Alcc.Run("solve", model, "--csv", folder["result.csv"]).Ending(0);
        Assert.Contains("status,Capped,optimal", File.ReadAllText(folder["result.csv"]));

        var run = Alcc.Run("solve", model, "--json", "--csv", folder["result.csv/below-a-file.csv"]).Ending(1);
        Assert.Equal("optimal", run.Status);
        Assert.Contains("error ALC0505", run.Error);
    }

    [Fact]
    public void A_model_with_an_extern_is_checked_but_not_solved_without_leave()
    {
        string outside = folder.Write("outside.alc", """
            model Outside;
            extern tool(x) -> (f) = process("no-such-program");
            subsystem A { var x; minimize tool(x).f; }
            """);

        Alcc.Run("check", outside).Ending(0);
        Assert.Contains("--allow-extern", Alcc.Run("solve", outside).Ending(1).Error);
    }
}
