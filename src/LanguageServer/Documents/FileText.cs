using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.LanguageServer.Documents;

/// <summary>
/// One version of a file, open or on disk, with the protocol's positions in it. Those count in
/// <see cref="Typed"/>, and offsets and spans in <see cref="Text"/>.
/// </summary>
internal sealed class FileText
{
    // The protocol ends lines at \n, \r\n and \r alone, where the compiler also takes a form feed and the like.
    private readonly List<int> lineStarts = [0];
    private readonly ComposedText composed;

    public FileText(string uri, int? version, string text)
    {
        (Uri, Version, Typed, Path, composed) = (uri, version, text, PathOf(uri), new ComposedText(text));
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && !text.AsSpan(i).StartsWith("\r\n")))
                lineStarts.Add(i + 1);
        }
    }

    /// <summary>Spelled as the editor spells it, which knows it by that.</summary>
    public string Uri { get; }

    public int? Version { get; }

    /// <summary>As the editor has it.</summary>
    public string Typed { get; }

    /// <summary>As the compiler gets it.</summary>
    public string Text => composed.Text;

    /// <summary>Its file, or null if it has none.</summary>
    public string? Path { get; }

    /// <summary>The same for all addresses of one file.</summary>
    public string Identity => field ??= Path is null ? Uri : RealPath.Of(Path);

    public SourceText Source => new(Path ?? Uri, Text);

    /// <summary>This file alone, in its own offsets.</summary>
    public SyntaxTree Syntax => field ??= SyntaxTree.Parse(Source);

    /// <summary>Whether it opens with a <c>model</c> line, and so can be checked without a file that imports it.</summary>
    public bool IsModel => Syntax.Statements is [HeaderSyntax, ..];

    public string LineEnd => lineStarts.Count == 1 ? "\n" : Typed.AsSpan(0, lineStarts[1]) switch
    {
        [.., '\r', '\n'] => "\r\n",
        [.., '\r'] => "\r",
        _ => "\n",
    };

    // The builder escapes all else, but takes a '%' for the start of an escape.
    public static string UriOf(string path) => new UriBuilder(System.Uri.UriSchemeFile, "")
    {
        Path = System.IO.Path.GetFullPath(path).Replace("%", "%25", StringComparison.Ordinal),
    }.Uri.AbsoluteUri;

    // Visual Studio Code escapes the colon of a drive, which then is not known for one.
    public static string? PathOf(string uri) =>
        System.Uri.TryCreate(uri.Replace("%3A", ":", StringComparison.OrdinalIgnoreCase), UriKind.Absolute, out var parsed) && parsed.IsFile ? parsed.LocalPath : null;

    public bool Is(FileText other) => RealPath.Comparer.Equals(Identity, other.Identity);

    public FileText With(ContentChange change, int? version)
    {
        var (start, end) = change.Range is { } range ? (TypedOffsetOf(range.Start), TypedOffsetOf(range.End)) : (0, Typed.Length);
        return new FileText(Uri, version, string.Concat(Typed.AsSpan(0, start), change.Text, Typed.AsSpan(Math.Max(start, end))));
    }

    public int OffsetOf(Position position) => composed.FromTyped(TypedOffsetOf(position));

    public TextRange RangeOf(TextSpan span) => new(PositionOf(composed.ToTyped(span.Start)), PositionOf(composed.ToTyped(span.End)));

    /// <summary>A position past the end of its line means that end.</summary>
    private int TypedOffsetOf(Position position)
    {
        if (position.Line >= lineStarts.Count)
            return Typed.Length;
        int start = lineStarts[Math.Max(0, position.Line)];
        int length = Typed.AsSpan(start).IndexOfAny('\r', '\n');
        return start + Math.Clamp(position.Character, 0, length < 0 ? Typed.Length - start : length);
    }

    private Position PositionOf(int offset)
    {
        int found = lineStarts.BinarySearch(offset);
        int line = found >= 0 ? found : ~found - 1;
        return new Position(line, offset - lineStarts[line]);
    }
}
