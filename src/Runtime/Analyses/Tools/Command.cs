using System.Diagnostics;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>A program by its full path, with its arguments.</summary>
internal sealed record Command(string Program, string[] Arguments)
{
    /// <summary>The command that a model writes as these words. The program is looked for on PATH and in the folder.</summary>
    /// <exception cref="AnalysisException">There is no such program, or it cannot be given these arguments.</exception>
    public static Command Find(string[] words, string folder, AnalysisErrors errors)
    {
        if (words is not [{ Length: > 0 } name, .. var arguments] || Array.Exists(words, text => text.Contains('\0')))
            throw errors.CannotStart("its command is empty or holds a null character");
        string program = Programs.Find(name, folder) ?? throw errors.CannotStart(File.Exists(Path.Combine(folder, name))
            ? $"'{name}' is not executable; name its interpreter first, as in \"python3\", \"{name}\""
            : $"there is no program '{name}' on PATH or in {folder}");
        var command = new Command(program, arguments);
        return command.NeedsCmd && CommandScript.Fault(command) is { } fault ? throw errors.UnfitForScript(name, fault) : command;
    }

    private bool NeedsCmd => OperatingSystem.IsWindows() && CommandScript.Is(Program);

    /// <summary>How to start it apart from our terminal, so that Ctrl-C does not reach it and it opens no window.</summary>
    public ProcessStartInfo StartInfo()
    {
        var start = NeedsCmd ? new(CommandScript.Interpreter, CommandScript.LineOf(this)) : Watchdog.InOwnSession(Program, Arguments);
        start.CreateNoWindow = true;
        return start;
    }
}
