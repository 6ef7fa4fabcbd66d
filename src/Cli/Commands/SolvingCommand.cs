using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Cli.Printing;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Results.Files;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cli.Commands;

/// <summary>What <c>solve</c> and <c>sweep</c> share: their options, their guards, progress, Ctrl-C and the files written.</summary>
internal abstract class SolvingCommand<TResult> : ToolCommand
{
    private readonly ModelOptions model;
    private readonly SolveOption[] settings = SolveOption.All();
    private readonly TextOption start = new("--start", "RESULT.json", "Start from an earlier result of --json.");
    private readonly AnalysisOptions analyses;
    private readonly ClusterOptions cluster;
    private readonly Flag json = new("--json", "Print the result as one JSON document; progress goes to standard error.");
    private readonly ResultFileOption<TResult>[] files;
    private readonly Flag sensitivities = new("--sensitivities", "Also say how the optimum moves with each param.");
    private readonly Flag all = new("--all", "Print every value, however long the result.");
    private readonly Flag quiet = new("--quiet", "Print no progress.");

    protected SolvingCommand(string name, string description, Option[] own, ResultFileOption<TResult>[] files)
        : base(name, description)
    {
        this.files = files;
        model = new ModelOptions(this);
        foreach (var option in (Option[])[.. own, json, .. files, sensitivities, all, quiet, .. settings, start])
            Add(option);
        analyses = new AnalysisOptions(this);
        cluster = new ClusterOptions(this);
    }

    protected delegate TResult Work(LoadedModel loaded, Partition partition, SolveOptions options, HostFactory? hosts, CancellationToken cancellation);

    public sealed override int Run(ParseResult arguments, Terminal terminal)
    {
        var request = model.Read(arguments);
        var options = ReadOptions(arguments) with { Coordination = request.Coordination };
        var work = Prepare(arguments);
        using var loaded = LoadedModel.Load(request, terminal, analyses.Read(arguments));
        GuardFiles(arguments, loaded, options);
        if (start.Text(arguments) is { } path)
            options = options with { Start = ResultJson.Read(path) };

        var result = Solve(arguments, terminal, loaded, options, work);
        if (json.IsSet(arguments))
            WriteJson(result, terminal.Output);
        else
            WriteText(result, terminal, loaded, all.IsSet(arguments));

        // The result is out before any file is tried, so that a full disk does not lose it.
        terminal.Out.Flush();
        if (!WriteFiles(arguments, terminal, result))
            return ExitCode.WrongModel;
        return HasSucceeded(result) ? ExitCode.Done : ExitCode.NoOptimum;
    }

    /// <summary>Reads the command's own options, before any model is loaded.</summary>
    protected abstract Work Prepare(ParseResult arguments);

    protected abstract void WriteJson(TResult result, Stream stream);

    protected abstract void WriteText(TResult result, Terminal terminal, LoadedModel loaded, bool showsAll);

    protected abstract bool HasSucceeded(TResult result);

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
        bool isOneFile = options is { Checkpoint: { } written, Resume: { } resumed } && RealPath.AreSame(written, resumed);
        guard.Reads(isOneFile ? null : options.Resume, "the checkpoint to resume");
        guard.Writes(options.Checkpoint, "--checkpoint");
        foreach (var file in files)
            guard.Writes(file.Text(arguments), file.Name);
    }

    private TResult Solve(ParseResult arguments, Terminal terminal, LoadedModel loaded, SolveOptions options, Work work)
    {
        loaded.Model.Analyses.RequireAllowed();
        var partition = loaded.Partition();
        using var cancellation = new CancellationTokenSource();
        using var interrupts = terminal.CatchInterrupts(cancellation);
        using var progress = quiet.IsSet(arguments) ? null
            : json.IsSet(arguments) ? new ProgressLines(terminal.Error, terminal.ErrorIsScreen)
            : new ProgressLines(terminal.Out, terminal.OutIsScreen);
        options = options with { Progress = progress, CallProgress = progress, StudyProgress = progress, Warn = Warn };
        return cluster.Host(arguments, terminal, options, hosts => work(loaded, partition, options, hosts, cancellation.Token), cancellation.Token);

        void Warn(Diagnostic warning)
        {
            if (progress is null)
                terminal.Report([warning]);
            else
                progress.MakeWayFor(() => terminal.Report([warning]));
        }
    }

    private bool WriteFiles(ParseResult arguments, Terminal terminal, TResult result)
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
