using System.Text;
using System.Text.Json;
using AlcLang.Compiler;
using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.Build;

/// <summary>The files that one model names, and where their copies go so that the model's own paths still lead to them.</summary>
/// <param name="Folder">The model's folder.</param>
/// <param name="TargetFolder">What stands for that folder, from the application's.</param>
/// <param name="Tables">The full paths of its tables.</param>
/// <param name="Arguments">The arguments of its externs, taken as paths. Many are no files.</param>
/// <param name="HasExterns">Whether it runs anything that may need further files.</param>
internal sealed record ModelFiles(string Folder, string TargetFolder, string[] Tables, string[] Arguments, bool HasExterns)
{
    /// <summary>What its batches copy, which may be whole folders.</summary>
    public string[] CopiedFolders { get; init; } = [];

    /// <summary>The folders of the imported files that have externs.</summary>
    public string[] TeamFolders { get; init; } = [];

    /// <summary>The checksum of each imported file as it was compiled, by its full path. These need not be items of the project.</summary>
    public Dictionary<string, ulong> Imports { get; init; } = [];

    /// <param name="compilation">The model.</param>
    /// <param name="home">A folder of this model's own, from the application's. No copy lies outside it.</param>
    public static ModelFiles Of(Compilation compilation, string home)
    {
        string folder = Path.GetDirectoryName(compilation.Syntax.Source.Path)!;
        var statements = compilation.Model.Statements;
        string[] tables = Resolve(folder, statements.OfType<TableDefinition>().Select(table => table.Path));
        var externs = statements.OfType<ExternDefinition>().ToList();
        // A process starts in the folder of the file that declares it. A copy of that file makes sure that there is one.
        var teamFiles = externs.Where(analysis => analysis.File.Folder != "").Select(analysis => analysis.File.Name);
        string[] arguments = Resolve(folder, externs.SelectMany(analysis => analysis.Paths).Concat(teamFiles));

        // For '../data/bus.csv' the model's place is one folder down from its home.
        string top = folder;
        while (!tables.Concat(arguments).All(file => IsWithin(top, file)) && Path.GetDirectoryName(top) is { } parent)
            top = parent;
        string target = top == folder ? home : $"{home}/{Path.GetRelativePath(top, folder).Replace('\\', '/')}";
        var copied = externs.SelectMany(
            analysis => analysis.Steps.Select(step => step.Step).OfType<CopyStep>().Select(copy => analysis.File.FromMainFolder(copy.Source)));
        return new ModelFiles(folder, target, tables, arguments, externs.Count > 0)
        {
            CopiedFolders = Resolve(folder, copied),
            TeamFolders = Resolve(folder, teamFiles.Select(SourceFile.FolderOf)),
            Imports = compilation.Files.Skip(1).ToDictionary(file => file.Source.Path, file => ChecksumOf(file.Source)),
        };
    }

    public static ModelFiles[] Read(string manifest) => JsonSerializer.Deserialize<ModelFiles[]>(File.ReadAllBytes(manifest))!;

    public static void Write(IEnumerable<ModelFiles> models, string manifest) => File.WriteAllBytes(manifest, JsonSerializer.SerializeToUtf8Bytes(models));

    /// <summary>The files that exist now. Extra files go with each model that has an extern, if they lie in or below its folder or its extern's.</summary>
    public IEnumerable<(string Source, string Target)> Copies(IEnumerable<string> extraFiles) => Tables
        .Concat(Arguments.SelectMany(WithProgramExtensions).Where(File.Exists).SelectMany(WithCompanions))
        .Concat(CopiedFolders.Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)))
        .Concat(extraFiles.Where(file => HasExterns && TeamFolders.Append(Folder).Any(folder => IsWithin(folder, file))))
        .Where(File.Exists)
        .Distinct()
        .Select(file => (file, Path.GetRelativePath(Folder, Path.Combine(Folder, TargetFolder, Path.GetRelativePath(Folder, file)))));

    /// <summary>Whether each imported file still has the text that was compiled.</summary>
    public bool ImportsAreUnchanged()
    {
        try
        {
            return Imports.All(import => ChecksumOf(TextFile.Read(import.Key)) == import.Value);
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static ulong ChecksumOf(SourceText file) => Checksum.Of(Encoding.UTF8.GetBytes(file.Text));

    private static string[] Resolve(string folder, IEnumerable<string> paths) =>
    [
        .. paths.Select(path => path.Replace('\\', '/')).Where(path => !Path.IsPathRooted(path) && !path.Contains('\0')).Select(path => Path.GetFullPath(path, folder)),
    ];

    private static bool IsWithin(string folder, string file) =>
        Path.GetRelativePath(folder, file) is var path && !Path.IsPathRooted(path) && path.Split(Path.DirectorySeparatorChar)[0] != "..";

    // On Windows "./aero" runs aero.exe. An application may be built on one system for another.
    private static IEnumerable<string> WithProgramExtensions(string path) =>
        WindowsProgram.Extensions.Select(extension => path + extension).Prepend(path);

    // A script imports the modules beside it, and an assembly needs the libraries and settings that were built with it.
    private static IEnumerable<string> WithCompanions(string file)
    {
        string[] endings = Path.GetExtension(file).ToLowerInvariant() switch
        {
            ".py" => [".py"],
            ".dll" => [".dll", ".deps.json", ".runtimeconfig.json"],
            _ => [],
        };
        return Directory.GetFiles(Path.GetDirectoryName(file)!)
            .Where(other => Array.Exists(endings, ending => other.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            .Order(StringComparer.Ordinal)
            .Prepend(file);
    }
}
