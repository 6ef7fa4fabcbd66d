using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

internal enum SymbolKind
{
    Param,
    Table,
    Column,
    Function,
    Extern,

    /// <summary>A named result of an extern.</summary>
    Output,
    Shared,
    Variable,
    Let,
    Subsystem,
    Constraint,

    /// <summary>The index of a family, an array or a loop.</summary>
    Index,

    /// <summary>An argument or a step of a function.</summary>
    Local,

    /// <summary>A unit that the model declares. Its name is apart from all others.</summary>
    Unit,
}

/// <summary>Something that the model names.</summary>
/// <param name="kind">What it is.</param>
/// <param name="name">Its name, where it is declared. A table's column is declared where it is first read.</param>
/// <param name="declaration">The statement that declares it.</param>
internal sealed class Symbol(SymbolKind kind, NameSyntax name, StatementSyntax? declaration)
{
    public SymbolKind Kind => kind;

    public string Name => name.Text;

    public TextSpan Span => name.Span;

    public StatementSyntax? Declaration => declaration;

    /// <summary>How many names were declared before it. Its span does not tell, since a file's text follows that of its importer.</summary>
    public int Ordinal { get; set; }

    /// <summary>How many indices it takes.</summary>
    public int Rank { get; init; }

    /// <summary>What its number counts in. For a function: its result, if its arguments are plain numbers.</summary>
    public ValueUnit Unit { get; init; } = ValueUnit.Plain;

    /// <summary>That unit as results show it, or null for a plain number.</summary>
    public string? UnitText => kind == SymbolKind.Function ? null : Unit.Label;

    /// <summary>The subsystem, table or extern that it belongs to. A family's indices belong to the family.</summary>
    public Symbol? Container { get; init; }

    /// <summary>Whether its value is known once data is bound. For a function: whether that is so if its arguments are.</summary>
    public bool IsConstant { get; init; }

    /// <summary>Whether it is declared in a <c>coupling</c> block.</summary>
    public bool IsCoupling { get; init; }

    /// <summary>What may follow it after a dot: a subsystem's declarations, a table's columns, an extern's outputs.</summary>
    public OrderedDictionary<string, Symbol> Members => field ??= [];

    /// <summary>For a let or a step whose whole value is a call of an extern, that extern.</summary>
    public Symbol? Analysis { get; init; }

    /// <summary>Whether it stands for all the outputs of a call, and so is no number.</summary>
    public bool NamesCall => Analysis is { Declaration: ExternSyntax { IsOneNumber: false } };

    /// <summary>Whether a function becomes a C# method for calls on plain constants. One with arrays or units is always expanded.</summary>
    public bool HasMethod { get; init; }

    /// <summary>How deep a function's body is, with the functions that it calls.</summary>
    public int Depth { get; init; }

    /// <summary>Whether it is a variable of a loop or of a function, as opposed to something that lasts as long as its container.</summary>
    public bool IsTransient => kind == SymbolKind.Local || (kind == SymbolKind.Index && Container is null);
}

/// <summary>A use of a name. A declaration is not one.</summary>
internal readonly record struct Reference(TextSpan Span, Symbol Symbol);
