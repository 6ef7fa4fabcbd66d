using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Sweeps;

/// <summary>The page of a sweep: what the objective does, how the design follows, and then each point.</summary>
internal static class SweepPage
{
    public static Html Of(SweepResult sweep)
    {
        var charts = new SweepCharts(sweep);
        var objective = Response.OfObjective(sweep);
        var (variables, hasAllVariables) = Response.Of(sweep, point => point.Variables);
        var (lets, hasAllLets) = Response.Of(sweep, point => point.Expressions);
        string?[] facts = [.. sweep.Axes.Select(Describe), sweep.Maximizes ? "maximized" : "minimized"];
        return new Document(sweep.Model, "sweep", facts).With(
            SweepVerdict.Of(sweep),
            [
                new("objective", "Objective", charts.OfObjective(objective)),
                new("variables", "Design", charts.Of("variable", variables, hasAllVariables)),
                new("lets", "Named quantities", charts.Of("let", lets, hasAllLets)),
                new("points", "Points", PointTable.Of(sweep, objective, [.. variables, .. lets])),
            ]);
    }

    private static string Describe(SweepAxis axis) =>
        $"{axis.Name} = {Print.Range(axis.Values, 6).In(axis.Unit)} ({Print.Count(axis.Values.Count, "value")})";
}
