using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Sweeps;

/// <summary>The top of a sweep's page: which points have no optimum and why, and the best and worst of the others.</summary>
internal static class SweepVerdict
{
    public static Html Of(SweepResult sweep)
    {
        var optima = sweep.Points.Where(point => point.Status == SolveStatus.Optimal)
            .OrderBy(point => sweep.Maximizes ? -point.Objective : point.Objective)
            .ToList();
        int all = sweep.Points.Count, failed = all - optima.Count;
        string verb = failed == 1 ? "has" : "have";
        var (tone, headline) =
            optima.Count == 0 ? ("bad", "No point has an optimum")
            : failed > 0 ? ("warn", $"{Print.Count(failed)} of {Print.Count(all, "point")} {verb} no optimum")
            : ("good", "Every point has an optimum");
        var failures = sweep.Points.Where(point => point.Status != SolveStatus.Optimal).GroupBy(point => point.Status);
        string calls = sweep.Counts.ExternCalls > 0 ? ", " + Print.Count(sweep.Counts.ExternCalls, "analysis call") : "";
        var work = Parts.Fact("Points", Print.Count(all), $"in {Print.Seconds(sweep.Seconds.Solve)}{calls}");
        Html[] ends = optima.Count == 0 ? [] : [End("Best objective", optima[0]), End("Worst objective", optima[^1])];
        return Html.Of($"""
            <section id="verdict" class="{tone}">
            <h2>{(sweep.IsComplete ? "" : "The sweep was cut short. ")}{headline}</h2>
            {(failed == 0 ? Html.Empty : Html.Of($"<ul>{failures.Select(points => Describe(sweep, points))}</ul>"))}
            {Parts.Facts([.. ends, work])}
            <p class="muted">Each optimum is a local one. A jump in a curve may mean that the design changed to another.</p>
            </section>
            """);

        Html End(string name, SweepPoint point) => Parts.Fact(
            name, Print.Number(point.Objective, 7).In(sweep.ObjectiveUnit), "at " + SweptAxis.Settings(sweep, point));
    }

    private static Html Describe(SweepResult sweep, IGrouping<SolveStatus, SweepPoint> points)
    {
        var first = points.First();
        string where = $"{(points.Count() > 1 ? "the first at" : "at")} {SweptAxis.Settings(sweep, first)}";
        string count = Print.Count(points.Count(), "point");
        return Html.Of($"<li><b>{Words.Of(points.Key)}</b>: {count}, {where}. {first.Message}</li>");
    }
}
