using System.CommandLine;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Cli.Options;

/// <summary>The options of every command that may run an outside analysis.</summary>
internal sealed class AnalysisOptions
{
    private readonly Flag allow = new("--allow-extern", "Let the model run the programs and assemblies that its externs name.");
    private readonly TextOption timeout = new("--extern-timeout", "SECONDS", "The longest that one call of an analysis may take; an hour by default.");

    public AnalysisOptions(Command command)
    {
        command.Add(allow);
        command.Add(timeout);
    }

    public AnalysisSettings Read(ParseResult arguments)
    {
        var settings = new AnalysisSettings { Allowed = allow.IsSet(arguments) };
        return timeout.Seconds(arguments) is { } limit ? settings with { TimeLimit = limit } : settings;
    }
}
