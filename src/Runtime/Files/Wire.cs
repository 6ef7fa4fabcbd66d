using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Files;

/// <summary>
/// Bytes that are being written or being read, so that one list of fields serves both. Values go as they lie in memory,
/// which keeps every bit. A struct's layout holds only within one build, so what is stored carries plain numbers alone.
/// </summary>
internal sealed class Wire : IDisposable
{
    private readonly MemoryStream stream;

    private Wire(MemoryStream stream, bool isReading) => (this.stream, IsReading) = (stream, isReading);

    public bool IsReading { get; }

    public static byte[] Write(Action<Wire> fields)
    {
        using var wire = new Wire(new MemoryStream(), isReading: false);
        fields(wire);
        return wire.stream.ToArray();
    }

    /// <exception cref="EndOfStreamException">The bytes are too few for the fields.</exception>
    /// <exception cref="InvalidDataException">They are too many.</exception>
    public static void Read(byte[] bytes, Action<Wire> fields)
    {
        using var wire = new Wire(new MemoryStream(bytes), isReading: true);
        fields(wire);
        if (wire.stream.Position < bytes.Length)
            throw new InvalidDataException("Bytes are left over after the last field.");
    }

    /// <summary>Carries values whose number both ends know.</summary>
    public void Slice<T>(Span<T> values)
        where T : unmanaged
    {
        if (IsReading)
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
        else
            stream.Write(MemoryMarshal.AsBytes(values));
    }

    /// <summary>Writes a value and returns it, or returns the one that is read.</summary>
    public T Value<T>(T value)
        where T : unmanaged
    {
        Slice(new Span<T>(ref value));
        return value;
    }

    /// <summary>The same for the length of a list, which is believed only as far as there are bytes left.</summary>
    public int Count(int count)
    {
        count = Value(count);
        return IsReading && count > stream.Length - stream.Position ? throw new EndOfStreamException() : count;
    }

    /// <summary>The same for an array or null. One that is read is always new.</summary>
    public T[]? Array<T>(T[]? values)
        where T : unmanaged
    {
        int length = Count(values?.Length ?? -1);
        if (IsReading)
            values = length < 0 ? null : new T[length];
        Slice<T>(values);
        return values;
    }

    /// <summary>The same for null or an array whose length both ends know.</summary>
    /// <exception cref="InvalidDataException">The one that is read has another length.</exception>
    public T[]? Array<T>(T[]? values, int length)
        where T : unmanaged
    {
        values = Array(values);
        return values is null || values.Length == length ? values : throw new InvalidDataException("An array has the wrong length.");
    }

    public string? Text(string? text) => Array(text?.ToCharArray()) is { } characters ? new string(characters) : null;

    public void Dispose() => stream.Dispose();
}
