using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Units;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The file behind a <c>table</c> of an open model.</summary>
internal static class DeclaredTable
{
    public static string? PathOf(CheckedFiles model, TableSyntax table) =>
        Path.GetDirectoryName(model.Main.Path) is { } folder && table.Provider.Arguments is [var path, ..]
            ? Path.Combine(folder, model.Syntax.Source.FileAt(table.Span.Start).FromMainFolder(path).Replace('\\', '/'))
            : null;

    /// <summary>Its headers as a model spells them, or none if it cannot be read.</summary>
    public static IEnumerable<string> Columns(CheckedFiles model, TableSyntax table)
    {
        if (PathOf(model, table) is not { } path || !File.Exists(path) || Disk.IsHollow(path))
            return [];
        try
        {
            var units = new UnitScope();
            var headers = CsvLayout.Detect(TableFile.Read(path, table.Provider.Arguments.ElementAtOrDefault(1)).Text, units)?.Header.Cells ?? [];
            return headers.Select(header => TableComments.Unmark(Heading.Of(header, units).Name).Replace(' ', '_')).Where(Lexicon.IsName);
        }
        catch (ModelException)
        {
            return [];
        }
    }
}
