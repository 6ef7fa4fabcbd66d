using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>A process with its three streams piped to us, which outlives neither this object nor our own process.</summary>
internal sealed class WatchedProcess : IDisposable
{
    /// <summary>In milliseconds, how long a process that has been killed or has closed its output may take to go.</summary>
    public const int Grace = 1000;

    private readonly Process process;
    private readonly IProcessGuard? guard;
    private readonly Lock gate = new();
    private bool ended;

    /// <exception cref="Win32Exception">It cannot start.</exception>
    public WatchedProcess(Command command, string folder)
    {
        var start = command.StartInfo();
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;

        // Python holds back what it prints to a pipe, which looks like a hang.
        start.Environment.TryAdd("PYTHONUNBUFFERED", "1");

        // We read UTF-8. On Windows it would write a code page, and fail at a letter that is not in it.
        if (OperatingSystem.IsWindows())
            start.Environment.TryAdd("PYTHONIOENCODING", "utf-8");

        guard = OperatingSystem.IsWindows() ? new JobObject() : Watchdog.Start();
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            guard?.Dispose();
            throw;
        }

        guard?.Watch(process);
        (Input, Output, Errors) = (process.StandardInput.BaseStream, process.StandardOutput, process.StandardError);

        // What a dead tool left running would hold its output open, and its number may be given to another process.
        process.Exited += (_, _) => guard?.Dispose();
        process.EnableRaisingEvents = true;
    }

    public Stream Input { get; }

    public StreamReader Output { get; }

    public StreamReader Errors { get; }

    /// <summary>Moves data through a pipe on a thread of its own, and then closes it.</summary>
    public static Thread Pump<T>(T pipe, Action<T> move)
        where T : IDisposable
    {
        var thread = new Thread(() =>
        {
            try
            {
                using (pipe)
                    move(pipe);
            }
            catch (Exception exception) when (exception is IOException or InvalidOperationException)
            {
                // The tool ended in the middle of it.
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    public void EndInput()
    {
        try
        {
            Input.Dispose();
        }
        catch (IOException)
        {
            // On Windows the pipe has a buffer, which cannot be flushed to a tool that has ended.
        }
    }

    public int? ExitCodeWithin(int milliseconds)
    {
        lock (gate)
            return !ended && process.WaitForExit(milliseconds) ? process.ExitCode : null;
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (ended)
                return;
            ended = true;
            if (!process.HasExited)
                KillTree();
            guard?.Dispose();
            process.WaitForExit(Grace);
            EndInput();
            process.Dispose();
        }
    }

    /// <summary>This looks at every process of the machine, and so finds descendants that have left the guard.</summary>
    private void KillTree()
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception exception) when (exception is Win32Exception or AggregateException or ArgumentOutOfRangeException)
        {
            // Some descendant belongs to another user, or under Wine some process has no valid start time. The guard ends the rest.
        }
    }
}
