using System.Diagnostics;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

/// <summary>One <c>extern</c>: the calls of its tool, of which none is made twice.</summary>
internal sealed class Analysis(AnalysisSet set, AnalysisDeclaration declaration, AnalysisErrors errors)
{
    private readonly int outputs = declaration.Outputs.Length;
    private readonly Patience patience = new();
    private ToolLedger ledger = new();
    private bool ownsLedger = true;
    private volatile AnalysisException? breakdown;

    public AnalysisDeclaration Declaration => declaration;

    public AnalysisErrors Errors => errors;

    /// <summary>The settings, with the folder of its own file.</summary>
    public AnalysisSettings Settings =>
        declaration.Folder == "" ? set.Settings : set.Settings with { Folder = Path.Combine(set.Settings.Folder, declaration.Folder) };

    public bool IsAllowed => set.Settings.Allowed || set.Settings.Delegates.ContainsKey(declaration.Name);

    public IEnumerable<AnalysisRecord> Records => ledger.Replies
        .Where(entry => entry.Value.IsCompletedSuccessfully)
        .Select(entry => new AnalysisRecord(declaration.Name, entry.Key, entry.Value.Result));

    public CallMeter Meter => set.Meter;

    /// <summary>The outputs of a call of whose inputs nothing is known.</summary>
    public AnalysisKernel[] Outputs => field ??= new CallSite(this, Array.ConvertAll(declaration.Inputs, _ => InputRange.Unknown)).Outputs;

    /// <summary>The answer at these inputs: remembered, awaited from the thread that asked first, or paid for now.</summary>
    public AnalysisReply Call(ReadOnlySpan<double> inputs, int subsystem)
    {
        double[] key = inputs.ToArray();
        if (!Array.TrueForAll(key, double.IsFinite))
            return AnalysisReply.Failed(outputs, "an input is not a finite number");

        var pending = new TaskCompletionSource<AnalysisReply>();
        var known = ledger.Replies.GetOrAdd(key, pending.Task);
        if (known != pending.Task)
            return known.GetAwaiter().GetResult();

        AnalysisRecord record;
        try
        {
            record = Pay(key, subsystem);
        }
        catch (Exception exception)
        {
            ledger.Replies.TryRemove(key, out _);
            pending.SetException(exception);
            throw;
        }

        pending.SetResult(record.Reply);
        set.Announce(record);
        return record.Reply;
    }

    public bool Preload(AnalysisRecord record)
    {
        int partials = declaration.Inputs.Length * outputs;
        bool fits = record.Inputs.Length == declaration.Inputs.Length
            && record.Reply.Outputs.Length == outputs
            && (record.Reply.Partials?.Length ?? partials) == partials;
        if (fits && !record.IsBreakdown)
            ledger.Replies.TryAdd(record.Inputs, Task.FromResult(record.Reply));
        if (fits && !record.Reply.HasFailed)
            patience.Answered();
        return fits;
    }

    /// <summary>The least change of an input near this value that the tool gets to see; 0 if it sees every digit.</summary>
    public double QuantumOf(int input, double value) =>
        declaration.Kind == AnalysisKind.Batch && Tool() is BatchTool batch ? batch.QuantumOf(input, value) : 0;

    /// <summary>Uses the tool and the answers of the same extern in another binding, unless params have changed its form.</summary>
    public void Join(Analysis other)
    {
        if (!declaration.HasFormOf(other.Declaration))
            return;
        (ledger, ownsLedger) = (other.ledger, false);
        if (ledger.HasAnswered)
            patience.Answered();
    }

    public void Stop()
    {
        if (ownsLedger)
            ledger.StopTool();
        breakdown = null;
    }

    private AnalysisRecord Pay(double[] inputs, int subsystem)
    {
        set.Cancellation.ThrowIfCancellationRequested();
        if (breakdown is { } earlier)
            throw earlier;
        try
        {
            var (started, cancellation) = (Tool(), set.Cancellation);
            return set.Meter.Run(subsystem, () => Timed(started, inputs, cancellation), cancellation);
        }
        catch (AnalysisException exception)
        {
            breakdown ??= exception;

            // The tool was at fault and not these designs, so a checkpoint must not keep them as failures.
            foreach (double[] failed in patience.Streak)
                ledger.Replies.TryRemove(failed, out _);
            throw;
        }
    }

    private AnalysisRecord Timed(ITool started, double[] inputs, CancellationToken cancellation)
    {
        // A tool that hung once must not be waited for again by each call in turn.
        if (breakdown is { } since)
            throw since;
        long began = Stopwatch.GetTimestamp();
        try
        {
            var reply = started.Call(inputs, cancellation);
            patience.Answered();
            return Record(reply);
        }
        catch (AnalysisException exception)
        {
            var failure = Record(AnalysisReply.Failed(outputs, exception.Mishap?.Reason ?? exception.Diagnostic.Message));
            if (exception.Mishap is { } mishap && patience.Bears(mishap, inputs, set.Meter.Jobs))
                return failure;
            set.Announce(failure with { IsBreakdown = true });
            throw;
        }

        AnalysisRecord Record(AnalysisReply reply) =>
            new(declaration.Name, inputs, reply) { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
    }

    private ITool Tool() => IsAllowed ? ledger.Tool(StartTool) : throw new ModelException(errors.NotAllowed(set.Settings.HowToAllow));

    private ITool StartTool()
    {
        var settings = Settings;
        if (settings.Delegates.TryGetValue(declaration.Name, out var code))
            return MethodTool.ForDelegate(code, declaration, settings, errors);
        settings.Vet?.Invoke(declaration);
        return declaration.Kind switch
        {
            AnalysisKind.Process => new ProcessTool(Command.Find(declaration.Arguments, settings.FullFolder, errors), declaration, settings, errors),
            AnalysisKind.Python => new ProcessTool(PythonShim.For(declaration, settings.FullFolder, errors), declaration, settings, errors),
            AnalysisKind.Batch => new BatchTool(declaration, settings, errors),
            _ => MethodTool.FromAssembly(declaration, settings, errors),
        };
    }
}
