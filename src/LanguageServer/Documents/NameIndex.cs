using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;

namespace AlcLang.LanguageServer.Documents;

/// <summary>Every place where a symbol is named, its declaration included, in the order of the text.</summary>
internal sealed class NameIndex(CheckedModel model)
{
    public Reference[] All { get; } =
    [
        .. model.Symbols.Select(symbol => new Reference(symbol.Span, symbol)).Concat(model.References)
            .Where(name => name.Symbol.Name != "").DistinctBy(name => name.Span.Start).OrderBy(name => name.Span.Start),
    ];

    /// <summary>The name that a cursor is in, or just after.</summary>
    public Reference? At(int offset)
    {
        int found = All.AsSpan().BinarySearch(new Cursor(offset));
        return found < 0 ? null : All[found];
    }

    public IEnumerable<Reference> Within(TextSpan span)
    {
        int found = All.AsSpan().BinarySearch(new Cursor(span.Start));
        return All.Skip(found < 0 ? ~found : found).TakeWhile(name => name.Span.Start < span.End);
    }

    public IEnumerable<TextSpan> PlacesOf(Symbol symbol) => All.Where(name => name.Symbol == symbol).Select(name => name.Span);

    private readonly struct Cursor(int offset) : IComparable<Reference>
    {
        public int CompareTo(Reference name) => offset < name.Span.Start ? -1 : offset > name.Span.End ? 1 : 0;
    }
}
