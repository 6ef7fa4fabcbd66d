using System.Collections.Concurrent;
using System.ComponentModel;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>An analysis that is a program: a pool of its processes, as many as there have been calls at once.</summary>
internal sealed class ProcessTool(AnalysisDeclaration declaration, AnalysisSettings settings, AnalysisErrors errors) : ITool
{
    private readonly ConcurrentStack<ChildProcess> idle = [];
    private readonly ConcurrentQueue<ChildProcess> started = [];

    public AnalysisReply Call(double[] inputs, CancellationToken cancellation)
    {
        var child = idle.TryPop(out var waiting) ? waiting : Start();
        try
        {
            var reply = Ask(child, inputs, cancellation);
            idle.Push(child);
            return reply;
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    public void Stop()
    {
        // Idle tools get a moment to release licences and files, all at the same time.
        var leaving = idle.ToArray();
        idle.Clear();
        Array.ForEach(leaving, child => child.EndInput());
        long deadline = Environment.TickCount64 + 2000;
        Array.ForEach(leaving, child => child.ExitCodeWithin((int)Math.Max(0, deadline - Environment.TickCount64)));
        while (started.TryDequeue(out var child))
            child.Dispose();
    }

    private static string Number(double value)
    {
        // With a point, so that a tool which tells whole numbers from reals always reads a real.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0";
    }

    private string Request(double[] inputs)
    {
        var members = declaration.Inputs.Zip(inputs, (name, value) => $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.Default)}\": {Number(value)}");
        return $"{{\"inputs\": {{{string.Join(", ", members)}}}}}";
    }

    private AnalysisReply Ask(ChildProcess child, double[] inputs, CancellationToken cancellation)
    {
        // A surplus line would be taken for the answer to this call, and so would every later answer be the wrong one.
        if (child.TakeUnaskedLine() is { } surplus)
            throw errors.Rubbish(inputs, "came before the call, so the tool prints more than one line for each", surplus, child.EndAndReadErrors());

        string? line;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(settings.WaitLimit);
        try
        {
            line = child.Exchange(Request(inputs), limit.Token);
        }
        catch (OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw errors.TimedOut(inputs, settings.TimeLimit, child.EndAndReadErrors());
        }

        if (line is null)
        {
            int? exitCode = child.ExitCodeWithin(1000);
            cancellation.ThrowIfCancellationRequested();
            throw errors.Died(inputs, exitCode, child.EndAndReadErrors());
        }

        try
        {
            return ReplyReader.Read(line, declaration);
        }
        catch (FormatException fault)
        {
            throw errors.Rubbish(inputs, fault.Message, line, child.EndAndReadErrors());
        }
    }

    private ChildProcess Start()
    {
        string folder = Path.GetFullPath(settings.Folder.Length == 0 ? "." : settings.Folder);
        if (declaration.Arguments is not [{ Length: > 0 } name, .. var arguments] || Array.Exists(declaration.Arguments, text => text.Contains('\0')))
            throw errors.CannotStart("its command is empty or holds a null character");
        string program = Programs.Find(name, folder) ?? throw errors.CannotStart(File.Exists(Path.Combine(folder, name))
            ? $"'{name}' is not executable; name its interpreter first, as in process(\"python3\", \"{name}\")"
            : $"there is no program '{name}' on PATH or in {folder}");
        try
        {
            var child = new ChildProcess(program, arguments, folder);
            started.Enqueue(child);
            return child;
        }
        catch (Win32Exception exception)
        {
            throw errors.CannotStart(exception.Message);
        }
    }
}
