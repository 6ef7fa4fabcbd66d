using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Units;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The file behind a <c>table</c> of an open model.</summary>
internal static class DeclaredTable
{
    public static string? PathOf(Document document, TableSyntax table) =>
        Path.GetDirectoryName(document.Path) is { } folder && table.Provider.Arguments is [var path, ..] ? Path.Combine(folder, path.Replace('\\', '/')) : null;

    /// <summary>Whether it exists and has no length. A pipe or a device is such a file, and reading one might never end.</summary>
    public static bool IsHollow(string path)
    {
        try
        {
            return File.Exists(path) && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is not FileInfo { Exists: true, Length: > 0 };
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            return true;
        }
    }

    /// <summary>Its headers as a model spells them, or none if it cannot be read.</summary>
    public static IEnumerable<string> Columns(Document document, TableSyntax table)
    {
        if (PathOf(document, table) is not { } path || !File.Exists(path) || IsHollow(path))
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
