using System.Collections.Concurrent;
using System.ComponentModel;
using System.Text;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>One running tool: lines in, answers out, and all else that it prints as its log.</summary>
internal sealed class ChildProcess : IDisposable
{
    // Whatever a tool prints, what we keep of it is bounded.
    private const int LongestLine = 1 << 24;

    private readonly WatchedProcess process;
    private readonly BlockingCollection<string> answers = new(boundedCapacity: 4);
    private readonly ToolLog log = new();
    private readonly Thread[] readers;
    private bool asked;

    /// <exception cref="Win32Exception">It cannot start.</exception>
    public ChildProcess(Command command, string folder)
    {
        process = new WatchedProcess(command, folder);
        readers = [WatchedProcess.Pump(process.Output, ReadLines), WatchedProcess.Pump(process.Errors, log.AddAll)];
    }

    /// <summary>An answer that followed the last one, if there is one.</summary>
    public string? TakeUnaskedAnswer() => asked && answers.TryTake(out string? line) ? line : null;

    /// <summary>Sends a line and returns the next answer, or null if the output ends first.</summary>
    public string? Exchange(string request, CancellationToken cancellation)
    {
        asked = true;
        try
        {
            var writing = process.Input.WriteAsync(Encoding.UTF8.GetBytes(request + "\n"), cancellation);
            writing.AsTask().WaitAsync(cancellation).GetAwaiter().GetResult();
            process.Input.Flush();
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // It no longer reads; what it printed last, or that it printed nothing, says why.
        }

        return answers.TryTake(out string? line, Timeout.Infinite, cancellation) ? line : null;
    }

    public void EndInput() => process.EndInput();

    public int? ExitCodeWithin(int milliseconds) => process.ExitCodeWithin(milliseconds);

    public string EndAndReadLog()
    {
        Dispose();
        Array.ForEach(readers, reader => reader.Join(WatchedProcess.Grace));
        return log.ToString();
    }

    public void Dispose()
    {
        process.Dispose();
        answers.CompleteAdding();
    }

    private void ReadLines(StreamReader reader)
    {
        var line = new StringBuilder();
        for (int character = 0; character >= 0;)
        {
            character = reader.Read();
            if (character is not ('\n' or -1) && line.Append((char)character).Length < LongestLine)
                continue;
            string text = line.ToString();
            if (ReplyReader.AnswerIn(text) is { } answer)
                answers.Add(answer);
            else
                log.Add(text + "\n");
            line.Clear();
        }

        answers.CompleteAdding();
    }
}
