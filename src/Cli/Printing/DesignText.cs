using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;

namespace AlcLang.Cli.Printing;

/// <summary>The design, subsystem by subsystem: variables, lets, and the constraints that hold it back.</summary>
internal sealed class DesignText(BoundModel model, SolveResult result, bool showsAll)
{
    private const int MostElements = 8;
    private const int MostMembers = 6;
    private const int MembersOfLargeFamily = 2;
    private const int MostSubsystems = 24;
    private const int MostRows = 40;

    private readonly int mostRows = showsAll ? int.MaxValue : MostRows;
    private readonly HashSet<string> conflicts = [.. result.Conflicts.Select(conflict => conflict.Name)];

    // Only what is shown. Looking a name up in the result would index all of its names, which may be millions.
    private Dictionary<string, double> variables = [], expressions = [];
    private Dictionary<string, ConstraintResult> constraintStates = [];

    /// <summary>Whether anything was folded or left out.</summary>
    public bool IsSummary { get; private set; }

    public void WriteTo(TextWriter writer)
    {
        var (shown, leftOut) = ChooseSubsystems();
        var sections = shown.Append(BoundModel.NoSubsystem).ToDictionary(subsystem => subsystem, _ => new Section());
        foreach (var variable in model.Variables)
            sections.GetValueOrDefault(variable.Subsystem)?.Variables.Add(
                new Value(variable.Subsystem, variable.Name, variable.Lower, variable.Upper));
        foreach (var expression in model.Expressions)
            sections.GetValueOrDefault(expression.Subsystem)?.Expressions.Add(
                new Value(expression.Subsystem, expression.Name));
        foreach (var constraint in model.Constraints)
        {
            if (!constraint.ContinuesPrevious)
                sections.GetValueOrDefault(constraint.Subsystem)?.Constraints.Add(
                    new Value(constraint.Subsystem, constraint.Name));
        }

        variables = Among(result.Variables, sections.Values.SelectMany(section => section.Variables));
        expressions = Among(result.Expressions, sections.Values.SelectMany(section => section.Expressions));
        constraintStates = Among(result.Constraints, sections.Values.SelectMany(section => section.Constraints));

        var top = sections[BoundModel.NoSubsystem];
        Write(writer, "shared", BoundModel.NoSubsystem, new Section { Variables = top.Variables, Expressions = top.Expressions });
        foreach (int subsystem in shown)
            Write(writer, model.NameOfSubsystem(subsystem), subsystem, sections[subsystem]);
        if (leftOut > 0)
            writer.WriteLine($"and {Format.Count(leftOut, "more subsystem")}\n");
        Write(writer, "coupling", BoundModel.NoSubsystem, new Section { Constraints = top.Constraints });
        IsSummary |= leftOut > 0;
    }

    private Dictionary<string, T> Among<T>(IReadOnlyDictionary<string, T> reported, IEnumerable<Value> shown)
    {
        var names = shown.Select(value => model.NameOf(value.Subsystem, value.Name)).ToHashSet();
        Dictionary<string, T> found = [];
        foreach (var (name, value) in reported)
        {
            if (names.Contains(name))
                found[name] = value;
            if (found.Count == names.Count)
                break;
        }

        return found;
    }

    private (List<int> Shown, int LeftOut) ChooseSubsystems()
    {
        var families = Enumerable.Range(0, model.Subsystems.Count).GroupBy(subsystem => model.Subsystems[subsystem].Name.Declaration);
        List<int> shown = showsAll
            ? [.. families.SelectMany(family => family)]
            : [.. families.SelectMany(family => family.Count() > MostMembers ? family.Take(MembersOfLargeFamily) : family).Take(MostSubsystems)];
        return (shown, model.Subsystems.Count - shown.Count);
    }

    private void Write(TextWriter writer, string heading, int subsystem, Section section)
    {
        var rows = new Columns();
        AddValues(rows, "", subsystem, section.Variables, variables);
        AddValues(rows, "let ", subsystem, section.Expressions, expressions);
        AddConstraints(rows, subsystem, section.Constraints);
        rows.WriteTo(writer, heading, mostRows);
        IsSummary |= rows.Count > mostRows;
    }

    private void AddValues(Columns rows, string prefix, int subsystem, List<Value> values, Dictionary<string, double> reported)
    {
        double ValueOf(Value value) => reported.GetValueOrDefault(model.NameOf(subsystem, value.Name), double.NaN);

        foreach (var array in values.GroupBy(value => value.Name.Declaration))
        {
            string? unit = model.Units.Of(array.Key);
            if (Folds(array))
            {
                var atBounds = array.Where(value => SideOf(value, ValueOf(value)) is not null).ToList();
                rows.Add(
                    $"{prefix}{array.Key.Name}[*]", $"{Format.Number(array.Min(ValueOf), 4)} to {Format.Number(array.Max(ValueOf), 4)}".In(unit),
                    Format.Count(array.Count(), "value") + Summarize(atBounds));
                continue;
            }

            foreach (var value in array)
            {
                double at = ValueOf(value);
                rows.Add(prefix + value.Name, Format.Number(at).In(unit), Describe(SideOf(value, at)), PriceOf(value));
            }
        }
    }

    private void AddConstraints(Columns rows, int subsystem, List<Value> constraints)
    {
        ConstraintResult StateOf(Value constraint) => StateOfConstraint(model.NameOf(subsystem, constraint.Name));

        int idle = 0;
        foreach (var array in constraints.GroupBy(constraint => constraint.Name.Declaration))
        {
            var binding = array.Where(constraint => showsAll || StateOf(constraint).Active || IsBroken(StateOf(constraint))).ToList();
            idle += array.Count() - binding.Count;
            if (Folds(binding))
            {
                int broken = binding.Count(constraint => IsBroken(StateOf(constraint)));
                var first = binding.MaxBy(constraint => broken > 0 ? StateOf(constraint).Violation : Math.Abs(StateOf(constraint).Multiplier))!;
                rows.Add(
                    Label($"{array.Key.Name}[*]"), broken > 0 ? $"{Format.Whole(broken)} broken" : $"{Format.Whole(binding.Count)} active",
                    $"{(broken > 0 ? "worst" : "dearest")} {first.Name}: {Describe(StateOf(first))}");
                continue;
            }

            foreach (var constraint in binding)
            {
                var state = StateOf(constraint);
                rows.Add(Label(constraint.Name.ToString()), Condition(state), Describe(state));
            }
        }

        if (idle > 0)
            rows.Add($"({Format.Count(idle, "constraint")} not active)");
    }

    private bool Folds(IEnumerable<Value> array)
    {
        bool folds = !showsAll && array.Count() > MostElements;
        IsSummary |= folds;
        return folds;
    }

    // Violations are in the model's units. One that the solver's relative measure let pass is shown as none.
    private ConstraintResult StateOfConstraint(string name)
    {
        var state = constraintStates.GetValueOrDefault(name);
        bool passes = result.Kkt.Feasibility <= result.Tolerance || (state.Violation <= result.Tolerance && !conflicts.Contains(name));
        return passes ? state with { Violation = 0 } : state;
    }

    private static bool IsBroken(ConstraintResult state) => state.Violation != 0;

    // A constraint without a name already has that word in the one it was given.
    private static string Label(string name) => name.StartsWith("constraint#", StringComparison.Ordinal) ? name : "constraint " + name;

    private static string Condition(ConstraintResult state) =>
        double.IsNaN(state.Violation) ? "undefined" : IsBroken(state) ? "broken" : state.Active ? "active" : "not active";

    private static string Describe(ConstraintResult state) =>
        double.IsNaN(state.Violation) ? ""
        : IsBroken(state) ? $"by {Format.Number(state.Violation, 4)}".In(state.Unit)
        : state.Active ? $"price {Format.Number(state.Multiplier, 4)}".In(state.PriceUnit)
        : $"slack {Format.Number(state.Slack, 4)}".In(state.Unit);

    private static string Describe(BoundSide? side) => side switch
    {
        null => "",
        BoundSide.Fixed => "fixed",
        _ => $"at {BoundSides.WordOf(side.Value)} bound",
    };

    private string Summarize(List<Value> atBounds)
    {
        if (atBounds.Count == 0)
            return "";
        var dearest = atBounds.MaxBy(value => Math.Abs(BoundOf(value)?.Price ?? 0))!;
        string price = PriceOf(dearest);
        return $", {Format.Whole(atBounds.Count)} at a bound" + (price.Length > 0 ? $", dearest {dearest.Name}: {price}" : "");
    }

    private string PriceOf(Value value) => BoundOf(value) is { Price: not double.NaN } bound
        ? $"price {Format.Number(bound.Price, 4)}".In(bound.PriceUnit)
        : "";

    private BoundResult? BoundOf(Value value) =>
        result.Bounds.TryGetValue(model.NameOf(value.Subsystem, value.Name), out var bound) ? bound : null;

    // Only an optimum says which bounds are active. Any other design is judged by its distance from them.
    private BoundSide? SideOf(Value value, double at)
    {
        if (result.Status == SolveStatus.Optimal)
            return BoundOf(value)?.Side;
        if (value.Lower == value.Upper)
            return BoundSide.Fixed;
        return IsNear(value.Lower) ? BoundSide.Lower : IsNear(value.Upper) ? BoundSide.Upper : null;

        bool IsNear(double bound) =>
            double.IsFinite(bound) && Math.Abs(at - bound) <= result.Tolerance * Math.Min(value.Upper - value.Lower, bound == 0 ? 1 : Math.Abs(bound));
    }

    private sealed record Value(
        int Subsystem, ElementName Name, double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity);

    private sealed class Section
    {
        public List<Value> Variables { get; init; } = [];

        public List<Value> Expressions { get; init; } = [];

        public List<Value> Constraints { get; init; } = [];
    }
}
