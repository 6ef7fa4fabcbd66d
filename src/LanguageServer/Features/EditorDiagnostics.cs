using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

internal static class EditorDiagnostics
{
    /// <summary>A fault in a table's file is shown at the table's declaration, with a link to the cell.</summary>
    public static EditorDiagnostic From(Diagnostic diagnostic, Document document)
    {
        var severity = diagnostic.IsError ? Severity.Error : Severity.Warning;
        string message = $"{diagnostic.Message}\nhelp: {diagnostic.Cure}";
        if (diagnostic.Path == document.Syntax.Source.Path)
            return new EditorDiagnostic(document.RangeOf(document.SpanOf(diagnostic.Location)), severity, diagnostic.Code, message, null);

        var table = document.Tables.FirstOrDefault(table => DeclaredTable.PathOf(document, table) == diagnostic.Path);
        var start = new Position(Math.Max(0, diagnostic.Location.Line - 1), Math.Max(0, diagnostic.Location.Column - 1));
        var cell = new Location(UriOf(diagnostic.Path), new TextRange(start, start with { Character = start.Character + diagnostic.Location.Length }));
        return new EditorDiagnostic(
            document.RangeOf(table?.Span ?? default), severity, diagnostic.Code, $"{Path.GetFileName(diagnostic.Path)}: {message}", [new RelatedInformation(cell, diagnostic.Message)]);
    }

    // The builder escapes all else, but takes a '%' for the start of an escape.
    private static string UriOf(string path) =>
        new UriBuilder(Uri.UriSchemeFile, "") { Path = Path.GetFullPath(path).Replace("%", "%25", StringComparison.Ordinal) }.Uri.AbsoluteUri;
}
