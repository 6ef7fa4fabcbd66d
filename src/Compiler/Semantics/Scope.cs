namespace AlcLang.Compiler.Semantics;

/// <summary>Where a statement stands, which decides what it may read.</summary>
internal enum Place
{
    Top,
    Subsystem,
    Coupling,
    Function,
    Coordination,
}

/// <summary>The names in force at one point of the text.</summary>
internal sealed class Scope(Scope? outer, Place place, Symbol? subsystem = null)
{
    private readonly Dictionary<string, Symbol> symbols = [];

    public Place Place => place;

    public Symbol? Subsystem { get; } = subsystem ?? outer?.Subsystem;

    public int IndexCount { get; set; } = outer?.IndexCount ?? 0;

    /// <summary>The <see cref="Symbol.Ordinal"/> of the function that is being expanded. Later names do not count in its body.</summary>
    public int Horizon { get; init; } = outer?.Horizon ?? int.MaxValue;

    /// <summary>The array whose elements are being defined, which may read its earlier ones.</summary>
    public Symbol? Recurrence { get => field ?? outer?.Recurrence; set; }

    public IEnumerable<string> Names => symbols.Keys.Concat(outer?.Names ?? []);

    public Scope Inner() => new(this, place);

    public Symbol? FindHere(string name) => symbols.GetValueOrDefault(name);

    public void Add(Symbol symbol) => symbols[symbol.Name] = symbol;

    /// <summary>A call prefers a function, so that a function <c>mass</c> and a let <c>mass</c> can live together.</summary>
    public Symbol? Find(string name, bool isCall = false)
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
        {
            if (scope.FindHere(name) is { } symbol && IsInSight(symbol) && (!isCall || symbol.Kind is SymbolKind.Function or SymbolKind.Extern))
                return symbol;
        }

        return null;
    }

    private Scope? Outer => outer;

    private bool IsInSight(Symbol symbol) => symbol.IsTransient || symbol.Ordinal < Horizon;
}
