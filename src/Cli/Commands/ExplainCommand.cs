using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;

namespace AlcLang.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly ModelOptions model;
    private readonly Flag json = new("--json", "Print one JSON document.");
    private readonly Flag dot = new("--dot", "Print a graph for Graphviz.");
    private readonly Flag all = new("--all", "List everything, however large the model.");

    public ExplainCommand()
        : base("explain", "Show how a model is decomposed: who reads what, copies, links, owners and stages.")
    {
        model = new ModelOptions(this);
        Add(json);
        Add(dot);
        Add(all);
    }

    public override string Notes => """
        Examples:
          alcc explain wing.alc --coordination distributed
          alcc explain wing.alc --dot | dot -Tsvg > wing.svg
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        if (json.IsSet(arguments) && dot.IsSet(arguments))
            throw new UsageException("--json and --dot both say what to print", "give one of them");

        using var loaded = LoadedModel.Load(model.Read(arguments), terminal);
        var partition = loaded.Partition();
        if (json.IsSet(arguments))
            StructureJson.Write(terminal.Output, loaded.Model, partition);
        else if (dot.IsSet(arguments))
            StructureDot.Write(terminal.Out, loaded.Model, partition);
        else
            new StructureText(loaded.Model, partition, all.IsSet(arguments)).WriteTo(terminal.Out);
        return ExitCode.Done;
    }
}
