using AlcLang.Compiler;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.LanguageServer.Documents;

/// <summary>A main file and its imports, compiled. Spans count in the one text that the compiler joins them to.</summary>
internal sealed class CheckedFiles
{
    // By the path that was sought; null where there was no file.
    private readonly Dictionary<string, FileText?> imported = [];

    public CheckedFiles(FileText main, Snapshot snapshot)
    {
        Main = main;
        Compilation = Compilation.Of(main.Source, path =>
        {
            imported[path] = null;
            return (imported[path] = snapshot.Read(path)).Source;
        });
    }

    /// <summary>Sorts routes as declarations take effect.</summary>
    public static Comparer<int[]> RouteOrder { get; } = Comparer<int[]>.Create((a, b) => a.SequenceCompareTo(b));

    public FileText Main { get; }

    public Compilation Compilation { get; }

    public SyntaxTree Syntax => Compilation.Syntax;

    public NameIndex Names => field ??= new NameIndex(Compilation.Model);

    public IEnumerable<TableSyntax> Tables => Syntax.Statements.OfType<TableSyntax>();

    /// <summary>What binding found, once it has run without an error.</summary>
    public Binding? Binding { get; set; }

    /// <summary>Its errors or warnings, once it has run.</summary>
    public IReadOnlyList<Diagnostic>? BindingDiagnostics { get; set; }

    /// <summary>Whether any of its files is another by now, or has come or gone.</summary>
    public bool IsOutdatedBy(Snapshot now) =>
        (Main.Path is { } main && now.TryRead(main) != Main) || imported.Any(file => now.TryRead(file.Key) != file.Value);

    public FileText TextOf(SourceFile file) => file.Start == 0 ? Main : imported[file.Source.Path]!;

    public SourceFile? Find(FileText file) => Compilation.Files.FirstOrDefault(each => TextOf(each).Is(file));

    /// <summary>The file that holds a span, and the span in that file's own offsets.</summary>
    public (FileText File, TextSpan Span) Place(TextSpan span)
    {
        var file = Syntax.Source.FileAt(span.Start);
        int length = file.Source.Text.Length;
        return (TextOf(file), new TextSpan(Math.Min(length, span.Start - file.Start), Math.Min(length, span.End - file.Start)));
    }

    public Location LocationOf(TextSpan span)
    {
        var (file, own) = Place(span);
        return new Location(file.Uri, file.RangeOf(own));
    }

    public TextSpan SpanOf(SourceLocation location)
    {
        int length = Syntax.Source.Text.Length;
        int start = location.Line == 0 ? 0 : Math.Min(length, Syntax.Lines.StartOf(location.Line) + location.Column - 1);
        return new TextSpan(start, Math.Min(length, start + location.Length));
    }

    /// <summary>Null for a diagnostic about another kind of file, such as a table's.</summary>
    public TextSpan? SpanOf(Diagnostic diagnostic) => Compilation.Files.FirstOrDefault(file => file.Source.Path == diagnostic.Path) is { } file
        ? SpanOf(diagnostic.Location with { Line = diagnostic.Location.Line + file.FirstLine - 1 })
        : null;

    /// <summary>The offsets of the imports that lead to a place, and then its own.</summary>
    public int[] RouteTo(int offset)
    {
        List<int> route = [offset];
        while (Syntax.Source.FileAt(route[0]) is { ImportedAt: >= 0 } file)
            route.Insert(0, file.ImportedAt);
        return [.. route];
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
}
