using System.Collections.Concurrent;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The files at one moment: those that are open, as the editor has them, and the others as they are saved.</summary>
internal sealed class Snapshot(FileText[] open, Disk disk)
{
    private readonly ConcurrentDictionary<string, Lazy<CheckedFiles>> models = new(RealPath.Comparer);

    /// <summary>The same, but for these files.</summary>
    public Snapshot With(IEnumerable<FileText> changed) => new([.. changed, .. open], disk);

    /// <exception cref="ModelException">It is not open, and cannot be read.</exception>
    public FileText Read(string path)
    {
        string identity = RealPath.Of(path);
        return Array.Find(open, file => RealPath.Comparer.Equals(file.Identity, identity)) ?? disk.Read(path);
    }

    public FileText? TryRead(string path)
    {
        try
        {
            return Read(path);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>A file with all that it imports. The open files of one model share it.</summary>
    public CheckedFiles Check(FileText main) =>
        models.GetOrAdd(main.Uri, _ => new(() => new CheckedFiles(Array.Find(open, file => file.Uri == main.Uri) ?? main, this))).Value;

    /// <summary>The files that import this one, directly or not, and are models or are imported by none. Models come first, the nearest first.</summary>
    public List<FileText> MainFilesAbove(FileText file)
    {
        if (file.Path is null)
            return [];
        var importers = (
            from other in open.Concat(disk.ModelsAround(file.Path).Select(TryRead).OfType<FileText>())
            where other.Path is not null && other.Text.Contains("import", StringComparison.Ordinal)
            group other by other.Identity into versions
            from imported in ImportsOf(versions.First())
            select (Imported: imported, By: versions.First())).ToLookup(link => link.Imported, link => link.By, RealPath.Comparer);

        List<FileText> above = [file];
        for (int next = 0; next < above.Count; next++)
            above.AddRange([.. importers[above[next].Identity].Where(importer => !above.Exists(importer.Is)).Distinct()]);
        return [.. above.Skip(1).Where(each => each.IsModel || !importers.Contains(each.Identity)).OrderBy(each => !each.IsModel)];
    }

    private static IEnumerable<string> ImportsOf(FileText file) =>
        from import in file.Syntax.Statements.OfType<ImportSyntax>()
        let name = ImportPaths.NameOf(import.Path, folder: "")
        where name is not null
        select RealPath.Of(SourceFile.PathOf(name, file.Path!));
}
