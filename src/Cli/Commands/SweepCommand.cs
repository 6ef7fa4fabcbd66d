using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;
using AlcLang.Runtime;
using AlcLang.Runtime.Studies.Sweeps;

namespace AlcLang.Cli.Commands;

internal sealed class SweepCommand(OverOption over)
    : SolvingCommand<SweepResult>("sweep", "Solve a model at each value of a param, or on a grid of several.", [over], Files())
{
    public SweepCommand()
        : this(new OverOption())
    {
    }

    public override string Notes => """
        Examples:
          alcc sweep wing.alc --over load=1000..2000:11 --csv loads.csv
          alcc sweep wing.alc --over load=1000,1500 --over "span=30..40 ft:6"

        --max-rounds is for each point; --time-limit and --max-calls are for the whole sweep.
        A point without an optimum is a row like any other. The exit code is 0 if the sweep ran to its end.
        """;

    protected override Work Prepare(ParseResult arguments)
    {
        var axes = over.Read(arguments);
        return (loaded, partition, options, hosts, cancellation) =>
        {
            var result = Solver.Sweep(loaded.Model, partition, axes, options, cancellation, hosts);
            return result with { Seconds = loaded.Seconds with { Solve = result.Seconds.Solve } };
        };
    }

    protected override void WriteJson(SweepResult result, Stream stream) => SweepJson.Write(result, stream);

    protected override void WriteText(SweepResult result, Terminal terminal, LoadedModel loaded, bool showsAll) =>
        SweepText.Write(terminal.Out, result, showsAll);

    protected override bool HasSucceeded(SweepResult result) => result.IsComplete;

    // Lambdas, so that a writer's assembly is loaded only when its option is given.
    private static ResultFileOption<SweepResult>[] Files() =>
    [
        ResultFileOption.Csv<SweepResult>((result, stream) => SweepCsv.Write(result, stream)),
        ResultFileOption.Report<SweepResult>(result => result.ToReportHtml()),
    ];
}
