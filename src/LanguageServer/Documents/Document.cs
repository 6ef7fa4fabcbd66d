using AlcLang.Compiler;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.LanguageServer.Documents;

/// <summary>One version of an open file. It is compiled when it is first asked about.</summary>
internal sealed class Document
{
    // The protocol ends lines at \n, \r\n and \r alone, where the compiler also takes a form feed and the like.
    private readonly List<int> lineStarts = [0];
    private readonly Lazy<Compilation> compilation;

    public Document(string uri, int? version, string text)
    {
        (Uri, Version, Text, Path) = (uri, version, text, PathOf(uri));
        compilation = new(() => Compilation.Of(new SourceText(Path ?? uri, text)));
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && !text.AsSpan(i).StartsWith("\r\n")))
                lineStarts.Add(i + 1);
        }
    }

    /// <summary>Spelled as the editor spells it, which knows it by that.</summary>
    public string Uri { get; }

    public int? Version { get; }

    public string Text { get; }

    /// <summary>Its file, or null if it has none.</summary>
    public string? Path { get; }

    public Compilation Compilation => compilation.Value;

    public SyntaxTree Syntax => Compilation.Syntax;

    public NameIndex Names => field ??= new NameIndex(Compilation.Model);

    public IEnumerable<TableSyntax> Tables => Syntax.Statements.OfType<TableSyntax>();

    /// <summary>What binding found, once it has run without an error.</summary>
    public Binding? Binding { get; set; }

    public string LineEnd => lineStarts.Count == 1 ? "\n" : Text.AsSpan(0, lineStarts[1]) switch
    {
        [.., '\r', '\n'] => "\r\n",
        [.., '\r'] => "\r",
        _ => "\n",
    };

    public Document With(ContentChange change, int? version)
    {
        var (start, end) = change.Range is { } range ? (OffsetOf(range.Start), OffsetOf(range.End)) : (0, Text.Length);
        return new Document(Uri, version, string.Concat(Text.AsSpan(0, start), change.Text, Text.AsSpan(Math.Max(start, end))));
    }

    /// <summary>A position past the end of its line means that end.</summary>
    public int OffsetOf(Position position)
    {
        if (position.Line >= lineStarts.Count)
            return Text.Length;
        int start = lineStarts[Math.Max(0, position.Line)];
        int length = Text.AsSpan(start).IndexOfAny('\r', '\n');
        return start + Math.Clamp(position.Character, 0, length < 0 ? Text.Length - start : length);
    }

    public TextRange RangeOf(TextSpan span) => new(PositionOf(span.Start), PositionOf(span.End));

    public TextSpan SpanOf(SourceLocation location)
    {
        int start = location.Line == 0 ? 0 : Math.Min(Text.Length, Syntax.Lines.StartOf(location.Line) + location.Column - 1);
        return new TextSpan(start, Math.Min(Text.Length, start + location.Length));
    }

    /// <summary>The number of tokens that start before an offset.</summary>
    public int TokensBefore(int offset)
    {
        var (low, high) = (0, Syntax.Tokens.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Syntax.Tokens[middle].Span.Start < offset ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    // Visual Studio Code escapes the colon of a drive, which then is not known for one.
    private static string? PathOf(string uri) =>
        System.Uri.TryCreate(uri.Replace("%3A", ":", StringComparison.OrdinalIgnoreCase), UriKind.Absolute, out var parsed) && parsed.IsFile ? parsed.LocalPath : null;

    private Position PositionOf(int offset)
    {
        int found = lineStarts.BinarySearch(offset);
        int line = found >= 0 ? found : ~found - 1;
        return new Position(line, offset - lineStarts[line]);
    }
}
