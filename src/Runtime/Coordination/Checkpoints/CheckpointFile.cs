using System.Security.Cryptography;
using System.Text;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>The stored form of a checkpoint: a signature, a version, the fields in order, and a SHA-256 of all that.</summary>
internal static class CheckpointFile
{
    public const int FormatVersion = 2;

    // Before it, the fresh start is the last field, and may be missing.
    private const int FirstVersionWithRegions = 2;

    private static ReadOnlySpan<byte> Signature => "AlcLang checkpoint\n"u8;

    public static void Write(string path, Checkpoint checkpoint, Action<int>? pause = null)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content, Encoding.UTF8);
        writer.Write(Signature);
        writer.Write(FormatVersion);
        writer.Write(checkpoint.Model);
        writer.WriteList([.. checkpoint.Fingerprint.Parts], part =>
        {
            writer.Write(part.Key);
            writer.Write(part.Value);
        });
        writer.Write((int)checkpoint.Method);
        writer.Write((int)checkpoint.Coordination);
        writer.WriteList(checkpoint.State?.History ?? [], iteration =>
            writer.WriteNumbers([iteration.Outer, iteration.Rounds, iteration.Objective, iteration.Inconsistency, iteration.Stationarity, iteration.MaxWeight]));
        writer.WriteList(checkpoint.State?.Method ?? [], part => writer.WriteNumbers(part));
        writer.WriteList(checkpoint.State?.Blocks ?? [], part => writer.WriteNumbers(part));
        writer.WriteList(checkpoint.Records, writer.WriteRecord);
        writer.WriteNumbers(checkpoint.State?.FreshStart ?? []);
        writer.WriteList(checkpoint.State?.Regions ?? [], writer.WriteCountedBytes);
        writer.WriteList(checkpoint.State?.Findings ?? [], writer.WriteCountedBytes);
        writer.Write(SHA256.HashData(content.GetBuffer().AsSpan(0, (int)content.Length)));
        AtomicFile.Write(path, content.WriteTo, pause);
    }

    /// <exception cref="ModelException">The file is missing, foreign, damaged or from a later release.</exception>
    public static Checkpoint Read(string path) => Read(InputFile.Read(path, int.MaxValue - 1024), path);

    public static Checkpoint Read(byte[] bytes, string path)
    {
        if (!bytes.AsSpan().StartsWith(Signature))
            throw new ModelException(Signature.StartsWith(bytes) ? CheckpointErrors.Damaged(path) : CheckpointErrors.Foreign(path));
        int end = bytes.Length - SHA256.HashSizeInBytes;
        if (end < Signature.Length + sizeof(int))
            throw new ModelException(CheckpointErrors.Damaged(path));

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, end - Signature.Length), Encoding.UTF8);
        int version = reader.ReadInt32();
        if (version > FormatVersion)
            throw new ModelException(CheckpointErrors.Newer(path, version));
        if (!SHA256.HashData(bytes.AsSpan(0, end)).AsSpan().SequenceEqual(bytes.AsSpan(end)))
            throw new ModelException(CheckpointErrors.Damaged(path));
        try
        {
            return ReadFields(reader, version);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new ModelException(CheckpointErrors.Damaged(path));
        }
    }

    private static Checkpoint ReadFields(BinaryReader reader, int version)
    {
        string model = reader.ReadString();
        var fingerprint = new Fingerprint(reader.ReadList(() => (reader.ReadString(), reader.ReadString())).ToDictionary());
        var (method, coordination) = ((SolveMethod)reader.ReadInt32(), (CoordinationKind)reader.ReadInt32());
        if (!Enum.IsDefined(method) || !Enum.IsDefined(coordination))
            throw new FormatException();
        var history = reader.ReadList(() => reader.ReadNumbers() is [var outer, var rounds, var objective, var inconsistency, var stationarity, var weight]
            ? new Iteration((int)outer, (int)rounds, objective, inconsistency, stationarity, weight)
            : throw new FormatException());
        var (outerLoop, blocks, records) = (reader.ReadList(reader.ReadNumbers), reader.ReadList(reader.ReadNumbers), reader.ReadList(reader.ReadRecord));
        bool hasRegions = version >= FirstVersionWithRegions;
        bool hasFreshStart = hasRegions || reader.BaseStream.Position < reader.BaseStream.Length;
        double[] freshStart = hasFreshStart ? reader.ReadNumbers() : [];
        var state = new SavedState(history, outerLoop, blocks, freshStart)
        {
            Regions = hasRegions ? reader.ReadList(reader.ReadCountedBytes) : [],
            Findings = hasRegions && reader.BaseStream.Position < reader.BaseStream.Length ? reader.ReadList(reader.ReadCountedBytes) : [],
        };
        if (state.Regions.Length > 0 && history.Length == 0)
            throw new FormatException();
        bool hasState = history.Length > 0 || freshStart.Length > 0 || outerLoop.Length > 0 || state.Findings.Length > 0;
        return new Checkpoint(model, fingerprint, method, coordination, hasState ? state : null, records);
    }
}
