using AlcLang.Runtime.Analyses;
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
            if (declaration.Arguments.Where((argument, position) => Strays(folder, declaration.Kind, argument, position)).FirstOrDefault() is { } stray)
                throw ClusterErrors.OutsideFolder(source, declaration, stray);
        },
    };

    private static bool Strays(string folder, AnalysisKind kind, string argument, int position)
    {
        string path = Path.GetFullPath(Path.Combine(folder, argument)), relative = Path.GetRelativePath(folder, path);
        if (!Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..")
            return false;

        // An argument need not be a path at all, so it strays only if there is such a file.
        return position > 0 ? File.Exists(path) : kind == AnalysisKind.Dotnet || !IsOnPath(path);
    }

    private static bool IsOnPath(string program) => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator).Contains(Path.GetDirectoryName(program)) == true;
}
