using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Coordination.Checkpoints;

namespace AlcLang.Cluster.Protocol;

/// <summary>What a worker's analyses have cost and yielded.</summary>
/// <param name="Records">The answers that the client does not have yet.</param>
/// <param name="Calls">The calls so far, for each subsystem that has made any.</param>
/// <param name="Activity">The calls under way, and the time that the others took.</param>
internal sealed record Ledger(AnalysisRecord[] Records, (int Subsystem, long Calls)[] Calls, CallActivity Activity)
{
    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteList(Records, record =>
        {
            writer.WriteRecord(record);
            writer.Write(record.Seconds);
            writer.Write(record.IsBreakdown);
        });
        writer.WriteList(Calls, entry =>
        {
            writer.Write(entry.Subsystem);
            writer.Write(entry.Calls);
        });
        writer.Write(Activity.UnderWay);
        writer.Write(Activity.Ended);
        writer.Write(Activity.Seconds);
        return bytes.ToArray();
    }

    public static Ledger Unpack(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new Ledger(
            reader.ReadList(() => reader.ReadRecord() with { Seconds = reader.ReadDouble(), IsBreakdown = reader.ReadBoolean() }),
            reader.ReadList(() => (reader.ReadInt32(), reader.ReadInt64())),
            new CallActivity(reader.ReadInt32(), reader.ReadInt64(), reader.ReadDouble()));
    }
}
