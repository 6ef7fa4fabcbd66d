using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Syntax;

/// <summary>A stretch of the source, as offsets in UTF-16 code units. <c>End</c> is past its last character.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(int offset) => Start <= offset && offset < End;
}

/// <summary>A word, number, string, symbol or comment. <c>Kind</c> is one of the constants of <see cref="AlcLexer"/>.</summary>
internal readonly record struct Token(int Kind, TextSpan Span)
{
    public bool IsComment => Kind is AlcLexer.LineComment or AlcLexer.BlockComment;
}

/// <summary>A name. Its text is empty where a half-typed statement lacks it.</summary>
internal sealed record NameSyntax(string Text, TextSpan Span);

internal abstract record ExpressionSyntax(TextSpan Span);

/// <summary>Stands where a half-typed statement lacks an expression.</summary>
internal sealed record MissingSyntax(TextSpan Span) : ExpressionSyntax(Span);

internal sealed record NumberSyntax(double Value, TextSpan Span) : ExpressionSyntax(Span);

/// <summary>A unit, as a product of powers of names. <c>Text</c> is as written, without spaces or comments.</summary>
internal sealed record UnitSyntax((NameSyntax Name, double Power)[] Factors, string Text, TextSpan Span);

/// <summary>A number with its unit: <c>36 [ksi]</c>.</summary>
internal sealed record MeasureSyntax(double Value, UnitSyntax Unit, TextSpan Span) : ExpressionSyntax(Span);

internal sealed record ParenthesizedSyntax(ExpressionSyntax Inner, TextSpan Span) : ExpressionSyntax(Span);

/// <summary>Values in brackets: those of a param array, or an array made in place, which may have a loop.</summary>
internal sealed record ListSyntax(ExpressionSyntax[] Items, IndexingSyntax? Loop, TextSpan Span) : ExpressionSyntax(Span);

/// <summary><c>-x</c>, <c>not c</c>, or <c>+x</c> with the operation Add.</summary>
internal sealed record UnarySyntax(Operation Operation, ExpressionSyntax Operand, TextSpan Span) : ExpressionSyntax(Span);

internal readonly record struct OperatorSyntax(Operation Operation, TextSpan Span);

/// <summary>Operands of one precedence, with an operator between each two. A power has just two.</summary>
internal sealed record ChainSyntax(ExpressionSyntax[] Operands, OperatorSyntax[] Operators, TextSpan Span) : ExpressionSyntax(Span)
{
    public bool IsComparison => Operators[0].Operation is >= Operation.Less and <= Operation.NotEqual;
}

internal sealed record ConditionalSyntax(ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else, TextSpan Span) : ExpressionSyntax(Span);

/// <summary>A name with what follows it: <c>x</c>, <c>y[i]</c>, <c>f(a)</c>, <c>sum(e for i in 1..n)</c>, <c>Beam[k].t[2]</c>, <c>aero(b).lift</c>.</summary>
internal sealed record ReferenceSyntax(
    NameSyntax Name, ExpressionSyntax[] Indices, ExpressionSyntax[]? Arguments, IndexingSyntax? Loop, ReferenceSyntax? Member, TextSpan Span) : ExpressionSyntax(Span);

internal sealed record RangeSyntax(NameSyntax? Index, ExpressionSyntax First, ExpressionSyntax Last, TextSpan Span);

internal sealed record IndexingSyntax(RangeSyntax[] Ranges, ExpressionSyntax? Filter, TextSpan Span);

/// <summary><c>csv("bus.csv")</c>, <c>process(...)</c> and their kind, or the word <c>batch</c>.</summary>
internal sealed record ProviderSyntax(NameSyntax Kind, string[] Arguments);

/// <summary>An input or output of an extern, a parameter of a function, or a declared column of a table.</summary>
internal sealed record PortSyntax(NameSyntax Name, IndexingSyntax? Indexing, UnitSyntax? Unit)
{
    public int Rank => Indexing?.Ranges.Length ?? 0;
}

/// <summary>A step of a batch: its verb, then texts or the name of an output, then clauses.</summary>
internal sealed record StepSyntax(NameSyntax Verb, string[] Texts, NameSyntax? Output, ClauseSyntax[] Clauses);

/// <summary><c>from "beam.dat"</c> or <c>skip 3</c>.</summary>
internal sealed record ClauseSyntax(NameSyntax Word, string? Text, ExpressionSyntax? Number);

internal abstract record StatementSyntax
{
    public TextSpan Span { get; init; }

    public TextSpan Keyword { get; init; }

    /// <summary>Whether a syntax error cut it short, so that parts of it may be missing.</summary>
    public bool IsBroken { get; init; }
}

internal sealed record HeaderSyntax(NameSyntax Name) : StatementSyntax;

/// <summary><c>import "teams/wing.alc";</c> <c>PathSpan</c> covers the quotes.</summary>
internal sealed record ImportSyntax(string Path, TextSpan PathSpan) : StatementSyntax;

/// <summary><c>unit USD;</c> or, with a value, <c>unit knot = 1852 [m/h];</c></summary>
internal sealed record UnitDeclarationSyntax(NameSyntax Name, ExpressionSyntax? Value) : StatementSyntax;

internal sealed record ParamSyntax(NameSyntax Name, IndexingSyntax? Indexing, UnitSyntax? Unit, ExpressionSyntax Value) : StatementSyntax;

internal sealed record TableSyntax(NameSyntax Name, PortSyntax[] Columns, ProviderSyntax Provider) : StatementSyntax;

internal sealed record VariableSyntax(
    NameSyntax Name, bool IsShared, IndexingSyntax? Indexing, UnitSyntax? Unit,
    ExpressionSyntax? Lower, ExpressionSyntax? Upper, ExpressionSyntax? Start, ExpressionSyntax? Scale) : StatementSyntax
{
    public bool IsInteger { get; init; }

    public ListSyntax? Catalogue { get; init; }
}

internal sealed record LetSyntax(NameSyntax Name, IndexingSyntax? Indexing, UnitSyntax? Unit, ExpressionSyntax Value) : StatementSyntax;

/// <summary>A function. The body of <c>function f(a) = e;</c> is the one statement <c>return e</c>.</summary>
internal sealed record FunctionSyntax(NameSyntax Name, PortSyntax[] Parameters, StatementSyntax[] Body) : StatementSyntax;

internal sealed record ReturnSyntax(ExpressionSyntax Value) : StatementSyntax;

/// <summary>An extern. <c>Steps</c> is null unless it has a block.</summary>
internal sealed record ExternSyntax(
    NameSyntax Name, PortSyntax[] Inputs, PortSyntax[] Outputs, ProviderSyntax Provider, StepSyntax[]? Steps) : StatementSyntax
{
    public bool HasArrays => Inputs.Concat(Outputs).Any(port => port.Indexing is not null);

    /// <summary>Whether a call of it is a number, with no output to choose.</summary>
    public bool IsOneNumber => Outputs is [{ Indexing: null }];
}

internal sealed record SubsystemSyntax(NameSyntax Name, IndexingSyntax? Indexing, ReferenceSyntax? Parent, StatementSyntax[] Body) : StatementSyntax;

internal sealed record CouplingSyntax(StatementSyntax[] Body) : StatementSyntax;

internal sealed record ObjectiveSyntax(bool Maximizes, ExpressionSyntax Value) : StatementSyntax;

internal sealed record ConstraintSyntax(NameSyntax? Name, IndexingSyntax? Indexing, ExpressionSyntax Relation, ExpressionSyntax? Scale) : StatementSyntax;

internal sealed record CoordinationSyntax(NameSyntax Kind, StatementSyntax[] Body) : StatementSyntax;

internal sealed record LinkSyntax(ReferenceSyntax? Variable, ReferenceSyntax From, ReferenceSyntax To, IndexingSyntax? Loop) : StatementSyntax;

internal sealed record OwnerSyntax(ReferenceSyntax Variable, ReferenceSyntax Owner, IndexingSyntax? Loop) : StatementSyntax;
