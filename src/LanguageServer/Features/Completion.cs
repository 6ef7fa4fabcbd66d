using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Units;
using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.LanguageServer.Features;

/// <summary>All that may be written at a cursor. The editor narrows it to what has been typed.</summary>
internal sealed class Completion
{
    private readonly Document document;
    private readonly Surroundings cursor;

    // Each name is declared before it is used.
    private readonly Symbol[] declared;
    private readonly Symbol? subsystem;

    private Completion(Document document, int offset)
    {
        (this.document, cursor) = (document, new Surroundings(document, offset));
        var model = document.Model;
        bool Precedes(int first, int second) => CheckedFiles.RouteOrder.Compare(model.RouteTo(first), model.RouteTo(second)) < 0;
        bool IsDeclared(Symbol symbol) =>
            symbol.Declaration is FunctionSyntax ? Precedes(symbol.Span.End, offset) : Precedes(symbol.Span.Start, cursor.StatementStart);

        declared = [.. model.Compilation.Model.Symbols.Where(IsDeclared).OrderBy(symbol => model.RouteTo(symbol.Span.Start), CheckedFiles.RouteOrder)];
        subsystem = Array.Find(declared, symbol => symbol.Kind == SymbolKind.Subsystem && symbol.Declaration!.Keyword == cursor.Head?.Span);
    }

    public static CompletionItem[] At(Document document, int offset) =>
        IsInText(document, offset) ? [] : [.. new Completion(document, offset).Candidates().DistinctBy(item => item.Label)];

    private static bool IsInText(Document document, int offset)
    {
        int before = document.Model.TokensBefore(offset);
        var (kind, span) = before == 0 ? default : document.Syntax.Tokens[before - 1];
        return kind is LineComment or AlcLexer.Number ? offset <= span.End : kind is BlockComment or Quoted && offset < span.End;
    }

    private static IEnumerable<CompletionItem> Keywords(params string[] words) => words.Select(word => new CompletionItem(word, CompletionKind.Keyword));

    private static CompletionItem Item(Symbol symbol) => new(symbol.Name, symbol.Kind switch
    {
        SymbolKind.Param => CompletionKind.Constant,
        SymbolKind.Table => CompletionKind.Struct,
        SymbolKind.Column or SymbolKind.Output => CompletionKind.Field,
        SymbolKind.Function or SymbolKind.Extern => CompletionKind.Function,
        SymbolKind.Subsystem => CompletionKind.Module,
        _ => CompletionKind.Variable,
    }, SymbolText.Kind(symbol));

    private IEnumerable<CompletionItem> Candidates() => cursor.Before switch
    {
        _ when cursor.Head is { Kind: Extern } => StepWords(),
        [] => Statements(),
        var before when UnitHelp.ExpectsUnit(before) => Units(),
        [.., { Kind: Dot }] => Members(),
        [{ Kind: Coordination }] => Keywords(Words.Coordinations),
        [{ Kind: Table }, .., { Kind: Assign }] => Keywords("csv", "excel"),
        [{ Kind: Extern }, .., { Kind: Assign }] => Keywords("python", "batch", "process", "dotnet"),
        // Here a new name is made up.
        [{ Kind: Param or Var or Shared or Let or Function or Subsystem or UnitWord }] => [],
        [{ Kind: Model or Import or Table or Extern or Coordination }, ..] or [.., { Kind: For }] => [],
        [{ Kind: Subsystem }, .., { Kind: Under }] => Declared(SymbolKind.Subsystem),
        [{ Kind: Subsystem }, ..] when cursor.Depth == 0 => Keywords("under"),
        [{ Kind: Link or Owner }] or [{ Kind: Link or Owner }, .., { Kind: Colon }] or [{ Kind: Link }, .., { Kind: Minus }, { Kind: Minus }] => Ends(),
        [{ Kind: Var or Shared }, ..] when cursor.Depth == 0 => [.. Keywords("integer", "start", "scale"), .. Operands()],
        [{ Kind: Constraint }, _, ..] when cursor.Depth == 0 => [.. Operands(), .. Keywords("scale")],
        _ => Operands(),
    };

    private IEnumerable<CompletionItem> Statements() => cursor.Place switch
    {
        Place.Subsystem => Keywords("param", "var", "let", "minimize", "maximize", "constraint"),
        Place.Coupling => Keywords("let", "minimize", "maximize", "constraint"),
        Place.Function => Keywords("let", "return"),
        Place.Coordination => Keywords("link", "owner"),
        _ => Keywords("model", "import", "unit", "param", "table", "function", "extern", "shared", "let", "subsystem", "coupling", "coordination"),
    };

    private IEnumerable<CompletionItem> Units()
    {
        var units = document.Model.Compilation.Model.Units;
        return units.Names.Concat(BuiltinUnits.PrefixedNames)
            .Select(name => new CompletionItem(name, CompletionKind.Unit, UnitHelp.SizeOf(units.Find(name)!)));
    }

    private IEnumerable<CompletionItem> StepWords() => (cursor.Before is [var verb, ..] ? document.Syntax.TextOf(verb.Span) : "") switch
    {
        "" => Keywords("copy", "write", "run", "read"),
        "read" when cursor.Before.Length == 1 =>
            declared.Where(symbol => symbol.Kind == SymbolKind.Output && symbol.Declaration!.Keyword == cursor.Head?.Span).Select(Item),
        "read" => Keywords("from", "after", "skip", "every"),
        "run" => Keywords("stdin"),
        _ => Keywords("from"),
    };

    private IEnumerable<CompletionItem> Declared(SymbolKind kind) => declared.Where(symbol => symbol.Kind == kind).Select(Item);

    private IEnumerable<CompletionItem> Ends() => cursor.Before switch
    {
        [{ Kind: Owner }] => Declared(SymbolKind.Shared),
        [_] => [.. Declared(SymbolKind.Shared), .. Declared(SymbolKind.Subsystem), .. Keywords("master")],
        _ => [.. Declared(SymbolKind.Subsystem), .. Keywords("master")],
    };

    private IEnumerable<CompletionItem> Members()
    {
        string? name = cursor.Qualifier();
        var owner = Array.Find(declared, symbol => symbol.Name == name && symbol.Kind is SymbolKind.Subsystem or SymbolKind.Table or SymbolKind.Extern);
        owner ??= declared.Where(symbol => symbol.Name == name && symbol.Analysis is not null).MaxBy(IsVisible)?.Analysis;
        if (owner?.Declaration is TableSyntax table && DeclaredTable.Columns(document.Model, table).ToArray() is [_, ..] columns)
            return columns.Select(column => new CompletionItem(column, CompletionKind.Field, $"column of {name}"));
        return (owner?.Members.Values.AsEnumerable() ?? []).Where(member => member.Name != "").Select(Item);
    }

    // Inner names come first, since they hide outer ones.
    private IEnumerable<CompletionItem> Operands() =>
    [
        .. cursor.Indices().Select(index => new CompletionItem(index, CompletionKind.Variable, "index")),
        .. declared.Where(IsVisible).Reverse().Select(Item),
        .. Builtins.Names.Select(name => new CompletionItem(name, Builtins.IsCallable(name) ? CompletionKind.Function : CompletionKind.Constant, BuiltinHelp.Of(name).Form)),
        .. Keywords("if", "then", "else", "for", "in", "and", "or", "not"),
    ];

    private bool IsVisible(Symbol symbol)
    {
        bool needsConstant = cursor.Place is Place.Function or Place.Coordination || cursor.Before is [{ Kind: Param or Var or Shared or Subsystem }, ..];
        return symbol.Kind switch
        {
            SymbolKind.Constraint or SymbolKind.Column or SymbolKind.Output or SymbolKind.Unit => false,
            SymbolKind.Local => cursor.Head is { Kind: Function } head && document.Holds(symbol.Span.Start) && symbol.Span.Start > head.Span.Start,
            SymbolKind.Index => subsystem is not null && symbol.Container == subsystem,
            SymbolKind.Function => symbol.Declaration!.Keyword != cursor.Head?.Span,
            SymbolKind.Extern => cursor.Place == Place.Function || !needsConstant,
            SymbolKind.Subsystem => cursor.Place == Place.Coupling,
            _ => (symbol.Container is null || symbol.Container == subsystem) && (symbol.IsConstant || (!needsConstant && (!symbol.IsCoupling || cursor.Place == Place.Coupling))),
        };
    }
}
