using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

/// <summary>A model whose names are resolved. Its statements mean something only if there is no error.</summary>
/// <param name="Name">The name after <c>model</c>.</param>
/// <param name="Statements">The top level, with the contents of coupling and coordination blocks in their places.</param>
/// <param name="Symbols">Everything that is named, in the order of declaration.</param>
/// <param name="References">Every use of a name that could be resolved.</param>
/// <param name="Diagnostics">The errors and warnings that checking found.</param>
internal sealed record CheckedModel(
    string Name, IReadOnlyList<Statement> Statements, IReadOnlyList<Symbol> Symbols, IReadOnlyList<Reference> References, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>The version of the contract with the runtime that its code is written for.</summary>
    public required int ContractVersion { get; init; }

    /// <summary>The unit of the objective, or null if it is a plain number.</summary>
    public required string? ObjectiveUnit { get; init; }

    /// <summary>The names of units, with the model's own.</summary>
    public required UnitScope Units { get; init; }
}

/// <summary>A statement, which is carried out once for each turn of its loop if it has one.</summary>
internal abstract record Statement(StatementSyntax Syntax, Loop? Loop);

/// <summary>A unit of the model's own: a multiple of another, or where that is null a new dimension.</summary>
internal sealed record UnitStatement(StatementSyntax Syntax, string Name, double Multiple, string? Of) : Statement(Syntax, null);

/// <summary>A statement that gives a name a value.</summary>
internal abstract record Definition(Symbol Symbol, Loop? Loop) : Statement(Symbol.Declaration!, Loop);

internal sealed record ParamDefinition(Symbol Symbol, Loop? Loop, Expression Value) : Definition(Symbol, Loop);

/// <summary>A param array with listed values. <c>Shape</c> has the length of each list that holds one, in the order of their opening brackets.</summary>
internal sealed record ListDefinition(Symbol Symbol, Loop? Loop, int[] Shape, Expression[] Values) : Definition(Symbol, Loop);

/// <summary>A table. Its path starts from the main file's folder, whichever file declares it.</summary>
internal sealed record TableDefinition(Symbol Symbol, string Path, bool IsWorkbook, string? Sheet) : Definition(Symbol, null);

internal sealed record FunctionDefinition(Symbol Symbol, Symbol[] Parameters, Block Body) : Definition(Symbol, null);

/// <summary>An extern. <c>Shapes</c> has the ranges of each input, and then of each output.</summary>
internal sealed record ExternDefinition(Symbol Symbol, ExternSyntax Extern, SourceFile File, LoopRange[][] Shapes, CheckedStep[] Steps)
    : Definition(Symbol, null)
{
    /// <summary>The texts that may name files, from the main file's folder.</summary>
    public IEnumerable<string> Paths => Extern.Provider.Arguments.Concat(Steps.SelectMany(step => step.Step.Paths)).Select(File.FromMainFolder);
}

/// <summary>A step of a batch, with the numbers of a <c>read</c> that are known only once data is bound.</summary>
internal sealed record CheckedStep(BatchStep Step, Expression? Skip, Expression? Every, int At);

internal sealed record VariableDefinition(Symbol Symbol, Loop? Loop, Expression? Lower, Expression? Upper, Expression? Start, Expression? Scale) : Definition(Symbol, Loop)
{
    public bool IsInteger { get; init; }

    public CatalogueValues? Catalogue { get; init; }
}

/// <summary>The values that a variable may take: the items, at each turn of the loop if there is one.</summary>
internal sealed record CatalogueValues(Expression[] Items, Loop? Loop);

internal sealed record LetDefinition(Symbol Symbol, Loop? Loop, Expression Value) : Definition(Symbol, Loop)
{
    /// <summary>Whether its value is a <see cref="Block"/> whose one step, the list of all its elements, comes before the loop.</summary>
    public bool IsListed { get; init; }
}

internal sealed record SubsystemDefinition(Symbol Symbol, Loop? Loop, Read? Parent, IReadOnlyList<Statement> Body) : Definition(Symbol, Loop);

internal sealed record ObjectiveStatement(StatementSyntax Syntax, bool Maximizes, Expression Value, string? Unit) : Statement(Syntax, null);

internal enum Relation
{
    AtMost,
    AtLeast,
    Equal,
}

/// <summary>A constraint with two sides, or with three for a range.</summary>
internal sealed record ConstraintStatement(
    StatementSyntax Syntax, NameSyntax Name, Loop? Loop, Relation Relation, Expression[] Sides, Expression? Scale)
    : Statement(Syntax, Loop)
{
    /// <summary>The unit of its sides, or null if they are plain numbers.</summary>
    public string? Unit { get; init; }
}

internal sealed record CoordinationStatement(StatementSyntax Syntax, CoordinationKind Kind) : Statement(Syntax, null);

/// <summary>A link. An end that is null is the master problem.</summary>
internal sealed record LinkStatement(StatementSyntax Syntax, Loop? Loop, Read? Variable, Read? From, Read? To) : Statement(Syntax, Loop);

internal sealed record OwnerStatement(StatementSyntax Syntax, Loop? Loop, Read? Variable, Read? Owner) : Statement(Syntax, Loop);
