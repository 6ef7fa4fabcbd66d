using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.Cli;

/// <summary>Refuses, before any work is done, an output that would replace an input or another output.</summary>
internal sealed class FileGuard
{
    private readonly Dictionary<string, string> uses = new(RealPath.Comparer);

    public void Reads(string? path, string what)
    {
        if (Path.Exists(path))
            uses.TryAdd(RealPath.Of(path), what);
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
        if (!uses.TryAdd(RealPath.Of(path), $"the file of {option}"))
            throw new UsageException($"{option} would overwrite '{path}', which is {uses[RealPath.Of(path)]}", "name another file");
    }
}
