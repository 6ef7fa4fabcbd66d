using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;

namespace AlcLang.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly ModelOptions model;

    public CheckCommand()
        : base("check", "Look for faults in a model, its data and its links, without solving it.")
    {
        model = new ModelOptions(this);
    }

    public override string Notes => """
        Examples:
          alcc check wing.alc
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var request = model.Read(arguments);
        using var loaded = LoadedModel.Load(request, terminal);
        terminal.Out.WriteLine($"{request.Path}: no errors; {StructureText.Summary(loaded.Model, loaded.Partition())}");
        return ExitCode.Done;
    }
}
