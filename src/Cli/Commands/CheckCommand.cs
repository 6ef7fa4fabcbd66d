using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly ModelOptions model;
    private readonly Flag derivatives = new("--derivatives", "Also compare derivatives with differences at the start; an analysis's only with --allow-extern.");
    private readonly TextOption keepRuns = SolveOption.KeepRuns();
    private readonly AnalysisOptions analyses;

    public CheckCommand()
        : base("check", "Look for faults in a model, its data and its links, without solving it.")
    {
        model = new ModelOptions(this);
        Add(derivatives);
        Add(keepRuns);
        analyses = new AnalysisOptions(this);
    }

    public override string Notes => """
        Examples:
          alcc check wing.alc
          alcc check wing.alc --allow-extern
          alcc check wing.alc --derivatives --allow-extern

        With --allow-extern each tool is called once, at the start, and what went in and came out is shown.
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var request = model.Read(arguments);
        using var loaded = LoadedModel.Load(request, terminal, analyses.Read(arguments) with { KeepRuns = keepRuns.Text(arguments) });
        string summary = StructureText.Summary(loaded.Model, loaded.Partition());
        new ToolCheck(loaded.Model, terminal.Out.WriteLine, warning => terminal.Report([warning])).Run();
        if (derivatives.IsSet(arguments))
            summary += "\n" + CheckDerivatives(loaded.Model);
        terminal.Out.WriteLine($"{request.Path}: no errors; {summary}");
        return ExitCode.Done;
    }

    private static string CheckDerivatives(BoundModel model)
    {
        var report = DerivativeCheck.Run(model);
        if (report.Findings.Count > 0)
            throw new ModelException(report.Findings);

        string agreed = $"derivatives that agree with differences: {Format.Whole(report.Compared)}";
        bool needsLeave = model.Analyses.Analyses.Any(analysis => !analysis.IsAllowed);
        return report.Skipped == 0
            ? agreed
            : $"{agreed}; not checked: {Format.Whole(report.Skipped)} ({(needsLeave ? "analyses run only with --allow-extern" : "they have no value at the start")})";
    }
}
