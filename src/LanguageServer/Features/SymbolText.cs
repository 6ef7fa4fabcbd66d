using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;

namespace AlcLang.LanguageServer.Features;

/// <summary>A symbol in words, and in the model's own text.</summary>
internal static class SymbolText
{
    private const int Longest = 600;

    public static string Kind(Symbol symbol) => symbol.Kind switch
    {
        SymbolKind.Shared => "shared variable",
        SymbolKind.Variable => "local variable",
        SymbolKind.Let when symbol.NamesCall => "named call",
        SymbolKind.Let => "named expression",
        SymbolKind.Extern => "outside analysis",
        SymbolKind.Subsystem when symbol.Rank > 0 => "family of subsystems",
        SymbolKind.Local => symbol.Declaration is LetSyntax ? "step of a function" : "argument",
        _ => symbol.Kind.ToString().ToLowerInvariant(),
    } + (symbol.Container is null ? "" : $" of {symbol.Container.Name}");

    /// <summary>Its declaration, with the comments that stand directly above it and after it. Of a subsystem, only the head.</summary>
    public static string Declaration(CheckedFiles model, Symbol symbol)
    {
        var tree = model.Syntax;
        if (symbol.Declaration is not { } statement)
            return symbol.Name;
        int first = model.TokensBefore(statement.Span.Start), last = model.TokensBefore(statement.Span.End) - 1;
        int top = model.TokensBefore(tree.Source.FileAt(statement.Span.Start).Start);
        if (statement is SubsystemSyntax subsystem)
            last = model.TokensBefore(subsystem.Parent?.Span.End ?? subsystem.Indexing?.Span.End ?? symbol.Span.End) - 1;
        if (statement is SubsystemSyntax { Parent: null, Indexing: not null } && last + 1 < tree.Tokens.Count && tree.Tokens[last + 1].Kind == AlcLexer.CloseBracket)
            last++;
        else if (last + 1 < tree.Tokens.Count && tree.Tokens[last + 1].IsComment && BreaksBefore(tree, last + 1) == 0)
            last++;
        while (first > top && tree.Tokens[first - 1].IsComment && BreaksBefore(tree, first) <= 1 && (first == top + 1 || BreaksBefore(tree, first - 1) > 0))
            first--;

        var span = new TextSpan(tree.Tokens[first].Span.Start, tree.Tokens[last].Span.End);
        int end = Math.Min(span.End, statement.Span.Start + Longest);
        int start = statement.Span.Start - span.Start > Longest ? statement.Span.Start : span.Start;
        string indent = tree.Source.Text[tree.Lines.StartOf(tree.Lines.LineOf(start))..start];
        string text = tree.TextOf(new TextSpan(start, end)).ReplaceLineEndings("\n").Replace("\n" + indent, "\n", StringComparison.Ordinal);
        return end < span.End ? text + " ..." : text;
    }

    private static int BreaksBefore(SyntaxTree tree, int token) =>
        tree.Lines.LineOf(tree.Tokens[token].Span.Start) - tree.Lines.LineOf(tree.Tokens[token - 1].Span.End);
}
