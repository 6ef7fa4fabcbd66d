using System.Globalization;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

public sealed class PriceOutputTests : IDisposable
{
    // The optimum is rate * least = 6 kg.
    private const string Rod = """
        model Rod;
        param n = 1;
        param rate: kg/m = 3;
        param least: m = 2;
        subsystem A[k in 1..n] { var x: m in [least, 5 * least]; minimize rate * x; }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_text_has_prices_beside_bounds_and_a_list_of_params()
    {
        string text = Solve(Rod).Out;

        Assert.Matches(@"x +2 m +at lower bound +price 3 kg/m\n", text);
        Assert.Matches(@"rate +elasticity 1 +derivative 2 kg/\(kg/m\)\n", text);
        Assert.Matches(@"n +sets a size", text);
    }

    [Fact]
    public void A_long_list_shows_its_largest_and_all_on_request()
    {
        const string Many = """
            model Many;
            param least[i in 1..20] = i;
            subsystem A { var x[i in 1..20] in [least[i], 99]; minimize sum(i * x[i] for i in 1..20); }
            """;

        string summary = Solve(Many).Out;

        Assert.Contains("20 at a bound, dearest x[20]: price 20\n", summary);
        Assert.Contains("least[20] ", summary);
        Assert.DoesNotContain("least[1] ", summary);
        Assert.Contains("least[1] ", Solve(Many, "--all").Out);
    }

    [Fact]
    public void The_document_has_both_and_is_read_back()
    {
        var run = Solve(Rod, "--json", "--set", "least=200 cm");

        var bound = run.Json.GetProperty("bounds").GetProperty("A[1].x");
        var least = run.Json.GetProperty("sensitivities").GetProperty("least");
        var read = SolveResult.FromFile(folder.Write("result.json", run.Out));

        Assert.Equal("lower", bound.GetProperty("side").GetString());
        Assert.Equal(3, bound.GetProperty("price").GetDouble(), 1e-5);
        Assert.Equal(3, least.GetProperty("derivative").GetDouble(), 1e-5);
        Assert.Equal(1, least.GetProperty("elasticity").GetDouble(), 1e-5);
        var (price, derivative) = (bound.GetProperty("price").GetDouble(), least.GetProperty("derivative").GetDouble());
        Assert.Equal(new BoundResult(BoundSide.Lower, price) { PriceUnit = "kg/m" }, read.Bounds["A[1].x"]);
        Assert.Equal((derivative, "kg/m"), (read.Sensitivities["least"].Derivative, read.Sensitivities["least"].Unit));
        Assert.Equal(["n"], read.ParamsLeftOut.Keys);
    }

    [Fact]
    public void A_file_without_them_still_opens()
    {
        string path = folder.Write("old.json", """{ "formatVersion": 1, "status": "optimal", "variables": { "x": 1 } }""");

        var read = SolveResult.FromFile(path);

        Assert.Equal((1, 0, 0), (read.Variables.Count, read.Bounds.Count, read.Sensitivities.Count));
    }

    [Fact]
    public void The_table_has_a_row_for_a_bound_and_two_for_a_param()
    {
        Solve(Rod, "--csv", folder["result.csv"]);

        var rows = File.ReadLines(folder["result.csv"]).Select(line => line.Split(','))
            .ToDictionary(cells => (cells[0], cells[1]));

        string[] bound = rows[("bound", "A[1].x")];
        Assert.Equal(("lower", 3, "kg/m"), (bound[2], Number(bound[5]), bound[10]));
        Assert.Equal((3, "kg/m"), (Number(rows[("derivative", "least")][2]), rows[("derivative", "least")][9]));
        Assert.Equal(1, Number(rows[("elasticity", "least")][2]));

        static double Number(string cell) => Math.Round(double.Parse(cell, CultureInfo.InvariantCulture), 4);
    }

    private Alcc Solve(string model, params string[] options) =>
        Alcc.Run(["solve", folder.Write("model.alc", model), "--sensitivities", "--quiet", .. options]).Ending(0);
}
