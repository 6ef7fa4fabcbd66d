using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cluster.Workers;

/// <summary>Holds a client's externs to the operator's folder and the programs on PATH. It is no sandbox for what those then do.</summary>
/// <param name="root">The operator's folder.</param>
/// <param name="start">Where the paths of one extern start: the folder of its file, which the client chooses.</param>
internal sealed class ExternFolder(string root, string start)
{
    public static AnalysisSettings SettingsFor(string? folder, SourceText source) => folder is null ? new() : new()
    {
        Allowed = true,
        Folder = folder,
        Vet = declaration =>
        {
            string? stray = new ExternFolder(folder, folder).IsOutside(declaration.Folder)
                ? declaration.Folder
                : new ExternFolder(folder, Path.Combine(folder, declaration.Folder)).Strays(declaration).FirstOrDefault();
            if (stray is not null)
                throw ClusterErrors.OutsideFolder(source, declaration, stray);
        },
    };

    private IEnumerable<string> Strays(AnalysisDeclaration declaration) => declaration.Kind switch
    {
        AnalysisKind.Process => StrayWords(declaration.Arguments),
        AnalysisKind.Batch => declaration.Steps.SelectMany(Strays),
        _ => declaration.Arguments.Take(1).Where(IsOutside),
    };

    // A program runs in the folder of its call, from where '..' leads to other places than from the operator's.
    private IEnumerable<string> Strays(BatchStep step) => step is RunStep run
        ? StrayWords(run.Command).Concat(run.Command.Skip(1).Where(argument => argument.Split('/', '\\').Contains("..")))
        : step.Paths.Where(IsOutside);

    // An argument need not be a path at all, so it strays only if there is such a file.
    private IEnumerable<string> StrayWords(string[] command) => command.Where((word, position) =>
        !word.Contains('\0') && IsOutside(word) && (position > 0 ? File.Exists(FullPath(word)) : !Programs.Search.IsInPathFolder(FullPath(word))));

    // Files are opened by one reading of a backslash, and programs by the other.
    private bool IsOutside(string file) => file.Contains('\0') || !IsWithin(root, FullPath(file)) || !IsWithin(root, Programs.PathFrom(start, file));

    private string FullPath(string file) => Path.GetFullPath(Path.Combine(start, file));

    private static bool IsWithin(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
}
