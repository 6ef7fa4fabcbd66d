using System.Collections.Concurrent;
using System.Diagnostics;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

/// <summary>One <c>extern</c>: its tool, and every answer that it has given, so that no call is made twice.</summary>
internal sealed class Analysis(AnalysisSet set, AnalysisDeclaration declaration, AnalysisErrors errors)
{
    private readonly ConcurrentDictionary<double[], Task<AnalysisReply>> replies = new(new SameInputs());
    private readonly int outputs = declaration.Outputs.Length;
    private readonly Lock gate = new();
    private readonly Patience patience = new();
    private ITool? tool;
    private volatile AnalysisException? breakdown;

    public AnalysisDeclaration Declaration => declaration;

    public AnalysisErrors Errors => errors;

    /// <summary>The settings, with the folder of its own file.</summary>
    public AnalysisSettings Settings =>
        declaration.Folder == "" ? set.Settings : set.Settings with { Folder = Path.Combine(set.Settings.Folder, declaration.Folder) };

    public bool IsAllowed => set.Settings.Allowed || set.Settings.Delegates.ContainsKey(declaration.Name);

    public IEnumerable<AnalysisRecord> Records => replies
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
        var known = replies.GetOrAdd(key, pending.Task);
        if (known != pending.Task)
            return known.GetAwaiter().GetResult();

        AnalysisRecord record;
        try
        {
            record = Pay(key, subsystem);
        }
        catch (Exception exception)
        {
            replies.TryRemove(key, out _);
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
            replies.TryAdd(record.Inputs, Task.FromResult(record.Reply));
        if (fits && !record.Reply.HasFailed)
            patience.Answered();
        return fits;
    }

    /// <summary>The least change of an input near this value that the tool gets to see; 0 if it sees every digit.</summary>
    public double QuantumOf(int input, double value) =>
        declaration.Kind == AnalysisKind.Batch && Tool() is BatchTool batch ? batch.QuantumOf(input, value) : 0;

    public void Stop()
    {
        lock (gate)
        {
            tool?.Stop();
            tool = null;
            breakdown = null;
        }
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
                replies.TryRemove(failed, out _);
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

    private ITool Tool()
    {
        if (!IsAllowed)
            throw new ModelException(errors.NotAllowed(set.Settings.HowToAllow));
        var settings = Settings;
        lock (gate)
        {
            if (settings.Delegates.TryGetValue(declaration.Name, out var code))
                return tool ??= MethodTool.ForDelegate(code, declaration, settings, errors);
            if (tool is null)
                settings.Vet?.Invoke(declaration);
            return tool ??= declaration.Kind switch
            {
                AnalysisKind.Process => new ProcessTool(Command.Find(declaration.Arguments, settings.FullFolder, errors), declaration, settings, errors),
                AnalysisKind.Python => new ProcessTool(PythonShim.For(declaration, settings.FullFolder, errors), declaration, settings, errors),
                AnalysisKind.Batch => new BatchTool(declaration, settings, errors),
                _ => MethodTool.FromAssembly(declaration, settings, errors),
            };
        }
    }

    private sealed class SameInputs : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] inputs)
        {
            var hash = default(HashCode);
            foreach (double input in inputs)
                hash.Add(input);
            return hash.ToHashCode();
        }
    }
}
