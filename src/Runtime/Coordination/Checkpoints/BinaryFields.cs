using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>Counted lists in binary form, little-endian, with numbers kept to the bit.</summary>
internal static class BinaryFields
{
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    public static void WriteNumbers(this BinaryWriter writer, ReadOnlySpan<double> numbers)
    {
        writer.Write(numbers.Length);
        foreach (double number in numbers)
            writer.Write(number);
    }

    public static void WriteCountedBytes(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    public static void WriteRecord(this BinaryWriter writer, AnalysisRecord record)
    {
        writer.Write(record.Analysis);
        writer.WriteNumbers(record.Inputs);
        writer.WriteNumbers(record.Reply.Outputs);
        writer.WriteNumbers(record.Reply.Partials);
        writer.WriteList(record.Reply.Error is { } error ? [error] : Array.Empty<string>(), writer.Write);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        // A count is believed only as far as there are bytes left.
        int count = reader.ReadInt32();
        if (count < 0 || count > reader.BaseStream.Length - reader.BaseStream.Position)
            throw new EndOfStreamException();
        var items = new T[count];
        for (int index = 0; index < count; index++)
            items[index] = read();
        return items;
    }

    public static double[] ReadNumbers(this BinaryReader reader) => reader.ReadList(reader.ReadDouble);

    public static byte[] ReadCountedBytes(this BinaryReader reader) => reader.ReadList(reader.ReadByte);

    public static AnalysisRecord ReadRecord(this BinaryReader reader) => new(
        reader.ReadString(),
        reader.ReadNumbers(),
        new AnalysisReply(reader.ReadNumbers(), reader.ReadNumbers() is { Length: > 0 } partials ? partials : null, reader.ReadList(reader.ReadString).FirstOrDefault()));
}
