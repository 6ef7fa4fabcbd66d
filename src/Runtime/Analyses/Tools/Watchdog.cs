using System.Diagnostics;
using System.Globalization;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>
/// The guard on Unix, which kills a tool's process group. It is a shell that waits on a pipe which only we
/// hold, and which the kernel closes even after SIGKILL. Its script is fixed; all that it is told is a number.
/// </summary>
internal sealed class Watchdog : IProcessGuard
{
    private const string Shell = "/bin/sh";
    private const string Script = "trap '' HUP INT QUIT TERM; read tool || exit; read end; kill -s KILL -- \"-$tool\" || kill -s KILL \"$tool\"";

    private readonly Process shell;
    private int released;

    private Watchdog()
    {
        var start = InOwnSession(Shell, ["-c", Script]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        shell = Process.Start(start)!;
    }

    /// <summary>Null where there is no POSIX shell.</summary>
    public static Watchdog? Start() => File.Exists(Shell) ? new Watchdog() : null;

    /// <summary>
    /// Starts a program as the leader of a process group, where <c>setsid</c> exists. Its own children can then be
    /// killed with it, and Ctrl-C, or a signal to our group, reaches neither it nor its watchdog.
    /// </summary>
    public static ProcessStartInfo InOwnSession(string program, string[] arguments) =>
        OperatingSystem.IsLinux() && Programs.OnPath("setsid") is { } setsid ? new(setsid, [program, .. arguments]) : new(program, arguments);

    public void Watch(Process tool) => shell.StandardInput.Write(tool.Id.ToString(CultureInfo.InvariantCulture) + "\n");

    /// <summary>Kills now.</summary>
    public void Dispose()
    {
        lock (shell)
        {
            if (released++ > 0)
                return;
            shell.StandardInput.BaseStream.Dispose();
            shell.WaitForExit(1000);
            shell.StandardOutput.Dispose();
            shell.StandardError.Dispose();
            shell.Dispose();
        }
    }
}
