namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Finds what a model names. <c>Process.Start</c> would look in our own folder and working directory, not in the model's.</summary>
internal static class Programs
{
    public static ProgramSearch Search { get; } = new(OperatingSystem.IsWindows(), Environment.GetEnvironmentVariable);

    /// <inheritdoc cref="ProgramSearch.Find"/>
    public static string? Find(string name, string folder) => Search.Find(name, folder);

    public static string? OnPath(string name) => Search.OnPath(name);

    /// <summary>The full path of a file that a model names. One written on Windows should find its files everywhere.</summary>
    public static string PathFrom(string folder, string file) => Path.GetFullPath(Path.Combine(folder, file.Replace('\\', '/')));
}
