using System.CommandLine;

namespace AlcLang.Cli.Commands;

/// <summary>One command of <c>alcc</c>. To add one, derive from this and list it in <see cref="Tool"/>.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>What the help says after the options: examples, mostly.</summary>
    public abstract string Notes { get; }

    /// <summary>Does the work and returns an <see cref="ExitCode"/>. Faults are thrown, and printed by <see cref="Tool"/>.</summary>
    public abstract int Run(ParseResult arguments, Terminal terminal);
}
