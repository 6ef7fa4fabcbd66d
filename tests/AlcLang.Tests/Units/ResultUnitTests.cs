using System.Text.Json;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Units;

/// <summary>Units at a model's edge: in settings, tables and results.</summary>
public sealed class ResultUnitTests : IDisposable
{
    // The least area is load / allowed: 120 mm^2. Its rate by the allowed stress is -1.2 mm^2/MPa.
    private const string Rod = """
        model Rod;
        unit sack = 50 [kgf];
        param load: kN = 12;
        param count = 1;
        shared area: mm^2 in [1, 900] start 300;
        subsystem Bar {
          param allowed: MPa = 100;
          let stress: MPa = count * load / area;
          constraint strength: stress <= allowed;
        }
        subsystem Shop { minimize area; }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_document_names_each_unit_and_reads_back()
    {
        var run = Solve(Rod, "--json");
        var result = SolveResult.FromFile(folder.Write("r.json", run.Out));

        Assert.Equal(new() { ["area"] = "mm^2", ["Bar.stress"] = "MPa" }, run.Json.GetProperty("units").Deserialize<Dictionary<string, string>>());
        Assert.Equal(("mm^2", "MPa"), (result.ObjectiveUnit, result.Units["Bar.stress"]));
        Assert.Equal(("MPa", "mm^2/MPa"), (result.Constraints["Bar.strength"].Unit, result.Constraints["Bar.strength"].PriceUnit));
        Assert.Equal(-1.2, result.Constraints["Bar.strength"].Multiplier, 1e-4);
        Assert.All(result.Links, link => Assert.Equal("mm^2/mm^2", link.PriceUnit));
    }

    [Fact]
    public void The_text_the_table_and_the_report_show_them()
    {
        string text = Solve(Rod, "--csv", folder["r.csv"], "--report", folder["r.html"]).Out;
        string[] table = File.ReadAllLines(folder["r.csv"]);

        Assert.Matches(@"area +120(\.0+\d*)? mm\^2", text);
        Assert.Contains("price -1.2 mm^2/MPa", text);
        Assert.EndsWith(",to,unit,priceUnit", table[0]);
        Assert.EndsWith(",true,,,MPa,mm^2/MPa", table.Single(row => row.StartsWith("constraint", StringComparison.Ordinal)));
        Assert.Contains("<td>mm^2/MPa</td>", File.ReadAllText(folder["r.html"]));
    }

    [Fact]
    public void A_conflict_has_the_unit_of_its_constraint() => Assert.Contains(
        "is broken by 500 g.",
        Alcc.Run("solve", folder.Write("m.alc", "model M; subsystem S { var x: g in [0, 500]; minimize x; constraint x >= 1 [kg]; }")).Ending(3).Out);

    [Theory]
    [InlineData("load=24", 240)]
    [InlineData("load=24000 N", 240)]
    [InlineData("load=2700lbf", 27 * 4.4482216152605)]
    [InlineData("load=1e1 [sack]", 49.03325)]
    [InlineData("Bar.allowed=500 bar", 240)]
    [InlineData("count=200%", 240)]
    public void A_setting_is_converted_to_its_params_unit(string setting, double area) =>
        Assert.Equal(area, Solve(Rod, "--json", "--set", setting).Objective, 1e-3);

    [Theory]
    [InlineData("load=3 MPa", "ALC0340: 'load' cannot be set in MPa: MPa is a pressure or stress, but kN is a force")]
    [InlineData("load=3 KN", "did you mean 'kN'?")]
    [InlineData("count=3 m", "the model declares no unit for it")]
    [InlineData("load=5 100", "ALC0308")]
    [InlineData("load=1,5 kN", "ALC0308")]
    [InlineData("load=1e999 kN", "ALC0308")]
    [InlineData("load=kN", "ALC0308")]
    public void A_setting_that_does_not_fit_is_refused(string setting, string message) =>
        Assert.Contains(message, Alcc.Run("check", folder.Write("m.alc", Rod), "--set", setting).Ending(1).Error);

    [Fact]
    public void A_program_sets_params_in_its_own_units()
    {
        var model = ModelCompiler.Compile("model M; param t[1..2]: degC = [0, 0]; subsystem S[k in 1..2] { param w: m = 1; var x: m; minimize (x - w)^2; }");

        model.Set("t", [32, 212], "degF").Set("S.w", 10, "ft");

        Assert.Equal([0, 100], model.GetArray("t"), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(3.048, model.Solve().Variables["S[2].x"], 1e-6);
        Assert.Contains("ALC0340", Assert.Throws<ModelException>(() => model.Set("S.w", 1, "kg").Solve()).Message);
    }

    [Fact]
    public void A_start_in_other_units_is_converted()
    {
        // Two minima, at 1 m and at 100 m. The stored 100 cm, taken for metres, would lie in the wrong one.
        const string Wells = "model M; subsystem S { var x: m start 90; minimize ((x - 1 [m]) * (x - 100 [m]))^2; }";
        string start = folder.Write("r.json", """{ "formatVersion": 1, "status": "optimal", "variables": { "S.x": 100 }, "units": { "S.x": "cm" } }""");

        Assert.Equal(1, Solve(Wells, "--json", "--start", start).Json.GetProperty("variables").GetProperty("S.x").GetDouble(), 1e-4);
    }

    [Fact]
    public void A_sheet_feeds_a_map_in_the_models_units()
    {
        string deck = Xlsx.Cells(["alt (ft)", "mach", "thrust (kN)"], [1000, 1, 4], [0, 0, 1], [0, 1, 2], [1000, 0, 3]);
        folder.Write("deck.xlsx", Xlsx.Of(("Notes", Xlsx.Cells(["by hand"])), ("Deck", deck)));
        const string Engine = """
            model Engine;
            table deck(alt: m, thrust: N) = excel("deck.xlsx", "Deck");
            subsystem E { var h: m in [0, 152.4]; var m in [0, 0.5]; maximize interpolate(deck.alt, deck.mach, deck.thrust, h, m); }
            """;

        Assert.Equal(2500, Solve(Engine, "--json").Objective, 1e-2);
        Alcc.Run("export", folder["m.alc"]).Ending(0);
    }

    private Alcc Solve(string model, params string[] options) => Alcc.Run(["solve", folder.Write("m.alc", model), .. options]).Ending(0);
}
