using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;
using static System.FormattableString;

namespace AlcLang.Report.Design;

/// <summary>What holds an optimum back, and what that costs: the inequalities and bounds that bind.</summary>
internal sealed class Limits
{
    private const int MostRuns = 4;

    // Of the range between the bounds. Steps in a catalogue are seldom finer.
    private const double NearShare = 0.02;

    private readonly SolveResult result;
    private readonly List<Choice> choices;
    private readonly List<Limit> constraints = [];
    private readonly List<Limit> bounds = [];

    public Limits(SolveResult result, List<Choice> choices)
    {
        (this.result, this.choices) = (result, choices);

        // Away from an optimum a price is the worth of nothing.
        if (result.Status != SolveStatus.Optimal)
            return;
        var equations = EquationsOf(result);
        constraints.AddRange(result.Constraints
            .Where(pair => pair.Value.Active && !equations.Contains(pair.Key))
            .Select(pair => new Limit(pair.Key, "constraint", double.NaN, pair.Value.Multiplier, pair.Value.PriceUnit))
            .OrderByDescending(limit => Math.Abs(limit.Price)));

        // A whole number cannot move by a little, so a rate says nothing of it.
        bounds.AddRange(choices
            .Where(choice => !choice.IsDiscrete && result.Bounds.ContainsKey(choice.Name))
            .Select(choice => BoundOf(choice, result.Bounds[choice.Name]))
            .OrderByDescending(limit => limit.Gain));
    }

    public int Count => constraints.Count + bounds.Count;

    public string Kinds => $"{Print.Count(constraints.Count, "constraint")}, {Print.Count(bounds.Count, "bound")}";

    public Html Draw()
    {
        if (result.Status != SolveStatus.Optimal)
            return Html.Empty;
        if (result.Search is not null)
            return Html.Of($"{Steps()}{Table()}");
        return Count == 0 ? Parts.Note("No inequality or bound holds this design back.") : Table();
    }

    private static bool IsNearlyOnBound(Choice choice) =>
        choice is { IsDiscrete: false, BoundTouched: double.NaN }
        && double.IsFinite(choice.Upper - choice.Lower)
        && Math.Min(choice.Value - choice.Lower, choice.Upper - choice.Value) < NearShare * (choice.Upper - choice.Lower);

    private Html Steps()
    {
        var caveat = Parts.Note(
            "Whole numbers and catalogue values move in steps, so a limit can decide their choice without being reached: "
            + "look for small slacks under Constraints. Prices are with those values held.");
        string[] near = [.. choices.Where(IsNearlyOnBound).Select(choice => $"{choice.Name} = {Print.Number(choice.Value)}")];
        return Html.Of($"{caveat}{Parts.Names("Nearly on a bound", near)}");
    }

    private Html Table()
    {
        List<Limit> all = [.. constraints, .. bounds];
        var table = new FoldedTable<Limit>("limits", "Limit", limit => limit.Name)
            .With(new("Kind", limit => Html.Of($"{KindOf(limit)}"), family => Html.Of($"{KindsOf(family)}")))
            .WithNumber("Price", limit => limit.Price, 4)
            .WithUnit(limit => limit.PriceUnit, all);
        double largest = bounds.Select(limit => limit.Gain).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        if (largest > 0)
            table.With(new("Gain if 1% looser", limit => Gain([limit], largest), family => Gain(family, largest)));
        return table.Draw(
            "The price is how much the objective changes for each unit by which a bound, or the right-hand side of a "
            + "constraint, grows. It holds for small changes."
            + (result.Details is null ? "" : " Equations are under Constraints."),
            all);
    }

    /// <summary>A result that was read from a file does not say which they are.</summary>
    private static HashSet<string> EquationsOf(SolveResult result) => result.Details?.Model is { } model
        ? [.. Enumerable.Range(0, model.Constraints.Count).Where(row => model.Constraints[row].IsEquality)
            .Select(model.NameOfConstraint)]
        : [];

    private static Limit BoundOf(Choice choice, BoundResult bound)
    {
        string kind = bound.Side switch
        {
            BoundSide.Lower => "lower bound",
            BoundSide.Upper => "upper bound",
            _ => "fixed value",
        };
        double level = double.IsNaN(choice.BoundTouched) ? choice.Value : choice.BoundTouched;
        return new(choice.Name, kind, level, bound.Price, bound.PriceUnit);
    }

    private static string KindsOf(List<Limit> family)
    {
        string kinds = string.Join(", ", family.Select(limit => limit.Kind).Distinct());
        var names = family.ConvertAll(limit => IndexedName.Of(limit.Name));
        if (names[0].Indices.Length == 1)
            return $"{kinds}, at {Print.Some(Runs(names.Select(name => name.Indices[0])), MostRuns)}";
        names.Sort((one, other) => one.Indices.AsSpan().SequenceCompareTo(other.Indices));
        return $"{kinds}, first at {names[0]} and last at {names[^1]}";
    }

    /// <summary>Indices with neighbours joined: 1–4, 7.</summary>
    private static string[] Runs(IEnumerable<int> indices) =>
    [
        .. indices.Order().Index()
            .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
            .Select(run => Invariant($"{run.First()}") + (run.Count() > 1 ? Invariant($"–{run.Last()}") : "")),
    ];

    private string KindOf(Limit limit) => double.IsNaN(limit.Level)
        ? limit.Kind
        : $"{limit.Kind}, {Print.Number(limit.Level).In(result.Units.GetValueOrDefault(limit.Name))}";

    /// <summary>Of a family, with all its members loosened together. A bound of zero has no percent.</summary>
    private Html Gain(List<Limit> family, double largest)
    {
        double gain = family.Sum(limit => limit.Gain);
        return gain > 0
            ? Html.Of($"{Parts.Share(Math.Min(1, gain / largest))} {Print.Number(gain, 3).In(result.ObjectiveUnit)}")
            : Html.Empty;
    }

    /// <summary>The level of a constraint is not known: its two sides may both vary.</summary>
    private sealed record Limit(string Name, string Kind, double Level, double Price, string? PriceUnit)
    {
        public double Gain => Math.Abs(Price * Level) / 100;
    }
}
