namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>What Python is called on Windows, so that a model which runs <c>python3</c> runs there too.</summary>
internal static class WindowsPython
{
    private const string AliasFolder = "WindowsApps";

    // Each installed package of the Store has a folder of its own aliases, named for its publisher.
    private const string PythonPackages = "PythonSoftwareFoundation.*";

    /// <summary>The usual installer and virtual environments make no <c>python3</c>, and only the launcher need be on PATH.</summary>
    public static string[] OtherNamesOf(string name) => name switch
    {
        "python3" => ["python", "py"],
        "python" => ["py"],
        _ => [],
    };

    /// <summary>Windows comes with a <c>python</c> and a <c>python3</c> that do nothing but offer Python in the Store.</summary>
    public static bool OnlyOpensTheStore(string program) =>
        Path.GetFileName(program).ToLowerInvariant() is "python.exe" or "python3.exe"
        && new FileInfo(program).Directory is { } folder
        && folder.Name.Equals(AliasFolder, StringComparison.OrdinalIgnoreCase)
        && !folder.EnumerateDirectories(PythonPackages, new EnumerationOptions { IgnoreInaccessible = true }).Any();
}
