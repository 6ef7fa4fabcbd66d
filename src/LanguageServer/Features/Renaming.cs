using System.Text;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using static System.FormattableString;

namespace AlcLang.LanguageServer.Features;

/// <summary>Renames a symbol, and compiles the outcome to make sure that every name still means what it meant.</summary>
internal static class Renaming
{
    public static RenameTarget? Prepare(Document document, Position position) =>
        Target(document, position) is { } target ? new RenameTarget(document.RangeOf(target.Span), target.Symbol.Name) : null;

    public static WorkspaceEdit Rename(Document document, Position position, string name)
    {
        var symbol = (Target(document, position) ?? throw Refusal.Because("Only what the model declares can be renamed.")).Symbol;
        if (!Lexicon.IsName(name))
            throw Refusal.Because($"'{name}' is not a legal name: use letters, digits and '_', with no digit first, and no reserved word such as 'if' or 'in'.");

        TextSpan[] places = [.. document.Names.PlacesOf(symbol)];
        var renamed = new Document(document.Uri, null, Replace(document.Text, places, name));
        if (Faults(renamed).Except(Faults(document)).Any() || !Meanings(renamed).SequenceEqual(Meanings(document)))
            throw Refusal.Because($"'{name}' already means something where '{symbol.Name}' is declared or used; choose another name.");
        return new WorkspaceEdit(new() { [document.Uri] = Array.ConvertAll(places, place => new TextEdit(document.RangeOf(place), name)) });
    }

    private static Reference? Target(Document document, Position position)
    {
        if (document.Names.At(document.OffsetOf(position)) is not { Symbol: var symbol } target)
            return null;
        if (symbol.Kind == SymbolKind.Column)
            throw Refusal.Because($"'{symbol.Name}' is the header of a column in the table's file, and cannot be renamed from here.");
        if (symbol is { Kind: not SymbolKind.Extern, Declaration: ExternSyntax })
            throw Refusal.Because($"The outside analysis knows '{symbol.Name}' by this name, so it cannot be renamed from here.");
        if (document.Compilation.HasErrors && FindUnresolved(document, symbol.Name) is { } missed)
            throw Refusal.Because(Invariant($"Mend the errors first: they hide what '{symbol.Name}' means on line {document.RangeOf(missed).Start.Line + 1}."));
        return target;
    }

    /// <summary>A place where the name stands, but the checker did not get to it.</summary>
    private static TextSpan? FindUnresolved(Document document, string name)
    {
        var resolved = document.Names.All.Select(each => each.Span).Concat(document.Syntax.Statements.OfType<HeaderSyntax>().Select(header => header.Name.Span)).ToHashSet();
        return document.Syntax.Tokens.Select(token => (TextSpan?)token.Span).FirstOrDefault(span => !resolved.Contains(span!.Value) && document.Syntax.TextOf(span.Value) == name);
    }

    private static string Replace(string text, TextSpan[] places, string name)
    {
        var result = new StringBuilder();
        int done = 0;
        foreach (var place in places)
        {
            result.Append(text, done, place.Start - done).Append(name);
            done = place.End;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }

    // Places are counted in tokens, which a renaming does not move.
    private static IEnumerable<(int Use, int Declaration)> Meanings(Document document) =>
        document.Names.All.Select(name => (document.TokensBefore(name.Span.Start), document.TokensBefore(name.Symbol.Span.Start)));

    private static IEnumerable<(string Code, int Place)> Faults(Document document) =>
        document.Compilation.Diagnostics.Select(diagnostic => (diagnostic.Code, document.TokensBefore(document.SpanOf(diagnostic.Location).Start)));
}
