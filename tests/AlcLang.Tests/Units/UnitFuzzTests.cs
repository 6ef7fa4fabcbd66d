using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Units;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Units;

/// <summary>Damaged units, in each of the three places where they are written.</summary>
public sealed class UnitFuzzTests
{
    private static readonly string[] Words =
        ["*", "/", "^", "(", ")", "^0", "^1000", "^(1/999)", "^(1/0)", "0", "1", "10^300", "²", "⁻", "°", "%", "$", "·", "m", "Ym", "ys", "degC", "rpm", "K"];

    [Fact]
    public void Fuzzed_settings_are_converted_or_refused()
    {
        const string Model = "model M; unit USD; param force: N = 1; param heat: W/(m^2*K) = 1; param warmth: degC = 1; param price: USD/kg = 1;";
        string[] names = ["force", "heat", "warmth", "price"];
        int run = 0;

        Mutations.OfText(["2700 [lb ft s-2]", "1.5e3 Btu/h ft² °F", "-40°F", "3 $ per (1000 lb)"], Words, 2000, text =>
        {
            string name = names[run++ % names.Length];
            Assert.False(double.IsNaN(Assert.Single(Models.Bind(Model, (name, text)).Overrides[name])));
        });
    }

    [Fact]
    public void Fuzzed_units_of_columns_are_converted_or_refused()
    {
        string[] seeds = ["id,load (lb ft/s²)\n1,2\n", "id;load\n-;KN\n1;2,5\n", "load [10^3 kg·m·s⁻²]\n0\n", "id\tload\n# (-)\t(MPa mm2)\n1\t2\n"];

        Mutations.OfText(seeds, Words, 1000, text =>
        {
            var table = CsvTable.Parse(TextFile.Decode("loads.csv", System.Text.Encoding.UTF8.GetBytes(text), out _));
            if (table.TryGetColumn("load", out double[] values, "N"))
                Assert.DoesNotContain(values, double.IsNaN);
        });
    }

    [Fact]
    public void Fuzzed_units_of_models_are_checked_or_refused()
    {
        string[] seeds =
        [
            "unit k = 1e3 [ft^2/s]; param p: k*h = 2 [m^2];",
            "shared y: (kg/m^3)^(1/2); let e = y^3 / 2 [lb];",
            "param t: degF = 20 [degC]; let d: mK = t - 1 [degC];",
            "unit USD; function f(a: USD/t) = sqrt(a); let e = f(1 [USD/g]);",
        ];

        Mutations.OfText(seeds, [.. Words, ": m", "[km]", "unit u = 2 [m];"], 400, text =>
        {
            var compilation = Compilation.Of(new SourceText("m.alc", "model M; " + text));
            Assert.NotEmpty(compilation.GenerateSource());

            // The runtime reads these texts again, and cannot refuse them.
            var labels = compilation.Model.Symbols.Select(symbol => symbol.UnitText).OfType<string>();
            Assert.All(labels, label => Assert.True(compilation.Model.Units.TryParse(label, out _, out _), label));
        });
    }

    [Fact]
    public void A_unit_past_the_limit_is_refused_in_few_words()
    {
        string longest = "m" + new string(' ', UnitParser.LongestText - 3) + "/s";
        string tooLong = new('(', 1_000_000);

        Assert.True(new UnitScope().TryParse(longest, out _, out _));
        var refusal = Assert.Throws<ModelException>(() => Models.Bind("model M; param p: m = 1;", ("p", "1 " + tooLong))).Diagnostics[0];
        Assert.Contains("limit of 1,000 characters", refusal.Message);
        Assert.InRange(refusal.Message.Length, 0, 2 * UnitParser.LongestText);
    }

    [Fact]
    public void A_model_is_told_that_its_unit_is_too_long()
    {
        string unit = string.Join('*', Enumerable.Repeat("m/m", UnitParser.LongestText));

        var refusal = Assert.Single(Compilation.Of(new SourceText("m.alc", $"model M; shared y: {unit};")).Diagnostics);

        Assert.Contains("limit of 1,000 characters", refusal.Message);
    }
}
