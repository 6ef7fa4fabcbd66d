using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Coordination.Checkpoints;

namespace AlcLang.Cluster.Protocol;

/// <summary>What a worker's analyses have cost and yielded.</summary>
/// <param name="Records">The answers that the client does not have yet.</param>
/// <param name="Calls">The calls so far, for each subsystem that has made any.</param>
/// <param name="Noise">The worst noise found.</param>
internal sealed record Ledger(AnalysisRecord[] Records, (int Subsystem, long Calls)[] Calls, OutputNoise? Noise)
{
    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteList(Records, writer.WriteRecord);
        writer.WriteList(Calls, entry =>
        {
            writer.Write(entry.Subsystem);
            writer.Write(entry.Calls);
        });
        writer.WriteList<OutputNoise>(Noise is null ? [] : [Noise], noise =>
        {
            writer.Write(noise.Analysis);
            writer.Write(noise.Output);
            writer.Write(noise.Deviation);
            writer.Write(noise.GradientError);
        });
        return bytes.ToArray();
    }

    public static Ledger Unpack(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new Ledger(
            reader.ReadList(reader.ReadRecord),
            reader.ReadList(() => (reader.ReadInt32(), reader.ReadInt64())),
            reader.ReadList(() => new OutputNoise(reader.ReadString(), reader.ReadString(), reader.ReadDouble(), reader.ReadDouble())).FirstOrDefault());
    }
}
