using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Results;

namespace AlcLang.Report;

/// <summary>
/// The course of the solve: its measures, and the copies of a shared variable that the reader chooses.
/// </summary>
internal static class Convergence
{
    private const int MostVariables = 50;
    private const int MostCopies = 20;
    private const string Trial = "trial design";

    public static Html Of(SolveResult result)
    {
        if (result.History.Count == 0)
            return Html.Empty;
        int[] iterations = [.. result.History.Select(iteration => iteration.Outer)];
        bool areTrials = result.History[^1].IsTrial;

        // At a trial design all copies agree, so there is nothing to see of them.
        var copies = !areTrials && result.Details is { Copies.Count: > 0 } details
            ? Copies(details, iterations, result.Conflicts)
            : Html.Empty;
        return Html.Of($"""
            <div class="plots">
            {(areTrials ? TrialFigures(result) : MethodFigures(result))}
            </div>
            {copies}
            """);
    }

    private static Html MethodFigures(SolveResult result)
    {
        var (history, tolerance) = (result.History, result.Tolerance);
        var objective = Objective(result, history);
        var weight = Measure("Weight", history, iteration => iteration.MaxWeight) with { IsLogarithmic = true };
        var inconsistency = Residual("Inconsistency", history, iteration => iteration.Inconsistency, tolerance);
        var stationarity = Residual("Stationarity", history, iteration => iteration.Stationarity, tolerance);
        return Html.Of($"""
            {Figure(objective, "with each subsystem at its own copies")}
            {Figure(inconsistency, "the largest scaled gap in a link")}
            {Figure(stationarity, "the imbalance of the prices")}
            {Figure(weight, "the largest scaled penalty on disagreement")}
            """);
    }

    private static Html TrialFigures(SolveResult result)
    {
        // A history that was resumed from an older checkpoint begins with iterations of the other kind.
        Iteration[] trials = [.. result.History.Where(iteration => iteration.IsTrial)];
        var objective = Objective(result, trials);
        var violation = Residual("Violation", trials, trial => trial.Inconsistency, result.Tolerance);
        var stationarity = Residual("Stationarity", trials, trial => trial.Stationarity, result.Tolerance);
        return Html.Of($"""
            {Figure(objective with { Step = Trial }, "of the design kept after each trial, from real calls")}
            {Figure(violation with { Step = Trial }, "the largest relative violation of a constraint there")}
            {Figure(stationarity with { Step = Trial }, "of the design tested before the trial")}
            """);
    }

    private static Plot Objective(SolveResult result, IReadOnlyList<Iteration> history) =>
        Measure("Objective", history, iteration => iteration.Objective) with { Title = "Objective" + Bracketed(result.ObjectiveUnit) };

    private static string Bracketed(string? unit) => unit is null ? "" : $" ({unit})";

    private static Plot Measure(string title, IReadOnlyList<Iteration> history, Func<Iteration, double> value) =>
        new(title, title, [.. history.Select(each => each.Outer)], [new Trace("", [.. history.Select(value)])]);

    private static Plot Residual(
        string title, IReadOnlyList<Iteration> history, Func<Iteration, double> value, double tolerance) =>
        Measure(title, history, value) with { IsLogarithmic = true, Tolerance = tolerance };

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
            string unit = Bracketed(details.Model.Units.Of(details.Model.Variables[copies.Key].Name.Declaration));
            var plot = new Plot($"copies{index}", $"Copies of {name}", iterations, traces) { Width = 1060 };
            return Html.Of($"""<div class="choice"{(index == 0 ? "" : " hidden")}><p class="legend"><code>{name}</code>{unit} as held by {keys}{others}{part}</p>{plot.Draw()}</div>""");
        }

        // A resumed solve has traced only its own iterations, which are the last.
        Trace Aligned(CopyTrace copy) => new(
            details.Partition.NameOf(details.Model, copy.Subproblem),
            [.. Enumerable.Repeat(double.NaN, iterations.Length).Concat(copy.Values).TakeLast(iterations.Length)]);
    }
}
