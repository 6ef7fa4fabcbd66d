using AlcLang.Compiler.Semantics;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

internal static class Navigation
{
    /// <summary>A column has no declaration of its own, so it leads to its table.</summary>
    public static Location? Definition(Document document, Position position) => SymbolAt(document, position) is { } symbol
        ? new Location(document.Uri, document.RangeOf((symbol.Kind == SymbolKind.Column ? symbol.Container! : symbol).Span))
        : null;

    public static Location[] References(Document document, Position position, bool includesDeclaration) => SymbolAt(document, position) is { } symbol
        ? [.. document.Names.PlacesOf(symbol)
            .Where(span => includesDeclaration || span != symbol.Span || symbol.Kind == SymbolKind.Column)
            .Select(span => new Location(document.Uri, document.RangeOf(span)))]
        : [];

    private static Symbol? SymbolAt(Document document, Position position) => document.Names.At(document.OffsetOf(position))?.Symbol;
}
