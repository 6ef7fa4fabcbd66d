using System.ComponentModel;
using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Runs a program to its end in the folder of a call, where what it prints becomes two files.</summary>
internal static class ProgramRun
{
    public const string OutputFile = "stdout";
    public const string ErrorFile = "stderr";

    // In milliseconds, how often a wait looks for a cancellation.
    private const int Glance = 50;

    // More than a message quotes of either file.
    private const int TailBytes = 1000;

    /// <summary>Returns its exit code. Whatever it started ends with it.</summary>
    /// <exception cref="Win32Exception">It cannot start.</exception>
    public static int Run(Command command, string? inputFile, RunFolder folder, CancellationToken cancellation)
    {
        // Read first, since the input may be the output of the run before.
        byte[] input = inputFile is null ? [] : File.ReadAllBytes(folder.PathOf(inputFile));
        using var output = Create(folder, OutputFile);
        using var errors = Create(folder, ErrorFile);
        using var process = new WatchedProcess(command, folder.Root);
        Thread[] pumps =
        [
            WatchedProcess.Pump(process.Input, pipe => pipe.Write(input)),
            WatchedProcess.Pump(process.Output, pipe => pipe.BaseStream.CopyTo(output)),
            WatchedProcess.Pump(process.Errors, pipe => pipe.BaseStream.CopyTo(errors)),
        ];
        int? exitCode;
        while ((exitCode = process.ExitCodeWithin(Glance)) is null)
            cancellation.ThrowIfCancellationRequested();

        // Only a daemon that escaped could keep a pipe open now, and it is not waited for.
        process.Dispose();
        Array.ForEach(pumps, pump => pump.Join(5 * WatchedProcess.Grace));
        return exitCode.Value;
    }

    /// <summary>The end of what the last program printed, its errors last, but for a file that is quoted already.</summary>
    public static string Log(RunFolder folder, string? except = null) =>
        string.Join('\n', new[] { OutputFile, ErrorFile }.Where(file => file != except).Select(file => EndOf(folder, file)));

    // Without a buffer, and shared, so that a program that hangs has left its words there.
    private static FileStream Create(RunFolder folder, string file) =>
        new(folder.Prepare(file), FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static string EndOf(RunFolder folder, string file)
    {
        if (!File.Exists(folder.PathOf(file)))
            return "";
        using var reader = folder.OpenText(file);
        if (reader.BaseStream.Length > TailBytes)
            reader.BaseStream.Seek(-TailBytes, SeekOrigin.End);
        return reader.ReadToEnd();
    }
}
