using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Results;

/// <summary>The units that label a result.</summary>
internal static class ResultUnits
{
    /// <summary>By name, for each variable and let that has one.</summary>
    public static IReadOnlyDictionary<string, string> Of(BoundModel model)
    {
        // Variables are numbered first, and then lets. Queries over structs would each have to be compiled as a run starts.
        List<int> numbers = [];
        List<string> units = [];
        int variables = model.Variables.Count;
        for (int number = 0; number < variables + model.Expressions.Count && !model.Units.IsEmpty; number++)
        {
            if (model.Units.Of(Quantity(number).Name.Declaration) is not { } unit)
                continue;
            numbers.Add(number);
            units.Add(unit);
        }

        return new NamedValues<string>(units, position => NameOf(Quantity(numbers[position])));

        string NameOf((int Subsystem, ElementName Name) quantity) => model.NameOf(quantity.Subsystem, quantity.Name);

        (int Subsystem, ElementName Name) Quantity(int number) => number < variables
            ? (model.Variables[number].Subsystem, model.Variables[number].Name)
            : (model.Expressions[number - variables].Subsystem, model.Expressions[number - variables].Name);
    }

    /// <summary>The objective's unit for each unit of a constraint or a variable. Nothing is cancelled, so that both can be seen.</summary>
    public static string? OfPrice(string? objective, string? quantity) => quantity switch
    {
        null => objective,
        _ when quantity.AsSpan().ContainsAny('*', '/') => $"{objective ?? "1"}/({quantity})",
        _ => $"{objective ?? "1"}/{quantity}",
    };

    /// <summary>The unit of a conflict's gap.</summary>
    public static string? UnitOf(this SolveResult result, Conflict conflict) => conflict.Kind == ConflictKind.Constraint
        ? result.Constraints.GetValueOrDefault(conflict.Name).Unit
        : result.Units.GetValueOrDefault(conflict.Name);

    /// <summary>A number's text, and its unit if it has one.</summary>
    public static string In(this string number, string? unit) => unit is null ? number : $"{number} {unit}";
}
