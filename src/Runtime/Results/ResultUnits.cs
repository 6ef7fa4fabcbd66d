using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Results;

/// <summary>The units that label a result.</summary>
internal static class ResultUnits
{
    /// <summary>By name, for each variable and let that has one.</summary>
    public static IReadOnlyDictionary<string, string> Of(BoundModel model)
    {
        if (model.Units.IsEmpty)
            return new Dictionary<string, string>();
        var labelled = model.Variables.Select(variable => (variable.Subsystem, variable.Name))
            .Concat(model.Expressions.Select(let => (let.Subsystem, let.Name)))
            .Where(quantity => model.Units.Of(quantity.Name.Declaration) is not null)
            .ToList();
        return new NamedValues<string>(
            labelled.ConvertAll(quantity => model.Units.Of(quantity.Name.Declaration)!),
            position => model.NameOf(labelled[position].Subsystem, labelled[position].Name));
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
