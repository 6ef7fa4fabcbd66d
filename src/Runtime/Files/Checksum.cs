namespace AlcLang.Runtime.Files;

/// <summary>FNV-1a. It only has to notice accidents, and loading a cryptographic library would slow every start.</summary>
internal static class Checksum
{
    public static ulong Of(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 14695981039346656037;
        foreach (byte next in bytes)
            hash = (hash ^ next) * 1099511628211;
        return hash;
    }
}
