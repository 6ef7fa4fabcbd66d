using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

/// <summary>A process that a test starts and ends, with all that it has printed.</summary>
internal sealed class Server : IDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    // Below the ports that the system hands out for outgoing connections, and apart from those of another test run.
    private static int lastPort = 20000 + (Environment.ProcessId % 100 * 100);

    private readonly Process process;
    private readonly StringBuilder printed = new();

    // Other tests block pool threads, and a client in this process must still answer within its time limits.
    static Server() => ThreadPool.SetMinThreads(32, 32);

    public Server(string program, params string[] arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        process.OutputDataReceived += Append;
        process.ErrorDataReceived += Append;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Address { get; private init; }

    public int Id => process.Id;

    public string Printed
    {
        get
        {
            lock (printed)
                return printed.ToString();
        }
    }

    /// <summary>Starts a worker on free ports. It may not be ready yet.</summary>
    public static Server Worker(params string[] options)
    {
        string address = FreeAddress();
        return new Server("dotnet", [Alcc.Assembly, "worker", "--listen", address, .. options]) { Address = address };
    }

    /// <summary>A loopback address whose port is free, and the next one too.</summary>
    public static string FreeAddress()
    {
        while (true)
        {
            int port = Interlocked.Add(ref lastPort, 2);
            if (IsFree(port) && IsFree(port + 1))
                return FormattableString.Invariant($"127.0.0.1:{port}");
        }
    }

    public static void Await(Func<bool> condition, Func<string> otherwise)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
            Assert.True(waited.Elapsed < Deadline, waited.Elapsed < Deadline ? "" : otherwise());
    }

    public void AwaitReady() => AwaitLine("ready");

    public void AwaitLine(string part)
    {
        Await(() => Printed.Contains(part) || process.HasExited, () => $"No line has '{part}':\n{Printed}");
        Assert.False(process.HasExited, Printed);
    }

    public int AwaitExit()
    {
        Assert.True(process.WaitForExit(Deadline), Printed);
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Terminate()
    {
        using var kill = Process.Start("sh", ["-c", "kill -s TERM \"$0\"", process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit(Deadline);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private void Append(object sender, DataReceivedEventArgs line)
    {
        lock (printed)
            printed.AppendLine(line.Data);
    }
}
