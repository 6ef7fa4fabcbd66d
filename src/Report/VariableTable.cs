namespace AlcLang.Report;

/// <summary>The design, with each variable's place between its bounds.</summary>
internal static class VariableTable
{
    private const string AtLower = "at lower bound", AtUpper = "at upper bound", Fixed = "fixed";

    public static Html Of(SolveResult result)
    {
        List<Entry> entries = [.. result.Details is { } details
            ? details.Model.Variables.Select((variable, index) => new Entry(
                details.Model.NameOfVariable(index), details.Values[index], variable.Lower, variable.Upper,
                State(details.Values[index], variable.Lower, variable.Upper, result.Tolerance)))
            : result.Variables.Select(pair => new Entry(pair.Key, pair.Value, double.NaN, double.NaN, ""))];
        var table = new FoldedTable<Entry>("variables", "Variable", entry => entry.Name)
            .WithNumber("Value", entry => entry.Value)
            .WithUnit(entry => result.Units.GetValueOrDefault(entry.Name), entries);
        if (result.Details is null)
            return table.Draw("The design.", entries);

        return table
            .WithText("Lower bound", entry => Bounds([entry.Lower]), family => Bounds(family.Select(entry => entry.Lower)))
            .With(new("Place", entry => Gauge([entry]), Gauge))
            .WithText("Upper bound", entry => Bounds([entry.Upper]), family => Bounds(family.Select(entry => entry.Upper)))
            .With(new("At a bound", entry => Tag(entry.State), States))
            .Draw("The design. A variable at a bound may be held back by it.", entries);
    }

    private static string State(double value, double lower, double upper, double tolerance)
    {
        return lower == upper ? Fixed : Touches(lower) ? AtLower : Touches(upper) ? AtUpper : "";

        // An interior-point method ends near a bound, not on it.
        bool Touches(double bound) => double.IsFinite(bound)
            && Math.Abs(value - bound) <= Math.Min(10 * tolerance, 1e-3) * Math.Min(upper - lower, bound == 0 ? 1 : Math.Abs(bound));
    }

    private static string Bounds(IEnumerable<double> bounds) => bounds.All(double.IsInfinity) ? "none" : Print.Range(bounds, 6);

    private static Html Tag(string text) => text.Length == 0 ? Html.Empty : Html.Of($"""<span class="tag">{text}</span> """);

    private static Html States(List<Entry> family) =>
        Html.Of($"{family.Where(entry => entry.State.Length > 0).CountBy(entry => entry.State).Select(state => Tag($"{Print.Count(state.Value)} {state.Key}"))}");

    /// <summary>The stretch between the bounds that these variables cover; nothing where a bound is missing.</summary>
    private static Html Gauge(List<Entry> entries)
    {
        double[] places = [.. entries
            .Where(entry => double.IsFinite(entry.Upper - entry.Lower) && entry.Upper > entry.Lower && double.IsFinite(entry.Value))
            .Select(entry => Math.Round(Math.Clamp(100 * (entry.Value - entry.Lower) / (entry.Upper - entry.Lower), 0, 100)))];
        return places.Length == 0
            ? Html.Empty
            : Html.Of($"""<span class="gauge" role="img" aria-label="{Print.Range(places)}% of the range"><i style="left:{places.Min()}%;width:{places.Max() - places.Min()}%"></i></span>""");
    }

    private sealed record Entry(string Name, double Value, double Lower, double Upper, string State);
}
