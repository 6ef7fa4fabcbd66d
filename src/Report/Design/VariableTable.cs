using AlcLang.Report.Markup;

namespace AlcLang.Report.Design;

/// <summary>The design, with each variable's place between its bounds.</summary>
internal static class VariableTable
{
    // Values from a catalogue are a list of parts to order, of which a range says little.
    private const int MostPartsListed = 40;

    public static Html Of(SolveResult result, List<Choice> choices)
    {
        var table = new FoldedTable<Choice>("variables", "Variable", choice => choice.Name)
        {
            StaysOpen = family => family[0].IsDiscrete && family.Count <= MostPartsListed,
        };
        table.WithNumber("Value", choice => choice.Shown)
            .WithUnit(choice => result.Units.GetValueOrDefault(choice.Name), choices);
        string introduction = result.Status == SolveStatus.Optimal ? "What was chosen." : "Where the solve ended.";
        if (result.Details is null)
            return table.Draw(introduction, choices);

        table
            .WithText("Lower bound", choice => Lower([choice]), Lower)
            .With(new("Place", choice => Gauge([choice]), Gauge))
            .With(new("Upper bound", choice => Upper([choice]), Upper));
        if (choices.Exists(choice => !Remark(choice).IsEmpty))
            table.With(new("Remark", Remark, Remarks));
        if (choices.Exists(choice => choice.Author is not null))
            introduction += " Shared variables that a subsystem computes from the others come last.";
        return table.Draw(introduction, choices);
    }

    private static string State(Choice choice) =>
        choice.Lower == choice.Upper ? "fixed"
        : choice.BoundTouched == choice.Lower ? "at lower bound"
        : choice.BoundTouched == choice.Upper ? "at upper bound"
        : "";

    private static string Bounds(IEnumerable<double> bounds) =>
        bounds.All(double.IsInfinity) ? "none" : Print.Range(bounds, 6);

    private static string Lower(List<Choice> family) => Bounds(family.Select(choice => choice.Lower));

    private static Html Upper(List<Choice> family) => Html.Of($"{Bounds(family.Select(choice => choice.Upper))}");

    private static Html Remark(Choice choice) =>
        Html.Of($"{Discrete(choice)}{Parts.Tag(State(choice))}{Authors([choice])}");

    /// <summary>A search that was cut short may show a relaxation, whose values cannot be built.</summary>
    private static bool IsAllowed(Choice choice) =>
        choice.Choices is not { } choices || choices.AtMost(choice.Value) == choice.Value;

    private static Html Discrete(Choice choice) => choice.Choices switch
    {
        null => Html.Empty,
        _ when !IsAllowed(choice) => Parts.Tag("not an allowed value", "bad"),
        { Listed: { } listed } =>
            Parts.Tag($"catalogue: {listed.Count(value => value <= choice.Value)} of {listed.Count}", "part"),
        _ => Parts.Tag("whole number", "part"),
    };

    private static Html Discrete(List<Choice> family)
    {
        if (family[0].Choices is not { } choices)
            return Html.Empty;
        return family.Count(choice => !IsAllowed(choice)) is > 0 and var count
            ? Parts.Tag($"{Print.Count(count)} not allowed", "bad")
            : Parts.Tag(choices.Listed is null ? "whole numbers" : "from a catalogue", "part");
    }

    private static Html Remarks(List<Choice> family)
    {
        var tags = family.CountBy(State)
            .Where(state => state.Key.Length > 0)
            .Select(state => Parts.Tag($"{Print.Count(state.Value)} {state.Key}"));
        return Html.Of($"{Discrete(family)}{tags}{Authors(family)}");
    }

    private static Html Authors(List<Choice> family)
    {
        string[] authors = [.. family.Select(choice => choice.Author).OfType<string>().Distinct()];
        if (authors.Length > 1)
            authors = [.. authors.Select(Print.Family).Distinct()];
        return authors.Length == 0
            ? Html.Empty
            : Html.Of($"""<span class="muted">computed by {Print.Some(authors, 2)}</span>""");
    }

    /// <summary>The stretch between the bounds that these variables cover; nothing where a bound is missing.</summary>
    private static Html Gauge(List<Choice> family)
    {
        double[] places = [.. family
            .Where(choice => double.IsFinite(choice.Upper - choice.Lower))
            .Select(choice => 100 * (choice.Value - choice.Lower) / (choice.Upper - choice.Lower))
            .Where(double.IsFinite)
            .Select(place => Math.Round(Math.Clamp(place, 0, 100)))];
        return places.Length == 0 ? Html.Empty : Html.Of($"""
            <span class="gauge" role="img" aria-label="{Print.Range(places)}% of the range"><i
              style="left:{places.Min()}%;width:{places.Max() - places.Min()}%"></i></span>
            """);
    }
}
