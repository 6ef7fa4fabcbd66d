using System.Runtime.InteropServices;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Protocol;

/// <summary>Values go as they lie in memory, which keeps every bit and is safe because both ends run the same build.</summary>
internal sealed class Wire : IWire, IDisposable
{
    private readonly MemoryStream stream;
    private readonly bool isReading;

    private Wire(MemoryStream stream, bool isReading) => (this.stream, this.isReading) = (stream, isReading);

    public static byte[] Write(Action<Wire> fields)
    {
        using var wire = new Wire(new MemoryStream(), isReading: false);
        fields(wire);
        return wire.stream.ToArray();
    }

    public static void Read(byte[] bytes, Action<Wire> fields)
    {
        using var wire = new Wire(new MemoryStream(bytes), isReading: true);
        fields(wire);
    }

    public void Slice<T>(Span<T> values)
        where T : unmanaged
    {
        if (isReading)
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
        else
            stream.Write(MemoryMarshal.AsBytes(values));
    }

    public T Value<T>(T value)
        where T : unmanaged
    {
        Slice(new Span<T>(ref value));
        return value;
    }

    public T[]? Array<T>(T[]? values)
        where T : unmanaged
    {
        int length = Value(values?.Length ?? -1);
        if (isReading)
            values = length < 0 ? null : new T[length];
        Slice<T>(values);
        return values;
    }

    public string? Text(string? text) => Array(text?.ToCharArray()) is { } characters ? new string(characters) : null;

    public void Dispose() => stream.Dispose();
}
