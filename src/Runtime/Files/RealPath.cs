namespace AlcLang.Runtime.Files;

/// <summary>Tells whether two paths name one file, which need not exist.</summary>
internal static class RealPath
{
    // As many as the kernel follows; a loop of links fails later, when the file is opened.
    private const int MostLinks = 40;

    /// <summary>Compares real paths as the platform's usual file system does.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public static bool AreSame(string first, string second) => Comparer.Equals(Of(first), Of(second));

    /// <summary>A text that is the same for all paths of one file, through links too.</summary>
    public static string Of(string path)
    {
        try
        {
            int links = 0;
            return WithoutLinks(Path.GetFullPath(path), ref links);
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            return path;
        }
    }

    private static string WithoutLinks(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = WithoutLinks(parent, ref links), here = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(here).LinkTarget is { } target && ++links <= MostLinks
            ? WithoutLinks(Path.GetFullPath(target, folder), ref links)
            : here;
    }
}
