using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Results;

namespace AlcLang.Report;

/// <summary>The course of the solve: four measures, and the copies of a shared variable that the reader chooses.</summary>
internal static class Convergence
{
    private const int MostVariables = 50;
    private const int MostCopies = 20;

    public static Html Of(SolveResult result)
    {
        if (result.History.Count == 0)
            return Html.Empty;
        int[] iterations = [.. result.History.Select(iteration => iteration.Outer)];
        return Html.Of($"""
            <div class="plots">
            {Figure(Measure("Objective", iteration => iteration.Objective), "with each subsystem at its own copies")}
            {Figure(Measure("Inconsistency", iteration => iteration.Inconsistency) with { IsLogarithmic = true, Tolerance = result.Tolerance }, "the largest scaled gap in a link")}
            {Figure(Measure("Stationarity", iteration => iteration.Stationarity) with { IsLogarithmic = true, Tolerance = result.Tolerance }, "the imbalance of the prices")}
            {Figure(Measure("Weight", iteration => iteration.MaxWeight) with { IsLogarithmic = true }, "the largest scaled penalty on disagreement")}
            </div>
            {(result.Details is { Copies.Count: > 0 } details ? Copies(details, iterations, result.Conflicts) : Html.Empty)}
            """);

        Plot Measure(string title, Func<Iteration, double> value) => new(title, title, iterations, [new Trace("", [.. result.History.Select(value)])]);
    }

    private static Html Figure(Plot plot, string caption) =>
        Html.Of($"<figure><figcaption><b>{plot.Title}</b><span>{caption}{(plot.Tolerance is null ? "" : "; dashed: the tolerance")}</span></figcaption>{plot.Draw()}</figure>");

    private static Html Copies(SolveDetails details, int[] iterations, IReadOnlyList<Conflict> conflicts)
    {
        var disputed = conflicts.Select(conflict => conflict.Name).ToHashSet();
        var variables = details.Copies.GroupBy(copy => copy.Variable)
            .Select(copies => (Name: details.Model.NameOfVariable(copies.Key), Copies: copies))
            .OrderByDescending(variable => disputed.Contains(variable.Name))
            .Take(MostVariables)
            .ToList();
        var linkCounts = details.Partition.Links.CountBy(link => link.Variable).ToDictionary();
        string sample = variables.Count < linkCounts.Count ? $"A sample: {Print.Count(variables.Count)} of the {Print.Count(linkCounts.Count)} linked variables." : "";
        return Html.Of($"""
            <figure id="copies"><figcaption><b><label for="chosen">How the copies come together</label></b>
            <select id="chosen" class="scripted" autocomplete="off">{variables.Select(variable => Html.Of($"<option>{variable.Name}</option>"))}</select><span>{sample}</span></figcaption>
            {variables.Select((variable, index) => Panel(variable.Name, variable.Copies, index))}
            </figure>
            """);

        Html Panel(string name, IGrouping<int, CopyTrace> copies, int index)
        {
            var traces = copies.OrderByDescending(copy => copy.Subproblem == details.Partition.Master).Take(MostCopies).Select(Aligned).ToList();
            var keys = traces.Take(Plot.NamedTraces).Select((trace, colour) => Html.Of($"""<span class="key" style="color:var(--trace{colour})"></span>{trace.Name} """));
            int holders = linkCounts.GetValueOrDefault(copies.Key) + 1;
            var others = traces.Count > Plot.NamedTraces ? Html.Of($"""<span class="key" style="color:var(--faint)"></span>others """) : Html.Empty;
            string part = holders > traces.Count ? $"({Print.Count(traces.Count)} of {Print.Count(holders)} copies)" : "";
            var plot = new Plot($"copies{index}", $"Copies of {name}", iterations, traces) { Width = 1060 };
            return Html.Of($"""<div class="choice"{(index == 0 ? "" : " hidden")}><p class="legend"><code>{name}</code> as held by {keys}{others}{part}</p>{plot.Draw()}</div>""");
        }

        // A resumed solve has traced only its own iterations, which are the last.
        Trace Aligned(CopyTrace copy) => new(
            details.Partition.NameOf(details.Model, copy.Subproblem),
            [.. Enumerable.Repeat(double.NaN, iterations.Length).Concat(copy.Values).TakeLast(iterations.Length)]);
    }
}
