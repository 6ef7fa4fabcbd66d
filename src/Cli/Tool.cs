using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using AlcLang.Cli.Commands;
using AlcLang.Cli.Options;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Cli;

/// <summary>Finds the command that the arguments name, runs it, and turns every failure into a message and an exit code.</summary>
internal static class Tool
{
    private const string Help = "--help", ShortHelp = "-h";
    private const string Description = "Compiles AlcLang models and solves them by augmented Lagrangian coordination.";

    private const string Notes = """
        Examples:
          alcc solve wing.alc
          alcc solve --help

        Exit codes:
          0  optimal, or done
          1  the model or its data is wrong
          2  the command line is wrong
          3  the solve ended without an optimum
        """;

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            int code = Dispatch(arguments, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
    }

    private static ToolCommand[] Commands() =>
    [
        new SolveCommand(),
        new SweepCommand(),
        new BuildCommand(),
        new CheckCommand(),
        new ExplainCommand(),
        new FormatCommand(),
        new LanguageServerCommand(),
        new ExportCommand(),
        new WorkerCommand(),
    ];

    /// <summary>The help and the other commands would add some milliseconds to every solve, so one that cannot need them does without.</summary>
    private static Command Root(string[] arguments)
    {
        var root = new Command("alcc", Description);
        bool isPlainSolve = arguments is ["solve", ..] && !Array.Exists(arguments, MayAskForHelp);
        if (!isPlainSolve)
            root.Add(new HelpOption(Help, ShortHelp) { Description = "Show this help." });
        root.Add(new Option<bool>("--version") { Description = "Show the version." });
        foreach (var each in isPlainSolve ? [new SolveCommand()] : Commands())
            root.Add(each);
        return root;
    }

    private static bool MayAskForHelp(string word) =>
        word.StartsWith(Help, StringComparison.Ordinal) || word.StartsWith(ShortHelp, StringComparison.Ordinal);

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        if (arguments is ["--version"])
        {
            terminal.Out.WriteLine(typeof(Tool).Assembly.GetName().Version!.ToString(3));
            return ExitCode.Done;
        }

        var root = Root(arguments);

        // A file's name may start with '@'.
        string[] words = arguments is [] or ["help", ..] ? [.. arguments.Skip(1), Help] : arguments;
        var parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ToolCommand;
        if (parsed.Action is HelpAction)
        {
            var writer = arguments is [] ? terminal.Error : terminal.Out;
            parsed.Invoke(new InvocationConfiguration { Output = writer, ProcessTerminationTimeout = null });
            writer.WriteLine(command?.Notes ?? Notes);
            return arguments is [] ? ExitCode.WrongUsage : ExitCode.Done;
        }

        if (command is null)
            throw UnknownCommand(arguments[0], root);
        CheckUsage(parsed, command);
        return command.Run(parsed, terminal);
    }

    private static UsageException UnknownCommand(string word, Command root)
    {
        if (word.EndsWith(".alc", StringComparison.OrdinalIgnoreCase))
            return new UsageException("a command must come before the model", $"try 'alcc solve {word}'");
        return word.StartsWith('-')
            ? new UsageException($"a command must come before '{word}'", "see 'alcc --help'")
            : UsageException.Unknown("command", word, [.. root.Subcommands.Select(command => command.Name)]);
    }

    private static UsageException UnknownOption(string word, Command command)
    {
        var owners = Commands().Where(other => other.Options.Any(option => option.Name == word));
        return owners.FirstOrDefault() is { } owner
            ? new UsageException($"unknown option '{word}'", $"it belongs to 'alcc {owner.Name}'")
            : UsageException.Unknown("option", word, [.. command.Options.Select(option => option.Name), Help]);
    }

    private static void CheckUsage(ParseResult parsed, ToolCommand command)
    {
        // The parser would take a mistyped option for a file's name, and any option for a missing value.
        string cure = $"see 'alcc {command.Name} --help'";
        for (int i = 1; i < parsed.Tokens.Count && parsed.Tokens[i].Type != TokenType.DoubleDash; i++)
        {
            if (parsed.Tokens[i] is not { Type: TokenType.Argument, Value: (['-', '-', ..] or ['-', >= 'A', ..]) and var word })
                continue;
            var before = command.Options.FirstOrDefault(option => option.Name == parsed.Tokens[i - 1].Value || option.Aliases.Contains(parsed.Tokens[i - 1].Value));
            throw before is null or Flag ? UnknownOption(word.Split('=')[0], command) : new UsageException(NeedsValue(before), cure);
        }

        if (parsed.UnmatchedTokens.Count > 0)
            throw new UsageException($"'{parsed.UnmatchedTokens[0]}' is one word too many", parsed.UnmatchedTokens[0].Contains('=') ? "put --set before each NAME=VALUE" : cure);
        if (parsed.Errors.Count > 0)
            throw new UsageException(Describe(parsed.Errors[0], command), cure);
        if (parsed.Tokens.Any(token => token.Value.Length == 0))
            throw new UsageException("one of the arguments is empty", cure);
    }

    private static string Describe(ParseError error, Command command) => error.SymbolResult switch
    {
        ArgumentResult { Parent: CommandResult, Tokens.Count: 0 } missing => $"'{command.Name}' needs a {missing.Argument.Name}",
        OptionResult { IdentifierTokenCount: > 1, Tokens.Count: > 1 } repeated => $"{repeated.Option.Name} is given more than once",
        OptionResult { IdentifierTokenCount: > 0, Tokens.Count: 0 } bare => NeedsValue(bare.Option),
        _ => error.Message,
    };

    private static string NeedsValue(Option option) => $"{option.Name} needs a value: {option.HelpName}";

    private static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, terminal);
            case UsageException usage:
                terminal.Error.WriteLine($"alcc: error: {usage.Message}" + (usage.Cure is null ? "" : $"\n  help: {usage.Cure}"));
                return ExitCode.WrongUsage;
            case ModelException wrong:
                terminal.Report(wrong.Diagnostics);
                break;
            case AnalysisException broken:
                terminal.Report([broken.Diagnostic]);
                break;
            case OperationCanceledException:
                terminal.Error.WriteLine("alcc: cancelled");
                return ExitCode.NoOptimum;
            case OutOfMemoryException:
                terminal.Error.WriteLine("alcc: error: there is not enough memory for this model\n  help: try smaller sizes with --set");
                break;
            case IOException or UnauthorizedAccessException:
                terminal.Error.WriteLine($"alcc: error: {error.Message}");
                break;
            default:
                terminal.Error.WriteLine(Environment.GetEnvironmentVariable("ALC_TRACE") is { Length: > 0 }
                    ? error.ToString()
                    : $"alcc: internal error: {error.Message}\n  help: this is a fault in AlcLang; please report it with the model and what ALC_TRACE=1 prints");
                break;
        }

        return ExitCode.WrongModel;
    }
}
