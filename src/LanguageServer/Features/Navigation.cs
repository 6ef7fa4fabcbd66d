using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.LanguageServer.Features;

internal static class Navigation
{
    /// <summary>A column has no declaration of its own, so it leads to its table. An import leads to its file.</summary>
    public static Location? Definition(Document document, Position position, Snapshot files)
    {
        if (SymbolAt(document, position) is { } symbol)
            return document.Model.LocationOf((symbol.Kind == SymbolKind.Column ? symbol.Container! : symbol).Span);

        int offset = document.File.OffsetOf(position);
        var import = document.File.Syntax.Statements.OfType<ImportSyntax>().FirstOrDefault(import => import.PathSpan.Contains(offset));
        return import is not null && document.File.Path is { } path && ImportPaths.NameOf(import.Path, folder: "") is { } name
            && files.TryRead(SourceFile.PathOf(name, path)) is { } imported
            ? new Location(imported.Uri, default)
            : null;
    }

    public static Location[] References(Document document, Position position, bool includesDeclaration, Snapshot files) =>
        SymbolAt(document, position) is not { } symbol ? [] :
        [
            .. Appearances(document, symbol, files).SelectMany(each => each.Model.Names.PlacesOf(each.Symbol)
                .Where(span => includesDeclaration || span != each.Symbol.Span || symbol.Kind == SymbolKind.Column)
                .Select(each.Model.LocationOf)).Distinct(),
        ];

    public static DocumentHighlight[] Highlights(Document document, Position position) => SymbolAt(document, position) is { } symbol
        ? [.. document.Model.Names.PlacesOf(symbol).Where(span => document.Holds(span.Start)).Select(span => new DocumentHighlight(document.RangeOf(span)))]
        : [];

    /// <summary>The symbol in each model that has its declaration, the document's first.</summary>
    public static IEnumerable<(CheckedFiles Model, Symbol Symbol)> Appearances(Document document, Symbol symbol, Snapshot files)
    {
        yield return (document.Model, symbol);

        // A column is known by its table, since each model may first name it elsewhere.
        bool isColumn = symbol.Kind == SymbolKind.Column;
        var (file, span) = document.Model.Place((isColumn ? symbol.Container! : symbol).Span);
        foreach (var model in ModelsWith(file, files).Where(model => !model.Main.Is(document.Model.Main)))
        {
            var declared = model.Find(file) is { } found ? model.Names.At(found.Start + span.Start)?.Symbol : null;
            if ((isColumn ? declared?.Members.GetValueOrDefault(symbol.Name) : declared) is { } same)
                yield return (model, same);
        }
    }

    /// <summary>Every model that a file is part of.</summary>
    public static IEnumerable<CheckedFiles> ModelsWith(FileText file, Snapshot files)
    {
        var mains = files.MainFilesAbove(file);
        return (file.IsModel || mains.Count == 0 ? mains.Prepend(file) : mains).Select(files.Check);
    }

    private static Symbol? SymbolAt(Document document, Position position) => document.Model.Names.At(document.OffsetOf(position))?.Symbol;
}
