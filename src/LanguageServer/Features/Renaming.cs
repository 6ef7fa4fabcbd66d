using System.Text;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Files;
using static System.FormattableString;

namespace AlcLang.LanguageServer.Features;

/// <summary>Renames a symbol in all files, and compiles each model that this touches to make sure that every name still means what it meant.</summary>
internal static class Renaming
{
    public static RenameTarget? Prepare(Document document, Position position) =>
        Target(document, position) is { } target ? new RenameTarget(document.RangeOf(target.Span), target.Symbol.Name) : null;

    public static DocumentEdit[] Rename(Document document, Position position, string name, Snapshot files)
    {
        var symbol = (Target(document, position) ?? throw Refusal.Because("Only what the model declares can be renamed.")).Symbol;
        if (!Lexicon.IsName(name))
            throw Refusal.Because($"'{name}' is not a legal name: use letters, digits and '_', with no digit first, and no reserved word such as 'if' or 'in'.");

        var appearances = Navigation.Appearances(document, symbol, files).ToList();
        appearances.ForEach(each => RequireResolved(each.Model, symbol.Name, document));
        var edits = appearances
            .SelectMany(each => each.Model.Names.PlacesOf(each.Symbol).Select(each.Model.Place))
            .GroupBy(place => place.File.Identity, RealPath.Comparer)
            .Select(places => (places.First().File, Spans: places.Select(place => place.Span).Distinct().OrderBy(span => span.Start).ToArray()))
            .ToList();

        var renamed = files.With(edits.Select(edit => new FileText(edit.File.Uri, null, Replace(edit.File.Text, edit.Spans, name))));
        foreach (var model in edits.SelectMany(edit => Navigation.ModelsWith(edit.File, files)).Prepend(document.Model).DistinctBy(model => model.Main.Uri))
            RequireSameMeaning(model, renamed.Check(model.Main), $"'{name}' already means something where '{symbol.Name}' is declared or used", document);
        return [.. edits.Select(edit => new DocumentEdit(
            new VersionedDocument(edit.File.Uri, edit.File.Version),
            Array.ConvertAll(edit.Spans, span => new TextEdit(edit.File.RangeOf(span), name))))];
    }

    private static Reference? Target(Document document, Position position)
    {
        if (document.Model.Names.At(document.OffsetOf(position)) is not { Symbol: var symbol } target)
            return null;
        if (symbol.Kind == SymbolKind.Column)
            throw Refusal.Because($"'{symbol.Name}' is the header of a column in the table's file, and cannot be renamed from here.");
        if (symbol is { Kind: not SymbolKind.Extern, Declaration: ExternSyntax })
            throw Refusal.Because($"The outside analysis knows '{symbol.Name}' by this name, so it cannot be renamed from here.");
        RequireResolved(document.Model, symbol.Name, document);
        return target;
    }

    private static void RequireResolved(CheckedFiles model, string name, Document document)
    {
        if (!model.Compilation.HasErrors || FindUnresolved(model, name) is not { } missed)
            return;
        var (file, span) = model.Place(missed);
        string where = file.Is(document.File) ? "" : $" of {Path.GetFileName(file.Path)}";
        throw Refusal.Because(Invariant($"Mend the errors first: they hide what '{name}' means on line {file.RangeOf(span).Start.Line + 1}{where}."));
    }

    private static void RequireSameMeaning(CheckedFiles before, CheckedFiles after, string clash, Document document)
    {
        if (!Faults(after).Except(Faults(before)).Any() && Meanings(after).SequenceEqual(Meanings(before)))
            return;
        throw Refusal.Because(before == document.Model
            ? $"{clash}; choose another name."
            : $"This would change what a name means in {Path.GetFileName(before.Main.Path)}, which shares a file with this model.");
    }

    /// <summary>A place where the name stands, but the checker did not get to it.</summary>
    private static TextSpan? FindUnresolved(CheckedFiles model, string name)
    {
        var syntax = model.Syntax;
        var resolved = model.Names.All.Select(each => each.Span)
            .Concat(syntax.Statements.OfType<HeaderSyntax>().Select(header => header.Name.Span))
            .Concat(syntax.Units.SelectMany(unit => unit.Factors).Select(factor => factor.Name.Span))
            .ToHashSet();
        return syntax.Tokens.Select(token => (TextSpan?)token.Span).FirstOrDefault(span => !resolved.Contains(span!.Value) && syntax.TextOf(span.Value) == name);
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
    private static IEnumerable<(int Use, int Declaration)> Meanings(CheckedFiles model) =>
        model.Names.All.Select(name => (model.TokensBefore(name.Span.Start), model.TokensBefore(name.Symbol.Span.Start)));

    private static IEnumerable<(string Code, int Place)> Faults(CheckedFiles model) =>
        model.Compilation.Diagnostics.Select(diagnostic => (diagnostic.Code, model.TokensBefore(model.SpanOf(diagnostic)?.Start ?? 0)));
}
