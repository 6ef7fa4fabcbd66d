using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace AlcLang.Cli;

/// <summary>
/// A Windows console as a stream of UTF-8. Its code page and mode belong to the shell, and would stay changed if we were
/// killed. So text goes as UTF-16, which needs no code page, and escape sequences are switched on only for each write.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsConsole(nint handle) : Stream
{
    private const int StandardOutput = -11;
    private const int StandardError = -12;

    // ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING.
    private const uint EscapeSequences = 0x1 | 0x4;

    // Output and errors go to one screen, which has one mode.
    private static readonly Lock Screen = new();

    // It keeps the start of a letter that two writes share.
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static (Stream Stream, bool IsScreen) Output() => Open(StandardOutput) ?? (Console.OpenStandardOutput(), false);

    public static (Stream Stream, bool IsScreen) Error() => Open(StandardError) ?? (Console.OpenStandardError(), false);

    public override void Write(byte[] buffer, int offset, int count)
    {
        lock (Screen)
        {
            char[] text = new char[Encoding.UTF8.GetMaxCharCount(count)];
            int length = decoder.GetChars(buffer, offset, count, text, 0);
            if (length == 0 || !GetConsoleMode(handle, out uint mode))
                return;
            SetConsoleMode(handle, mode | EscapeSequences);
            WriteAll(text.AsSpan(0, length));
            SetConsoleMode(handle, mode);
        }
    }

    public override void Flush()
    {
        // Nothing is held back.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Null for a file or a pipe. A legacy console refuses escape sequences, and so is no screen.</summary>
    private static (Stream, bool)? Open(int standard)
    {
        nint handle = GetStdHandle(standard);
        if (!GetConsoleMode(handle, out uint mode))
            return null;
        bool isScreen = SetConsoleMode(handle, mode | EscapeSequences);
        SetConsoleMode(handle, mode);
        return (new WindowsConsole(handle), isScreen);
    }

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int standard);

    [DllImport("kernel32.dll")]
    private static extern bool GetConsoleMode(nint console, out uint mode);

    [DllImport("kernel32.dll")]
    private static extern bool SetConsoleMode(nint console, uint mode);

    [DllImport("kernel32.dll", CharSet = CharSet.Unicode)]
    private static extern bool WriteConsoleW(nint console, in char text, int length, out int written, nint reserved);

    private void WriteAll(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && WriteConsoleW(handle, in text[0], text.Length, out int written, reserved: 0) && written > 0)
            text = text[written..];
    }
}
