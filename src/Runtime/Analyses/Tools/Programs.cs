namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Finds programs. <c>Process.Start</c> would look in our own folder and working directory, not in the model's.</summary>
internal static class Programs
{
    /// <summary>The full path of a program: a bare name on PATH or else in the folder, any other from the folder.</summary>
    public static string? Find(string name, string folder) => (Path.GetFileName(name) == name ? OnPath(name) : null) ?? In(folder, name);

    /// <summary>The full path of a file that a model names. One written on Windows should find its files everywhere.</summary>
    public static string PathFrom(string folder, string file) => Path.GetFullPath(Path.Combine(folder, file.Replace('\\', '/')));

    public static string? OnPath(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => In(folder, name))
        .FirstOrDefault(path => path is not null);

    private static string? In(string folder, string name)
    {
        string path = Path.GetFullPath(Path.Combine(folder, name));
        if (OperatingSystem.IsWindows())
            return Array.Find([path + ".exe", path], File.Exists);
        const UnixFileMode executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return File.Exists(path) && (File.GetUnixFileMode(path) & executable) != 0 ? path : null;
    }
}
