namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>A program by its full path, with its arguments.</summary>
internal sealed record Command(string Program, string[] Arguments)
{
    /// <summary>The command that a model writes as these words. The program is looked for on PATH and in the folder.</summary>
    /// <exception cref="AnalysisException">There is no such program.</exception>
    public static Command Find(string[] words, string folder, AnalysisErrors errors)
    {
        if (words is not [{ Length: > 0 } name, .. var arguments] || Array.Exists(words, text => text.Contains('\0')))
            throw errors.CannotStart("its command is empty or holds a null character");
        string program = Programs.Find(name, folder) ?? throw errors.CannotStart(File.Exists(Path.Combine(folder, name))
            ? $"'{name}' is not executable; name its interpreter first, as in \"python3\", \"{name}\""
            : $"there is no program '{name}' on PATH or in {folder}");
        return new Command(program, arguments);
    }
}
