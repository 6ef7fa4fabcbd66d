using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cli;

/// <summary>Refuses, before any work is done, an output that would replace an input or another output.</summary>
internal sealed class FileGuard
{
    // As many as the kernel follows; a loop of links fails later, when the file is opened.
    private const int MostLinks = 40;

    private static readonly StringComparer Paths = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private readonly Dictionary<string, string> uses = new(Paths);

    public static bool AreSame(string first, string second) => Paths.Equals(RealPath(first), RealPath(second));

    public void Reads(string? path, string what)
    {
        if (Path.Exists(path))
            uses.TryAdd(RealPath(path), what);
    }

    public void ReadsImports(SourceText model)
    {
        foreach (var file in model.Files.Skip(1))
            Reads(file.Source.Path, "imported by the model");
    }

    /// <summary>Claims a path for an option. Every input must be known by now.</summary>
    public void Writes(string? path, string option)
    {
        if (path is null)
            return;
        if (Directory.Exists(path))
            throw new UsageException($"{option} needs a file, but '{path}' is a folder", "add a file's name to it");
        if (!uses.TryAdd(RealPath(path), $"the file of {option}"))
            throw new UsageException($"{option} would overwrite '{path}', which is {uses[RealPath(path)]}", "name another file");
    }

    private static string RealPath(string path)
    {
        int links = 0;
        return Resolve(Path.GetFullPath(path));

        string Resolve(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
                return full;
            string folder = Resolve(parent), file = Path.Join(folder, Path.GetFileName(full));
            return Path.Exists(file) && new FileInfo(file).LinkTarget is { } target && ++links <= MostLinks ? Resolve(Path.GetFullPath(target, folder)) : file;
        }
    }
}
