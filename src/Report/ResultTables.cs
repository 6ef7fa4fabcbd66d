using AlcLang.Report.Markup;
using AlcLang.Runtime.Coordination;

using ConstraintEntry = System.Collections.Generic.KeyValuePair<string, AlcLang.ConstraintResult>;

namespace AlcLang.Report;

/// <summary>The tables of constraints, links, lets, failed calls and work.</summary>
internal static class ResultTables
{
    private const string Broken = "broken", Active = "active", Met = "has room";

    public static Html Constraints(SolveResult result)
    {
        var blamed = result.Conflicts.Select(conflict => conflict.Name).ToHashSet();

        // At an optimum either the slack or the price is zero but for the tolerance; its digits would only mislead.
        bool optimal = result.Status == SolveStatus.Optimal;
        return new FoldedTable<ConstraintEntry>("constraints", "Constraint", entry => entry.Key)
            .With(new("State", entry => Tag(State(entry), State(entry)), family => Html.Of($"{family.CountBy(State).Select(state => Tag(state.Key, $"{Print.Count(state.Value)} {state.Key.Replace("has", "with", StringComparison.Ordinal)}"))}")))
            .WithNumber("Slack", entry => optimal && entry.Value.Active ? 0 : entry.Value.Violation > 0 ? -entry.Value.Violation : entry.Value.Slack, 4)
            .WithUnit(entry => entry.Value.Unit, result.Constraints)
            .WithNumber("Price", entry => optimal && !entry.Value.Active ? 0 : entry.Value.Multiplier, 4)
            .WithUnit(entry => entry.Value.PriceUnit, result.Constraints)
            .Draw(
                "The dearest first. The price is how much the objective changes for each unit by which the constraint's right-hand side grows." + PriceCaveat(result),
                result.Constraints.OrderByDescending(entry => (State(entry) == Broken, optimal && entry.Value.Active, Math.Abs(entry.Value.Multiplier))));

        // Violations are in the model's units and the tolerance is relative, so the solver's own judgement comes first.
        string State(ConstraintEntry entry) =>
            double.IsNaN(entry.Value.Violation) ? "unknown"
            : !(result.Kkt.Feasibility <= result.Tolerance) && entry.Value.Violation > (blamed.Contains(entry.Key) ? 0 : result.Tolerance) ? Broken
            : entry.Value.Active ? Active : Met;

        static Html Tag(string state, string text) => Html.Of($"""<span class="{state switch { Broken => "tag bad", Active => "tag", _ => "muted" }}">{text}</span> """);
    }

    public static Html Links(SolveResult result) =>
        new FoldedTable<LinkResult>("links", "Variable: first ↔ second holder", link => $"{link.Variable}: {link.From} ↔ {link.To}")
            .WithNumber("Gap", link => link.Gap, 3)
            .WithUnit(link => result.Units.GetValueOrDefault(link.Variable), result.Links)
            .WithNumber("Price", link => link.Price, 4)
            .WithUnit(link => link.PriceUnit, result.Links)
            .Draw(
                "The gap is the first copy minus the second. The price is how much the second side's objective changes for each unit by which the variable grows." + PriceCaveat(result),
                result.Links.OrderByDescending(link => Math.Abs(link.Price)));

    public static Html Expressions(SolveResult result) =>
        new FoldedTable<KeyValuePair<string, double>>("named quantities", "Quantity", entry => entry.Key)
            .WithNumber("Value", entry => entry.Value)
            .WithUnit(entry => result.Units.GetValueOrDefault(entry.Key), result.Expressions)
            .Draw("What the model computes from the design.", result.Expressions);

    public static Html Failures(SolveResult result)
    {
        if (result.Failures.Count == 0)
            return Html.Empty;
        long count = result.Counts.FailedCalls;
        string listed = result.Failures.Count < count ? $", of which {Print.Count(result.Failures.Count)} are listed" : "";
        return Html.Of($"""
            <p class="muted">{Print.Count(count, "call")} gave no value{listed}. The search keeps away from such designs, so a better one may lie among them.</p>
            <ul>{result.Failures.Select(failure => Html.Of($"<li><code>{failure.Text}</code>: {failure.Reason}</li>"))}</ul>
            """);
    }

    public static Html Work(SolveResult result)
    {
        var (counts, seconds) = (result.Counts, result.Seconds);
        string totals = $"{Print.Count(counts.OuterIterations, "outer iteration")} in {Print.Count(counts.Rounds, "round")}, each one exchange with the subsystems. "
            + $"Compiling took {Print.Seconds(seconds.Compile)}, loading {Print.Seconds(seconds.Load)} and solving {Print.Seconds(seconds.Solve)}.";
        if (result.Details is not { } details || details.Work.All(work => work == default))
            return Html.Of($"""<p class="muted">{totals}</p>""");

        var entries = details.Model.Subsystems.Zip(details.Work, (subsystem, work) => new Worker(subsystem.Name.ToString(), work)).ToList();
        double total = Math.Max(double.Epsilon, entries.Sum(entry => entry.Work.Seconds));
        var table = new FoldedTable<Worker>("subsystems", "Subsystem", entry => entry.Name)
            .WithText("Time", entry => Print.Seconds(entry.Work.Seconds), family => Print.Seconds(family.Sum(entry => entry.Work.Seconds)))
            .With(new("Share", entry => Share(entry.Work.Seconds), family => Share(family.Sum(entry => entry.Work.Seconds))));
        AddCount("Solves", work => work.Solves);
        AddCount("Evaluations", work => work.Evaluations);
        AddCount("Analysis calls", work => work.ExternCalls);
        return table.Draw(totals + " Subsystems run side by side, so their times may add up to more.", entries.OrderByDescending(entry => entry.Work.Seconds));

        void AddCount(string title, Func<SubsystemWork, long> count) =>
            table.WithText(title, entry => Print.Count(count(entry.Work)), family => Print.Count(family.Sum(entry => count(entry.Work))));

        Html Share(double part) => Html.Of($"{Parts.Share(part / total)} {100 * part / total}%");
    }

    private static string PriceCaveat(SolveResult result) => result.Status == SolveStatus.Optimal ? "" : " Away from an optimum, prices show only where the strain is.";

    private sealed record Worker(string Name, SubsystemWork Work);
}
