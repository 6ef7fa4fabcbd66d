using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>Declares names and looks them up, and keeps the record of both.</summary>
internal sealed class SymbolTable(SemanticErrors errors, StatementSyntax[] file)
{
    private readonly HashSet<int> unknownPlaces = [];

    public Scope Top { get; } = new(null, Place.Top);

    public List<Symbol> Symbols { get; } = [];

    public List<Reference> References { get; } = [];

    /// <summary>The outermost call for which a function's body is being checked anew, when its names are on record already.</summary>
    public ReferenceSyntax? ExpandedCall { get; set; }

    public bool IsExpanding => ExpandedCall is not null;

    /// <summary>Set if an import failed, when an unknown name is most likely one of that file's.</summary>
    public bool IsIncomplete { get; init; }

    /// <summary>Where an operation is said to be when its evaluation fails: within a function, at the model's call of it.</summary>
    public int At(TextSpan span) => (ExpandedCall?.Span ?? span).Start;

    /// <summary>Forgets the uses of names since there were so many, and the indices that were declared since.</summary>
    public void TakeBack(int symbolCount, int referenceCount)
    {
        // A column is declared by its first reader, for all that follow.
        var columns = Symbols.Skip(symbolCount).Where(symbol => symbol.Kind == SymbolKind.Column).ToList();
        Symbols.RemoveRange(symbolCount, Symbols.Count - symbolCount);
        Symbols.AddRange(columns);
        References.RemoveRange(referenceCount, References.Count - referenceCount);
    }

    public Symbol Declare(Scope scope, Symbol symbol)
    {
        if (symbol.Name == "")
            return symbol;
        if (scope.FindHere(symbol.Name) is { } first)
            errors.Duplicate(symbol, first);
        else
            scope.Add(symbol);
        return Record(symbol);
    }

    public Symbol Record(Symbol symbol)
    {
        symbol.Ordinal = Symbols.Count;
        if (!IsExpanding)
            Symbols.Add(symbol);
        return symbol;
    }

    public Symbol Use(NameSyntax name, Symbol symbol)
    {
        if (!IsExpanding)
            References.Add(new Reference(name.Span, symbol));
        return symbol;
    }

    /// <summary>Finds a name that must exist, or says what may have been meant.</summary>
    public Symbol? Resolve(NameSyntax name, Scope scope)
    {
        if (scope.Find(name.Text) is { } symbol)
            return Use(name, symbol);
        if (name.Text == "" || IsIncomplete || errors.Bag.IsDeaf || !unknownPlaces.Add(name.Span.Start))
            return null;

        if ((FindDeclaration(file, name) ?? FindDeclaration((scope.Subsystem?.Declaration as SubsystemSyntax)?.Body ?? [], name)) is { } later)
            errors.UsedBeforeDeclaration(name, NameOf(later)!, isOwnDefinition: later.Span.Contains(name.Span.Start));
        else if (Symbols.Find(other => other.Name == name.Text && other is { Container.Kind: SymbolKind.Subsystem, Kind: SymbolKind.Param or SymbolKind.Variable or SymbolKind.Let }) is not { } member)
            errors.UnknownName(name, scope.Names.Concat(Builtins.Names));
        else if (scope.Place == Place.Coupling || member.IsConstant)
            errors.NeedsSubsystem(name, member);
        else
            errors.NotVisible(name.Span, member, scope.Place);
        return null;
    }

    private static StatementSyntax? FindDeclaration(StatementSyntax[] statements, NameSyntax use) => statements
        .Select(statement => statement is CouplingSyntax coupling ? FindDeclaration(coupling.Body, use) : statement)
        .FirstOrDefault(statement => NameOf(statement)?.Text == use.Text);

    private static NameSyntax? NameOf(StatementSyntax? statement) => statement switch
    {
        ParamSyntax param => param.Name,
        TableSyntax table => table.Name,
        VariableSyntax variable => variable.Name,
        LetSyntax let => let.Name,
        FunctionSyntax function => function.Name,
        ExternSyntax analysis => analysis.Name,
        SubsystemSyntax subsystem => subsystem.Name,
        _ => null,
    };
}
