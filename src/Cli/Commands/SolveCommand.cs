using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Results.Files;

namespace AlcLang.Cli.Commands;

internal sealed class SolveCommand : ToolCommand
{
    private readonly ModelOptions model;
    private readonly SolveOption[] settings = SolveOption.All();
    private readonly TextOption start = new("--start", "RESULT.json", "Start from an earlier result of --json.");
    private readonly AnalysisOptions analyses;
    private readonly ClusterOptions cluster;
    private readonly Flag json = new("--json", "Print the result as one JSON document; progress goes to standard error.");
    private readonly ResultFileOption[] files = ResultFileOption.All();
    private readonly Flag sensitivities = new("--sensitivities", "Also say how the optimum moves with each param.");
    private readonly Flag all = new("--all", "Print every value, however long the result.");
    private readonly Flag quiet = new("--quiet", "Print no progress.");

    public SolveCommand()
        : base("solve", "Solve a model, and verify the optimum.")
    {
        model = new ModelOptions(this);
        foreach (var option in (Option[])[json, .. files, sensitivities, all, quiet, .. settings, start])
            Add(option);
        analyses = new AnalysisOptions(this);
        cluster = new ClusterOptions(this);
    }

    public override string Notes => """
        Examples:
          alcc solve wing.alc
          alcc solve wing.alc --set load=1200 --json > result.json
          alcc solve wing.alc --set load=1250 --start result.json
          alcc solve wing.alc --method inexact --coordination distributed

        Ctrl-C stops the solve and prints the best point so far. The exit code is 0 only for an optimum.
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var request = model.Read(arguments);
        var options = ReadOptions(arguments) with { Coordination = request.Coordination };
        using var loaded = LoadedModel.Load(request, terminal, analyses.Read(arguments));
        GuardFiles(arguments, loaded, options);
        if (start.Text(arguments) is { } path)
            options = options with { Start = ResultJson.Read(path) };

        var result = Solve(arguments, terminal, loaded, options);
        if (json.IsSet(arguments))
            ResultJson.Write(result, terminal.Output);
        else
            ResultText.Write(terminal.Out, loaded.Model, result, all.IsSet(arguments), terminal.OutIsScreen && Environment.GetEnvironmentVariable("NO_COLOR") is null or "");

        // The result is out before any file is tried, so that a full disk does not lose it.
        terminal.Out.Flush();
        if (!WriteFiles(arguments, terminal, result))
            return ExitCode.WrongModel;
        return result.Status == SolveStatus.Optimal ? ExitCode.Done : ExitCode.NoOptimum;
    }

    private SolveOptions ReadOptions(ParseResult arguments)
    {
        var options = new SolveOptions { Sensitivities = sensitivities.IsSet(arguments) };
        foreach (var setting in settings)
            options = setting.Apply(options, arguments);
        if (options.Resume is not null && start.Text(arguments) is not null)
            throw new UsageException("--start and --resume both say where to begin", "give one of them");
        return options;
    }

    private void GuardFiles(ParseResult arguments, LoadedModel loaded, SolveOptions options)
    {
        var guard = loaded.GuardInputs();
        guard.Reads(start.Text(arguments), "the result to start from");
        cluster.Guard(arguments, guard);
        guard.Reads(options.Resume, "the checkpoint to resume");
        if (options.Checkpoint is not null && (options.Resume is null || !FileGuard.AreSame(options.Checkpoint, options.Resume)))
            guard.Writes(options.Checkpoint, "--checkpoint");
        foreach (var file in files)
            guard.Writes(file.Text(arguments), file.Name);
    }

    private SolveResult Solve(ParseResult arguments, Terminal terminal, LoadedModel loaded, SolveOptions options)
    {
        loaded.Model.Analyses.RequireAllowed();
        var partition = loaded.Partition();
        using var cancellation = new CancellationTokenSource();
        using var interrupts = terminal.CatchInterrupts(cancellation);
        using var progress = quiet.IsSet(arguments) ? null
            : json.IsSet(arguments) ? new ProgressLines(terminal.Error, terminal.ErrorIsScreen)
            : new ProgressLines(terminal.Out, terminal.OutIsScreen);
        options = options with { Progress = progress, CallProgress = progress };
        var result = cluster.Solve(arguments, terminal, loaded.Model, partition, options, cancellation.Token);
        return result with { Seconds = loaded.Seconds with { Solve = result.Seconds.Solve } };
    }

    private bool WriteFiles(ParseResult arguments, Terminal terminal, SolveResult result)
    {
        bool areWritten = true;
        foreach (var file in files)
        {
            try
            {
                if (file.Text(arguments) is { } path)
                    AtomicFile.Write(path, stream => file.Write(result, stream));
            }
            catch (ModelException error)
            {
                terminal.Report(error.Diagnostics);
                areWritten = false;
            }
        }

        return areWritten;
    }
}
