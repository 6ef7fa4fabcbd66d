using AlcLang.Compiler.Semantics;

namespace AlcLang.Compiler.Emit;

/// <summary>What the parts of one model's generated code must agree on.</summary>
internal sealed class ModelNames
{
    private int filters;

    /// <summary>The field, method or local variable of each symbol.</summary>
    public Dictionary<Symbol, string> Identifiers { get; } = [];

    /// <summary>The class of each subsystem.</summary>
    public Dictionary<Symbol, string> Classes { get; } = [];

    /// <summary>The number of each subsystem's list of rows, where one class serves them all.</summary>
    public Dictionary<Symbol, int> Lists { get; } = [];

    /// <summary>The C# type of what an expression gave a name.</summary>
    public static string ValueType(Symbol symbol) => symbol.NamesCall ? "ExternCall" : symbol.IsConstant ? "double" : "Quantity";

    /// <summary>The C# type of a symbol's value, or of each of its elements.</summary>
    public string ElementType(Symbol symbol) => symbol.Kind switch
    {
        SymbolKind.Subsystem => Classes[symbol],
        SymbolKind.Extern => "Kernel[]",
        _ => ValueType(symbol),
    };

    /// <summary>The C# type of a symbol's whole value.</summary>
    public string TypeOf(Symbol symbol) => symbol.Rank == 0 ? ElementType(symbol) : $"Elements<{ElementType(symbol)}>";

    /// <summary>A number for an indexed filter. Its place in the source will not do: each expansion of a function has its own keys.</summary>
    public int NextFilter() => ++filters;
}
