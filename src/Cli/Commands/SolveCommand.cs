using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;
using AlcLang.Runtime;
using AlcLang.Runtime.Results.Files;

namespace AlcLang.Cli.Commands;

internal sealed class SolveCommand() : SolvingCommand<SolveResult>("solve", "Solve a model, and verify the optimum.", [], Files())
{
    public override string Notes => """
        Examples:
          alcc solve wing.alc
          alcc solve wing.alc --set load=1200 --json > result.json
          alcc solve wing.alc --set load=1250 --start result.json
          alcc solve wing.alc --starts 20
          alcc solve wing.alc --method inexact --coordination distributed

        Ctrl-C stops the solve and prints the best point so far. The exit code is 0 only for an optimum.
        """;

    protected override Work Prepare(ParseResult arguments) => (loaded, partition, options, hosts, cancellation) =>
    {
        var result = Solver.Solve(loaded.Model, partition, options, cancellation, hosts);
        return result with { Seconds = loaded.Seconds with { Solve = result.Seconds.Solve } };
    };

    protected override void WriteJson(SolveResult result, Stream stream) => ResultJson.Write(result, stream);

    protected override void WriteText(SolveResult result, Terminal terminal, LoadedModel loaded, bool showsAll) => ResultText.Write(
        terminal.Out, loaded.Model, result, showsAll, terminal.OutIsScreen && Environment.GetEnvironmentVariable("NO_COLOR") is null or "");

    protected override bool HasSucceeded(SolveResult result) => result.Status == SolveStatus.Optimal;

    // Lambdas, so that a writer's assembly is loaded only when its option is given.
    private static ResultFileOption<SolveResult>[] Files() =>
    [
        ResultFileOption.Csv<SolveResult>((result, stream) => ResultCsv.Write(result, stream)),
        ResultFileOption.Report<SolveResult>(result => result.ToReportHtml()),
    ];
}
