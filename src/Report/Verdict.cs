using AlcLang.Report.Design;
using AlcLang.Report.Markup;
using AlcLang.Report.Solving;
using AlcLang.Runtime.Results;

namespace AlcLang.Report;

/// <summary>The top of the page: how the solve ended, the evidence, and for a failure its causes.</summary>
internal static class Verdict
{
    private const int MostConflicts = 10;

    public static Html Of(SolveResult result, Limits limits)
    {
        bool optimal = result.Status == SolveStatus.Optimal;
        string tone = optimal ? "good" : result.Status is SolveStatus.Stalled or SolveStatus.Limit or SolveStatus.Cancelled ? "warn" : "bad";
        string sense = result.Details is { } details ? details.Model.Maximizes ? "maximized" : "minimized" : "at the optimum";
        string figure = Print.Number(result.Objective, 7).In(result.ObjectiveUnit);
        var objective = Parts.Fact("Objective", figure, optimal ? sense : "at the last point");
        string caveat = optimal
            ? "In plain words: the constraints hold, and to first order no small change improves the design. "
                + "Another start may find a better one."
            : "The figures on this page describe the point where the solve ended. It is not a verified optimum.";
        return Html.Of($"""
            <section id="verdict" class="{tone}">
            <h2>{Headline(result.Status)}</h2>
            <p class="message{(result.Status == SolveStatus.EvaluationError ? " quoted" : "")}">{result.Message}</p>
            {Conflicts(result)}
            {Parts.Facts([objective, .. optimal ? Highlights(result, limits) : Evidence.Of(result)])}
            <p class="muted">{caveat}</p>
            </section>
            """);
    }

    /// <summary>What the sections below say first.</summary>
    private static IEnumerable<Html> Highlights(SolveResult result, Limits limits)
    {
        yield return result.Search is { } search
            ? Parts.Fact("Branch and bound", Print.Count(search.Solves, "solve"), "found no better choice of values")
            : Parts.Fact("Limits that bind", Print.Count(limits.Count), limits.Kinds);
        if (result.Sensitivities.FirstOrDefault() is { Value.Elasticity: (> 0 or < 0) and var elasticity } first)
            yield return Parts.Fact("Most sensitive to", first.Key, $"{Print.Number(elasticity, 3)}% for 1% more");
        if (result.Optima is [var best, ..] optima)
            yield return Parts.Fact("Optima", Print.Count(optima.Count), $"{Print.Count(best.Count, "start")} found the best");
    }

    private static string Headline(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "An optimal design was found",
        SolveStatus.Infeasible => "No design was found that meets all the constraints",
        SolveStatus.Unbounded => "The objective improves without limit",
        SolveStatus.Stalled => "The search stalled short of an optimum",
        SolveStatus.Limit => "The rounds, the calls or the time ran out",
        SolveStatus.Cancelled => "The search was stopped before it finished",
        _ => "The model could not be evaluated",
    };

    private static Html Conflicts(SolveResult result)
    {
        var conflicts = result.Conflicts;
        if (conflicts.Count == 0)
            return Html.Empty;
        var rest = conflicts.Count > MostConflicts ? Html.Of($"<li>and {Print.Count(conflicts.Count - MostConflicts)} more</li>") : Html.Empty;
        var listed = conflicts.Take(MostConflicts).Select(conflict => Describe(conflict, result.UnitOf(conflict)));
        return Html.Of($"""<h3>What is at fault</h3><ul id="conflicts">{listed}{rest}</ul>""");
    }

    private static Html Describe(Conflict conflict, string? unit)
    {
        string subsystems = Print.Some(conflict.Subsystems, 4), gap = Print.Number(conflict.Gap, 4).In(unit);
        string where = subsystems.Length == 0 || conflict.Name.StartsWith(subsystems + ".", StringComparison.Ordinal) ? "" : $" ({subsystems})";
        return conflict.Kind switch
        {
            ConflictKind.Link => Html.Of($"<li>The copies of <code>{conflict.Name}</code>{where} do not agree: they would have to differ by about <b>{Print.Number(Math.Abs(conflict.Gap), 4).In(unit)}</b>.</li>"),
            ConflictKind.Variable => Html.Of($"<li>The variable <code>{conflict.Name}</code>{where} runs away: it reached <b>{gap}</b>.</li>"),
            _ when conflict.Gap == 0 => Html.Of($"<li>The constraint <code>{conflict.Name}</code>{where} is met, but stands in the way.</li>"),
            _ => Html.Of($"<li>The constraint <code>{conflict.Name}</code>{where} is broken by <b>{gap}</b>.</li>"),
        };
    }
}
