namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Bytes that are being written or being read, so that one list of fields serves both directions.</summary>
internal interface IWire
{
    /// <summary>Carries values whose number both ends know.</summary>
    void Slice<T>(Span<T> values)
        where T : unmanaged;

    /// <summary>Writes a value and returns it, or returns the one that is read.</summary>
    T Value<T>(T value)
        where T : unmanaged;

    /// <summary>The same for an array or null. One that is read is always new.</summary>
    T[]? Array<T>(T[]? values)
        where T : unmanaged;

    string? Text(string? text);
}
