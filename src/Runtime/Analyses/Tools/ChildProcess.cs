using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>One running tool: lines in, lines out, and the end of its standard error.</summary>
internal sealed class ChildProcess : IDisposable
{
    // Whatever a tool prints, what we keep of it is bounded.
    private const int LongestLine = 1 << 24;
    private const int KeptErrorCharacters = 2000;

    private readonly Process process;
    private readonly Watchdog? watchdog;
    private readonly Stream input;
    private readonly BlockingCollection<string> lines = new(boundedCapacity: 4);
    private readonly StringBuilder errors = new();
    private readonly Thread errorReader;
    private readonly Lock gate = new();
    private bool asked;
    private bool ended;

    /// <exception cref="Win32Exception">It cannot start.</exception>
    public ChildProcess(string program, string[] arguments, string folder)
    {
        var start = Watchdog.InOwnSession(program, arguments);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;

        // Python holds back what it prints to a pipe, which looks like a hang.
        start.Environment.TryAdd("PYTHONUNBUFFERED", "1");

        watchdog = Watchdog.Start();
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            watchdog?.Dispose();
            throw;
        }

        watchdog?.Watch(process);

        // What a dead tool left running would hold its output open, and its number may be given to another process.
        process.Exited += (_, _) => watchdog?.Dispose();
        process.EnableRaisingEvents = true;
        input = process.StandardInput.BaseStream;
        Drain(process.StandardOutput, ReadLines);
        errorReader = Drain(process.StandardError, ReadErrors);
    }

    /// <summary>A line that followed the last answer, if there is one.</summary>
    public string? TakeUnaskedLine() => asked && lines.TryTake(out string? line) ? line : null;

    /// <summary>Sends a line and returns the next that is not blank, or null if the output ends first.</summary>
    public string? Exchange(string request, CancellationToken cancellation)
    {
        asked = true;
        try
        {
            input.WriteAsync(Encoding.UTF8.GetBytes(request + "\n"), cancellation).AsTask().WaitAsync(cancellation).GetAwaiter().GetResult();
            input.Flush();
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // It no longer reads; what it printed last, or that it printed nothing, says why.
        }

        return lines.TryTake(out string? line, Timeout.Infinite, cancellation) ? line : null;
    }

    public void EndInput() => input.Dispose();

    public int? ExitCodeWithin(int milliseconds)
    {
        lock (gate)
            return !ended && process.WaitForExit(milliseconds) ? process.ExitCode : null;
    }

    public string EndAndReadErrors()
    {
        Dispose();
        errorReader.Join(1000);
        lock (errors)
            return errors.ToString();
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (ended)
                return;
            ended = true;
            try
            {
                process.Kill(entireProcessTree: true);
            }
            catch (Exception exception) when (exception is Win32Exception or AggregateException)
            {
                // Some descendant belongs to another user; the rest are dead.
            }

            watchdog?.Dispose();
            process.WaitForExit(1000);
            lines.CompleteAdding();
            EndInput();
            process.Dispose();
        }
    }

    private static Thread Drain(StreamReader reader, Action<StreamReader> read)
    {
        var thread = new Thread(() =>
        {
            try
            {
                using (reader)
                    read(reader);
            }
            catch (Exception exception) when (exception is IOException or InvalidOperationException)
            {
                // The tool was ended while it was still printing.
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    private void ReadLines(StreamReader reader)
    {
        var line = new StringBuilder();
        for (int character = 0; character >= 0;)
        {
            character = reader.Read();
            if (character is not ('\n' or -1) && line.Append((char)character).Length < LongestLine)
                continue;
            if (line.ToString().Trim() is { Length: > 0 } text)
                lines.Add(text);
            line.Clear();
        }

        lines.CompleteAdding();
    }

    private void ReadErrors(StreamReader reader)
    {
        char[] buffer = new char[4096];
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            lock (errors)
                errors.Append(buffer, 0, count).Remove(0, Math.Max(0, errors.Length - KeptErrorCharacters));
        }
    }
}
