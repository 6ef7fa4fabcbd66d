using System.Security.Cryptography;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Studies;

/// <summary>
/// The finished solves of a study, as its checkpoint keeps them. A study that is resumed begins again, and finds here
/// what it would solve, so no study needs a stored form of its own.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly Dictionary<string, byte[]> entries = [];
    private readonly Lock gate = new();
    private readonly CheckpointWriter? writer;
    private readonly double tolerance;

    /// <exception cref="ModelException">The checkpoint does not fit, or cannot be written.</exception>
    public Journal(BoundModel model, CoordinationKind coordination, SolveOptions options, WarmStart? start)
    {
        (tolerance, Start) = (options.Tolerance, start);
        var subject = Checkpoint.Empty(model, options.Method, coordination);
        if (options.Resume is { } resumed)
            Load(resumed, CheckpointFile.Read(resumed).Adopt(resumed, subject, model.Analyses));
        if (options.Checkpoint is { } path)
            writer = new CheckpointWriter(path, subject with { State = State() }, model.Analyses, options.Warn);
    }

    /// <summary>The earlier result that the study began from, before it was resumed too.</summary>
    public WarmStart? Start { get; private set; }

    public Finding? Find(BoundModel model, SolveOrder order)
    {
        string key = KeyOf(model, order);
        byte[]? entry;
        lock (gate)
            entry = entries.GetValueOrDefault(key);
        return entry is not null && Read(entry).Finding is var finding && Fits(finding, model) ? finding with { Order = order } : null;
    }

    public void Add(BoundModel model, Finding finding)
    {
        if (writer is null || finding.IsCutShort || finding.IsBreakdown)
            return;
        string key = KeyOf(model, finding.Order);
        lock (gate)
        {
            entries[key] = Bytes(entry => Write(entry, key, finding));
            writer.Offer(State);
        }
    }

    public void Finish() => writer?.Finish(State());

    public void Dispose() => writer?.Dispose();

    // Studies index these by the model's own numbers. One that does not fit is solved again.
    private static bool Fits(Finding finding, BoundModel model) =>
        finding.Design.Values.Length == model.Variables.Count && finding.Expressions.Length == model.Expressions.Count;

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    private static void Write(BinaryWriter writer, string key, Finding finding)
    {
        writer.Write(key);
        writer.Write((int)finding.Status);
        writer.Write(finding.Message);
        writer.Write(finding.Objective);
        writer.Write(finding.Margin);
        writer.Write(finding.Violation);
        Write(writer, finding.Design);
        writer.WriteNumbers(finding.Expressions);
        writer.Write(finding.Counts.OuterIterations);
        writer.Write(finding.Counts.Rounds);
        writer.Write(finding.Counts.SubproblemSolves);
        writer.Write(finding.Counts.Evaluations);
    }

    private static void Write(BinaryWriter writer, WarmStart? start)
    {
        writer.WriteNumbers(start?.Values);
        writer.WriteNumbers(start?.Multipliers);
        writer.WriteNumbers(start?.LinkPrices);
    }

    private static (string Key, Finding Finding) Read(byte[] entry)
    {
        using var reader = new BinaryReader(new MemoryStream(entry));
        return (reader.ReadString(), new Finding(
            (SolveStatus)reader.ReadInt32() is var status && Enum.IsDefined(status) ? status : throw new FormatException(),
            Message: reader.ReadString(),
            Objective: reader.ReadDouble(),
            Margin: reader.ReadDouble(),
            Violation: reader.ReadDouble(),
            new WarmStart(reader.ReadNumbers(), reader.ReadNumbers(), reader.ReadNumbers()),
            Expressions: reader.ReadNumbers(),
            new SolveCounts(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadInt64(), ExternCalls: 0)));
    }

    private void Load(string path, SavedState? saved)
    {
        if (saved is { History: [], Method: [var values, var multipliers, var prices] })
            Start = new WarmStart(values, multipliers, prices);
        try
        {
            foreach (byte[] entry in saved?.Findings ?? [])
                entries[Read(entry).Key] = entry;
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new ModelException(CheckpointErrors.Damaged(path));
        }
    }

    private SavedState State() =>
        new([], Start is null ? [] : [Start.Values, Start.Multipliers, Start.LinkPrices], [], []) { Findings = [.. entries.Values] };

    /// <summary>The checkpoint vouches for the model's text, its tables and the method. This covers the rest.</summary>
    private string KeyOf(BoundModel model, SolveOrder order) => Convert.ToBase64String(SHA256.HashData(Bytes(key =>
    {
        key.Write(tolerance);
        foreach (var (name, values) in model.Overrides.OrderBy(param => param.Key, StringComparer.Ordinal))
        {
            key.Write(name);
            key.WriteNumbers(values);
        }

        key.WriteNumbers(order.Variation.Starts);
        key.WriteList(order.Variation.Ranges, range => key.WriteNumbers([range.Variable, range.Lower, range.Upper]));
        Write(key, order.Start);
    })));
}
