using AlcLang.Compiler.Semantics;

namespace AlcLang.Compiler.Emit.Typed;

/// <summary>Hands out the member names of one class that users see: Pascal case if that is free, and else the model's own spelling.</summary>
internal sealed class PublicNames(IEnumerable<string> reserved)
{
    // These lists are those of the first release, and never grow: a longer one would rename members that programs use.
    // A model's name hides a member that the base classes have gained since.
    public static readonly string[] OfObject =
        ["Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    public static readonly string[] OfModel =
    [
        .. OfObject, "AllowExtern", "Clone", "ExternTimeout", "Folder", "FromAssembly", "Get", "GetArray", "GetSetting", "Name",
        "Reset", "Set", "SetExtern", "SetSetting", "SetTable", "Solve", "SolveAsync", "Warnings",
    ];

    public static readonly string[] OfResult =
    [
        .. OfObject, "Clone", "Conflicts", "Constraints", "Coordination", "Counts", "Deconstruct", "EqualityContract",
        "Expressions", "FromFile", "History", "Kkt", "Links", "Message", "Method", "Model", "Objective", "PrintMembers", "Save",
        "Seconds", "Status", "Tolerance", "Variables",
    ];

    private readonly HashSet<string> taken = [.. reserved];

    /// <summary><c>max_load</c> becomes <c>MaxLoad</c>. An underscore stays where nothing else would mark its place, as in <c>x_1</c>.</summary>
    public static string Pascal(string name)
    {
        string[] words = Names.Legal(name).Split('_', StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 0 ? "Unnamed" : string.Concat(words.Select(word => char.IsDigit(word[0]) ? "_" + word : char.ToUpperInvariant(word[0]) + word[1..]));
    }

    /// <summary>Takes the first choice that is free, or else the first with underscores added.</summary>
    public string Take(params string[] choices)
    {
        string name = Array.Find(choices, choice => !taken.Contains(choice) && !IsAccessor(choice)) ?? choices[0];
        while (!taken.Add(name))
            name += "_";
        return Names.Verbatim(name);
    }

    /// <summary>Names symbols so that <c>X</c> keeps its name beside <c>x</c>, and a let beside a constraint, in whichever order they stand.</summary>
    public Dictionary<Symbol, string> TakeAll(IEnumerable<Symbol> symbols) => symbols
        .OrderBy(symbol => (symbol.Kind == SymbolKind.Constraint, Pascal(symbol.Name) != symbol.Name))
        .ToDictionary(symbol => symbol, symbol => Take(Choices(symbol)));

    private static string[] Choices(Symbol symbol) => symbol.Kind switch
    {
        SymbolKind.Constraint => [Pascal(symbol.Name), Pascal(symbol.Name) + "Constraint"],
        SymbolKind.Table => [Pascal(symbol.Name) + "Path"],
        SymbolKind.Param when symbol.Container is { } subsystem => [Pascal(subsystem.Name) + Pascal(symbol.Name)],
        _ => [Pascal(symbol.Name), Names.Legal(symbol.Name)],
    };

    // A property X takes the names get_X and set_X as well.
    private static bool IsAccessor(string name) => name.StartsWith("get_", StringComparison.Ordinal) || name.StartsWith("set_", StringComparison.Ordinal);
}
