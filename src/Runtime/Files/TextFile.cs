using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Files;

/// <summary>How a text file was saved, so that it can be written back alike.</summary>
/// <param name="Encoding">Its encoding.</param>
/// <param name="HasMark">Whether it opens with a byte-order mark.</param>
/// <param name="LineEnd">Its first line end.</param>
internal sealed record TextFormat(Encoding Encoding, bool HasMark, string LineEnd)
{
    public byte[] Encode(string text) => Encoding.GetBytes((HasMark ? "\uFEFF" : "") + text.ReplaceLineEndings(LineEnd));
}

/// <summary>The one place where bytes become text. Its lines end in <c>\n</c>, whatever they ended in.</summary>
internal static class TextFile
{
    public const int MaxBytes = 32 << 20;

    private const char EndOfFileMark = '\u001A';

    public static SourceText Read(string path) => Read(path, out _);

    public static SourceText Read(string path, out TextFormat format) => Decode(path, InputFile.Read(path, MaxBytes), out format);

    public static SourceText Decode(string path, ReadOnlySpan<byte> bytes, out TextFormat format)
    {
        var encoding = EncodingOf(bytes);
        string text = encoding.GetString(bytes);
        if (text.Contains('\0'))
            throw new ModelException(FileErrors.NotText(path, IsWorkbook(bytes)));

        format = new TextFormat(encoding, text.StartsWith('\uFEFF'), FirstLineEnd(text));
        // A program that writes \r\n through a text stream on Windows leaves \r\r\n.
        text = text.TrimStart('\uFEFF').TrimEnd(EndOfFileMark).Replace("\r\r\n", "\n", StringComparison.Ordinal);
        return new SourceText(path, Accents.Compose(text.ReplaceLineEndings("\n")));
    }

    /// <summary>Whether it opens as a zip archive does, or as the older container of Office.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when bytes.Contains((byte)0) => UnmarkedUtf16(bytes),
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => Windows1252(),
    };

    // Digits and punctuation have a zero high byte, which gives the order away. What is not text keeps a NUL either way.
    private static Encoding UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        int even = 0, odd = 0;
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            even += bytes[i] == 0 ? 1 : 0;
            odd += bytes[i + 1] == 0 ? 1 : 0;
        }

        if (8 * Math.Abs(even - odd) <= bytes.Length)
            return Encoding.UTF8;
        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // A method of its own, so that the code pages are loaded only for a file that needs them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static string FirstLineEnd(string text)
    {
        int end = text.AsSpan().IndexOfAny('\r', '\n');
        if (end < 0 || text[end] == '\n')
            return "\n";
        return text.AsSpan(end).TrimStart('\r') is ['\n', ..] ? "\r\n" : "\r";
    }
}
