using AlcLang.Report.Charts;
using AlcLang.Report.Markup;
using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Solving;

/// <summary>
/// The course of the solve: its measures, and the copies of a shared variable that the reader chooses.
/// </summary>
internal static class Convergence
{
    private const string Outer = "outer iteration", Trial = "trial design";

    public static Html Of(SolveResult result)
    {
        // The verdict on any other ending has shown the evidence already.
        var evidence = result.Status == SolveStatus.Optimal ? Parts.Facts(Evidence.Of(result)) : Html.Empty;

        // The last solve of a search often has nothing left to choose, and so no course.
        if (result.History.Count <= (result.Search is null ? 0 : 1))
            return evidence;
        int[] iterations = [.. result.History.Select(iteration => iteration.Outer)];
        bool areTrials = result.History[^1].IsTrial;

        // At a trial design all copies agree, so there is nothing to see of them.
        var copies = !areTrials && result.Details is { Copies.Count: > 0 } details
            ? Copies(details, iterations, result.Conflicts)
            : Html.Empty;
        bool isOneOfMany = result.Search is not null || result.Optima.Count > 0;
        var note = Parts.Note(isOneOfMany ? "The plots follow the one solve that gave this design." : "");
        return Html.Of($"{evidence}{note}{Parts.Grid([areTrials ? TrialFigures(result) : MethodFigures(result)])}{copies}");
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
            {Figure(objective, "of the design kept after each trial, from real calls")}
            {Figure(violation, "the largest relative violation of a constraint there")}
            {Figure(stationarity, "of the design tested before the trial")}
            """);
    }

    private static Plot Objective(SolveResult result, IReadOnlyList<Iteration> history)
    {
        var plot = Measure("Objective", history, iteration => iteration.Objective);
        return plot with { Title = Print.Titled(plot.Title, result.ObjectiveUnit) };
    }

    private static Plot Measure(string title, IReadOnlyList<Iteration> history, Func<Iteration, double> value)
    {
        var across = Abscissa.OfIterations(history[^1].IsTrial ? Trial : Outer, [.. history.Select(each => each.Outer)]);
        return new(title, title, across, [new Trace("", [.. history.Select(value)])]);
    }

    private static Plot Residual(
        string title, IReadOnlyList<Iteration> history, Func<Iteration, double> value, double tolerance) =>
        Measure(title, history, value) with { IsLogarithmic = true, Levels = [tolerance] };

    private static Html Figure(Plot plot, string caption) =>
        Parts.Figure(plot.Title, caption + (plot.Levels.Count > 0 ? "; dashed: the tolerance" : ""), plot.Draw());

    private static Html Copies(SolveDetails details, int[] iterations, IReadOnlyList<Conflict> conflicts)
    {
        var disputed = conflicts.Select(conflict => conflict.Name).ToHashSet();
        var variables = details.Copies.GroupBy(copy => copy.Variable)
            .Select(copies => (Name: details.Model.NameOfVariable(copies.Key), Copies: copies))
            .OrderByDescending(variable => disputed.Contains(variable.Name))
            .ToList();
        var linkCounts = details.Partition.Links.CountBy(link => link.Variable).ToDictionary();
        var options = variables.Select(variable => Html.Of($"<option>{variable.Name}</option>"));
        var across = Abscissa.OfIterations(Outer, iterations);
        string sample = variables.Count < linkCounts.Count
            ? $"A sample: {Print.Count(variables.Count)} of the {Print.Count(linkCounts.Count)} linked variables."
            : "";
        return Html.Of($"""
            <figure id="copies"><figcaption><b><label for="chosen">How the copies come together</label></b>
            <select id="chosen" class="scripted" autocomplete="off">{options}</select><span>{sample}</span></figcaption>
            {variables.Select((variable, index) => Panel(variable.Name, variable.Copies, index))}
            </figure>
            """);

        Html Panel(string name, IGrouping<int, CopyTrace> copies, int index)
        {
            var traces = copies.OrderByDescending(copy => copy.Subproblem == details.Partition.Master).Select(Aligned).ToList();
            int holders = linkCounts.GetValueOrDefault(copies.Key) + 1;
            string part = holders > traces.Count ? $"({Print.Count(traces.Count)} of {Print.Count(holders)} copies)" : "";
            string unit = Print.Titled("", details.Model.Units.Of(details.Model.Variables[copies.Key].Name.Declaration));
            var plot = new Plot($"copies{index}", $"Copies of {name}", across, traces) { Width = Plot.FullWidth };
            return Html.Of($"""
                <div class="choice"{(index == 0 ? "" : " hidden")}>
                <p class="legend"><code>{name}</code>{unit} as held by {plot.Keys()}{part}</p>{plot.Draw()}</div>
                """);
        }

        // A resumed solve has traced only its own iterations, which are the last.
        Trace Aligned(CopyTrace copy) => new(
            details.Partition.NameOf(details.Model, copy.Subproblem),
            [.. Enumerable.Repeat(double.NaN, iterations.Length).Concat(copy.Values).TakeLast(iterations.Length)]);
    }
}
