using static System.FormattableString;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>
/// A .cmd or .bat file. Windows runs it through cmd.exe, which reads its arguments as commands unless they are quoted,
/// and some characters even then. Those are refused.
/// </summary>
internal static class CommandScript
{
    // The most that cmd.exe reads of a line.
    private const int LongestLine = 8191;

    // Any other symbol may be an operator of cmd.exe, or part two arguments as ',' and '=' do.
    private const string PlainSymbols = @"+-._/\:";

    // No AutoRun commands, no expansion of !name!, and only the outer pair of quotes is removed.
    private const string Switches = "/d /v:off /s /c";

    public static string Interpreter => Path.Combine(Environment.SystemDirectory, "cmd.exe");

    public static bool Is(string program) => Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat";

    /// <summary>Why cmd.exe would not hand these arguments on as they are, if it would not.</summary>
    public static string? Fault(Command command)
    {
        if (Array.Find(command.Arguments, argument => argument.Contains('"')) is { } quoted)
            return $"the quotation mark in '{quoted}' would end the argument";
        if (Array.Find(command.Arguments, argument => argument.Any(char.IsControl)) is { } broken)
            return $"the control character in '{broken}' would cut the command short";
        if (Array.Find(command.Arguments, argument => argument.Contains('%')) is { } expanded)
            return $"the % in '{expanded}' would begin a variable";
        if (command.Program.Split('%') is [_, var name, _, ..])
            return $"'%{name}%' in its path would be read as a variable";
        return LineOf(command).Length > LongestLine ? Invariant($"the command is longer than {LongestLine} characters") : null;
    }

    /// <summary>The arguments of the <see cref="Interpreter"/>, for a command that has no <see cref="Fault"/>.</summary>
    public static string LineOf(Command command) =>
        $"{Switches} \"{string.Join(' ', command.Arguments.Select(Quoted).Prepend($"\"{command.Program}\""))}\"";

    private static string Quoted(string argument)
    {
        if (argument.Length > 0 && argument.All(character => char.IsAsciiLetterOrDigit(character) || PlainSymbols.Contains(character)))
            return argument;

        // A program to which the script hands this on would take \" for a quotation mark, so final backslashes are doubled.
        string backslashes = argument[argument.TrimEnd('\\').Length..];
        return $"\"{argument}{backslashes}\"";
    }
}
