using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cluster.Workers;

/// <summary>Holds a client's externs to the operator's folder and the programs on PATH. It is no sandbox for what those then do.</summary>
internal static class ExternFolder
{
    public static AnalysisSettings SettingsFor(string? folder, SourceText source) => folder is null ? new() : new()
    {
        Allowed = true,
        Folder = folder,
        Vet = declaration =>
        {
            if (Strays(folder, declaration).FirstOrDefault() is { } stray)
                throw ClusterErrors.OutsideFolder(source, declaration, stray);
        },
    };

    private static IEnumerable<string> Strays(string folder, AnalysisDeclaration declaration) => declaration.Kind switch
    {
        AnalysisKind.Process => StrayWords(folder, declaration.Arguments),
        AnalysisKind.Batch => declaration.Steps.SelectMany(step => Strays(folder, step)),
        _ => declaration.Arguments.Take(1).Where(file => IsOutside(folder, file)),
    };

    // A program runs in the folder of its call, from where '..' leads to other places than from the operator's.
    private static IEnumerable<string> Strays(string folder, BatchStep step) => step is RunStep run
        ? StrayWords(folder, run.Command).Concat(run.Command.Skip(1).Where(argument => argument.Split('/', '\\').Contains("..")))
        : step.Paths.Where(file => IsOutside(folder, file));

    // An argument need not be a path at all, so it strays only if there is such a file.
    private static IEnumerable<string> StrayWords(string folder, string[] command) => command.Where((word, position) =>
        !word.Contains('\0') && IsOutside(folder, word) && (position > 0 ? File.Exists(FullPath(folder, word)) : !IsOnPath(FullPath(folder, word))));

    // Files are opened by one reading of a backslash, and programs by the other.
    private static bool IsOutside(string folder, string file) =>
        file.Contains('\0') || !IsWithin(folder, FullPath(folder, file)) || !IsWithin(folder, Programs.PathFrom(folder, file));

    private static string FullPath(string folder, string file) => Path.GetFullPath(Path.Combine(folder, file));

    private static bool IsWithin(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";

    private static bool IsOnPath(string program) => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator).Contains(Path.GetDirectoryName(program)) == true;
}
