using System.Text.RegularExpressions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Examples;

public sealed class ExampleTests
{
    // The problem as published has min, max and if on variables, each of which draws a warning.
    internal const string ModelWithKinks = "business-jet.alc";

    // Ipopt's optima of the undecomposed problems, at tolerance 1e-10. Further values are other local minima.
    private static readonly Dictionary<string, double[]> Optima = new()
    {
        ["aircraft/aircraft.alc"] = [9013.80514],
        ["battery.alc"] = [167.355327], // with a variable for the peak
        ["business-jet.alc"] = [3963.38], // the published optimum
        ["cantilever.alc"] = [63678.1002],
        ["climb/climb.alc"] = [320.213598],
        ["figure-7.alc"] = [25.9822397],
        ["fleet.alc"] = [298.8983],
        ["footbridge.alc"] = [1075.06109], // by enumeration
        ["gauges.alc"] = [1.37424242], // SciPy's linprog.
        ["geometric-coupled.alc"] = [17.5887119],
        ["geometric.alc"] = [17.5887119],
        ["oscillator.alc"] = [0.616792952],
        ["power-flow.alc"] = [5170.67765],
        ["ring.alc"] = [20],
        ["sellar.alc"] = [3.18339395],
        ["simple-wing.alc"] = [303.074772],
        ["speed-reducer.alc"] = [2994.35503],
        ["three-beams.alc"] = [7.00160999, 7.02400447, 7.04582348],
        ["two-bar-truss.alc"] = [1.05816624],
    };

    public static TheoryData<string> Models => [.. Directory.GetFiles(Alcc.Example(""), "*.alc").Select(Path.GetFileName).Union(Optima.Keys)];

    [Theory]
    [MemberData(nameof(Models))]
    public void An_example_reaches_its_known_optimum_without_options_or_warnings(string model)
    {
        var run = Alcc.Run("solve", Alcc.Example(model), "--json", "--quiet").Ending(0);
        double objective = run.Objective;

        Assert.Contains(Optima[model], optimum => Math.Abs(objective - optimum) <= 1e-5 * Math.Max(1, optimum));
        if (model == ModelWithKinks)
            Assert.Equal("ALC0230", Assert.Single(Regex.Matches(run.Error, @"ALC\d{4}").Select(code => code.Value).Distinct()));
        else
            Assert.Empty(run.Error);
    }
}
