namespace AlcLang.Compiler.Syntax;

/// <summary>Which file an <c>import</c> names.</summary>
internal static class ImportPaths
{
    /// <summary>In characters. Linux opens no longer path, and the search for links costs the square of the length.</summary>
    public const int Longest = 4096;

    /// <summary>The path from the main file's folder, from the written one and its file's folder. Null if it names no file.</summary>
    public static string? NameOf(string written, string folder)
    {
        if (written.Length > Longest)
            return null;

        // A model written on Windows should find its files everywhere.
        string path = written.Replace('\\', '/');
        if (string.IsNullOrWhiteSpace(path) || path.Any(character => char.IsControl(character) || character is '\u2028' or '\u2029'))
            return null;
        path = Path.IsPathRooted(path) ? path : folder + path;
        if (Path.IsPathRooted(path))
            return Path.GetFullPath(path).Replace('\\', '/');

        List<string> steps = [];
        foreach (string step in path.Split('/').Where(step => step is not ("" or ".")))
        {
            if (step == ".." && steps is [.., not ".."])
                steps.RemoveAt(steps.Count - 1);
            else
                steps.Add(step);
        }

        return steps.Count == 0 ? null : string.Join('/', steps);
    }
}
