using AlcLang.Report.Markup;
using AlcLang.Report.Teams;
using AlcLang.Runtime.Decomposition;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Report;

public class PageTests
{
    [Theory]
    [InlineData(2994.35512, "2994.36")]
    [InlineData(-0.0, "0")]
    [InlineData(-1.5e-9, "−1.5e−9")]
    [InlineData(0.000123456789, "0.000123457")]
    [InlineData(127e6, "1.27e8")]
    [InlineData(double.MaxValue, "1.79769e308")]
    [InlineData(double.NegativeInfinity, "−∞")]
    [InlineData(double.NaN, "no value")]
    public void Numbers_have_six_digits(double value, string text) => Assert.Equal(text, Print.Number(value));

    [Fact]
    public void Text_in_a_hole_stays_text() =>
        Assert.Equal("<b>&#60;i&#62;&#34;&#38; <br></b>", Html.Of($"<b>{"<i>\"&\0"}{Html.Of($"<br>")}</b>").ToString());

    [Fact]
    public void Links_are_solid_and_coupling_functions_dashed()
    {
        var graph = GraphOf("""
            model M;
            shared y[1..19];
            subsystem Bay[k in 1..20] { var x; minimize (x - (if k > 1 then y[k - 1] else 0))^2 + (if k < 20 then y[k]^2 else 0); }
            subsystem Alone { var x; minimize x^2; }
            coupling { constraint sum(Bay[k].x for k in 1..20) >= 1; }
            coordination distributed;
            """);

        Assert.Equal(["Bay[*] (20)", "Alone", "coupling"], graph.Boxes.Select(box => box.Label));
        Assert.Equal([new Line(0, 0, "y[*] (19)", IsCoupling: false, IsAtFault: false), new Line(0, 2, "", IsCoupling: true, IsAtFault: false)], graph.Lines);
    }

    [Fact]
    public void Of_too_many_subsystems_the_best_connected_are_drawn()
    {
        var graph = GraphOf("model M; shared y;" + string.Concat(Enumerable.Range(1, 50).Select(k => $"subsystem S{k} {{ minimize y; }}")));

        Assert.Equal(51 - 40, graph.Omitted);
        Assert.Contains(">master</text>", GraphDrawing.Of(graph).ToString());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e300)]
    [InlineData(-1e-300)]
    [InlineData(5e-324)]
    [InlineData(1e100)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Extreme_histories_are_drawn_without_invalid_coordinates(double value)
    {
        foreach (double[] values in (double[][])[[value], [value, value], [1, value, 2]])
        {
            string page = new SolveResult { Tolerance = 1e-6, History = [.. values.Select((each, index) => new Iteration(index + 1, index, each, each, each, each))] }.ToReportHtml();

            Assert.Contains("Stationarity</b>", page);
            Assert.DoesNotMatch("NaN|Infinity|rgb\\(1,2,", page);
        }
    }

    [Fact]
    public void A_result_from_a_file_still_has_its_plots_and_prices()
    {
        using var folder = new ScratchFolder();
        Solves.Solve("subsystem S { var x[1..20] in [0, 19]; minimize sum((x[i] - i)^2 for i in 1..20); }").Save(folder["result.json"]);

        string page = SolveResult.FromFile(folder["result.json"]).ToReportHtml();

        Assert.Contains("<b>S.x[*]</b>", page);
        Assert.Contains("upper bound, 19", page);
    }

    private static CoordinationGraph GraphOf(string text)
    {
        var model = Models.Bind(text);
        return new CoordinationGraph(model, Partitioner.Partition(model), []);
    }
}
