namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Which files Windows can start. It has no execute bit, and goes by extension.</summary>
internal static class WindowsProgram
{
    /// <summary>In the order of the usual PATHEXT. Its other types, such as .js, are documents that a shell opens.</summary>
    public static string[] Extensions { get; } = [".com", ".exe", ".bat", ".cmd"];

    /// <summary>The program at a path, which may lack its extension.</summary>
    public static string? At(string path, string? pathExt)
    {
        if (IsStartable(Path.GetExtension(path)) && File.Exists(path))
            return path;
        return Implied(pathExt).Select(extension => path + extension).FirstOrDefault(File.Exists) ?? (IsBinary(path) ? path : null);
    }

    private static bool IsStartable(string extension) => Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase);

    // Windows itself adds .exe, whatever PATHEXT says.
    private static IEnumerable<string> Implied(string? pathExt) => string.IsNullOrWhiteSpace(pathExt)
        ? Extensions
        : pathExt.ToLowerInvariant().Split(';', StringSplitOptions.TrimEntries).Where(IsStartable).Append(".exe");

    /// <summary>A compiled program starts under any name, such as <c>solver.x</c>, and begins with these two letters.</summary>
    private static bool IsBinary(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return file.ReadByte() == 'M' && file.ReadByte() == 'Z';
    }
}
