using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using static System.FormattableString;

namespace AlcLang.LanguageServer.Features;

internal static class EditorDiagnostics
{
    /// <summary>
    /// A fault in another file is shown at the <c>table</c> or the <c>import</c> that leads there, with a link to its place,
    /// or with its line in words for an editor that shows no links.
    /// Null for a fault in a part of the model that this file does not lead to.
    /// </summary>
    public static EditorDiagnostic? From(Diagnostic diagnostic, Document document, bool mayLink)
    {
        var model = document.Model;
        var severity = diagnostic.IsError ? Severity.Error : Severity.Warning;
        string message = $"{diagnostic.Message}\nhelp: {diagnostic.Cure}";
        var inModel = model.SpanOf(diagnostic);
        if (inModel is { } own && document.Holds(own.Start))
            return new EditorDiagnostic(document.RangeOf(own), severity, diagnostic.Code, message, null);

        var origin = inModel ?? model.Tables.FirstOrDefault(table => DeclaredTable.PathOf(model, table) == diagnostic.Path)?.Span ?? default;
        if (StatementLeadingTo(origin, document) is not { } statement)
            return null;
        bool namesLine = !mayLink && diagnostic.Location.Line > 0;
        string file = Path.GetFileName(diagnostic.Path) + (namesLine ? Invariant($", line {diagnostic.Location.Line}") : "");
        RelatedInformation[]? link = mayLink ? [new(inModel is { } span ? model.LocationOf(span) : CellOf(diagnostic), diagnostic.Message)] : null;
        return new EditorDiagnostic(document.RangeOf(statement), severity, diagnostic.Code, $"{file}: {message}", link);
    }

    private static TextSpan? StatementLeadingTo(TextSpan span, Document document)
    {
        if (document.Holds(span.Start))
            return span;
        int[] route = document.Model.RouteTo(span.Start);
        return document.Syntax.Statements.OfType<ImportSyntax>()
            .FirstOrDefault(import => document.Holds(import.Span.Start) && route.Contains(import.Span.Start))?.Span;
    }

    private static Location CellOf(Diagnostic diagnostic)
    {
        var start = new Position(Math.Max(0, diagnostic.Location.Line - 1), Math.Max(0, diagnostic.Location.Column - 1));
        var range = new TextRange(start, start with { Character = start.Character + diagnostic.Location.Length });

        // The columns of a diagnostic count composed letters. A workbook has no text to count others in.
        if (new Snapshot(open: [], new Disk([])).TryRead(diagnostic.Path) is { } table && table.Text != table.Typed)
        {
            int line = table.OffsetOf(start with { Character = 0 });
            range = table.RangeOf(new TextSpan(line + start.Character, line + range.End.Character));
        }

        return new Location(FileText.UriOf(diagnostic.Path), range);
    }
}
