using System.CommandLine;
using AlcLang.Cli.Loading;

namespace AlcLang.Cli.Options;

/// <summary>The arguments of every command that loads a model with its data.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> model = new("MODEL") { Description = "A .alc file, or an assembly that 'build' made." };

    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Override a scalar param, in its own unit or as in \"load=2700 lbf\"; or the path of a table. May be repeated.",
    };

    private readonly TextOption coordination = new("--coordination", "KIND", "centralized, distributed, hybrid or atc, in place of the model's own.");

    private readonly Flag allowLarge = new("--allow-large", "Lift the limits on the model's size, as for millions of variables.");

    public ModelOptions(Command command, bool decomposes = true)
    {
        command.Add(model);
        command.Add(set);
        command.Add(allowLarge);
        if (decomposes)
            command.Add(coordination);
    }

    public ModelRequest Read(ParseResult arguments) => new(
        arguments.GetValue(model)!,
        Overrides(arguments),
        (CoordinationKind?)coordination.Choice(arguments, Words.Coordinations),
        allowLarge.IsSet(arguments));

    private Dictionary<string, string> Overrides(ParseResult arguments)
    {
        var overrides = new Dictionary<string, string>();
        foreach (var token in arguments.GetResult(set)?.Tokens ?? [])
        {
            if (token.Value.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
                throw new UsageException($"--set needs NAME=VALUE, not '{token.Value}'", "write it as one word, as in --set load=1200 or --set \"load=2700 lbf\"");
            // The last one wins, so that a script's defaults can be overridden after them.
            overrides[name] = value;
        }

        return overrides;
    }
}
