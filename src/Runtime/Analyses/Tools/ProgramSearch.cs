using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Which file a program's name stands for, by the rules of Unix or of Windows.</summary>
internal sealed class ProgramSearch(bool isWindows, Func<string, string?> environment)
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public bool IsWindows => isWindows;

    /// <summary>Windows lets an entry of PATH stand in quotes.</summary>
    private IEnumerable<string> PathFolders => (environment("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => isWindows ? folder.Trim().Trim('"') : folder)
        .Where(folder => folder.Length > 0);

    /// <summary>The full path of a program: a bare name on PATH or else in the folder, any other from the folder.</summary>
    public string? Find(string name, string folder)
    {
        if (Path.GetFileName(name) != name)
            return In(folder, name);
        string[] others = isWindows ? WindowsPython.OtherNamesOf(name) : [];
        return OnPath(name) ?? In(folder, name) ?? FirstOnPath(others);
    }

    public string? OnPath(string name) => PathFolders
        .Select(folder => In(folder, name))
        .FirstOrDefault(path => path is not null && !(isWindows && WindowsPython.OnlyOpensTheStore(path)));

    public string? FirstOnPath(string[] names) => names.Select(OnPath).FirstOrDefault(path => path is not null);

    public string? In(string folder, string name)
    {
        string path = Path.GetFullPath(Path.Combine(folder, name));
        try
        {
            return isWindows ? WindowsProgram.At(path, environment("PATHEXT")) : HasExecuteBit(path) ? path : null;
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            // A link that leads nowhere, or a file that we may not read.
            return null;
        }
    }

    /// <summary>Whether a file lies directly in a folder of PATH, however that spells it.</summary>
    public bool IsInPathFolder(string file) =>
        Path.GetDirectoryName(file) is { } home && PathFolders.Any(folder => Path.IsPathRooted(folder) && Path.GetRelativePath(folder, home) == ".");

    private static bool HasExecuteBit(string path) =>
        !OperatingSystem.IsWindows() && File.Exists(path) && (File.GetUnixFileMode(path) & Executable) != 0;
}
