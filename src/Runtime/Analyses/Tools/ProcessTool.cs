using System.Collections.Concurrent;
using System.ComponentModel;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>An analysis that is a program: a pool of its processes, as many as there have been calls at once.</summary>
internal sealed class ProcessTool(Command command, AnalysisDeclaration declaration, AnalysisSettings settings, AnalysisErrors errors) : ITool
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
        var members = declaration.InputPorts.Select(port => $"\"{JsonEncodedText.Encode(port.Name, JavaScriptEncoder.Default)}\": {port.Print(inputs, Number)}");
        return $"{{\"inputs\": {{{string.Join(", ", members)}}}}}";
    }

    private AnalysisReply Ask(ChildProcess child, double[] inputs, CancellationToken cancellation)
    {
        // A surplus line would be taken for the answer to this call, and so would every later answer be the wrong one.
        if (child.TakeUnaskedAnswer() is { } surplus)
        {
            const string fault = "came before the call, so the tool answers each with more than one line";
            throw new AnalysisException(errors.Rubbish(inputs, fault, surplus, child.EndAndReadLog()).Diagnostic);
        }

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
            throw errors.TimedOut(inputs, settings.TimeLimit, child.EndAndReadLog());
        }

        if (line is null)
        {
            int? exitCode = child.ExitCodeWithin(WatchedProcess.Grace);
            cancellation.ThrowIfCancellationRequested();
            throw errors.Died(inputs, exitCode, child.EndAndReadLog());
        }

        if (declaration.Kind == AnalysisKind.Python && PythonShim.Complaint(line, inputs, errors) is { } complaint)
            throw complaint;
        try
        {
            return ReplyReader.Read(line, declaration);
        }
        catch (FormatException fault)
        {
            throw errors.Rubbish(inputs, fault.Message, line, child.EndAndReadLog());
        }
    }

    private ChildProcess Start()
    {
        try
        {
            var child = new ChildProcess(command, settings.FullFolder);
            started.Enqueue(child);
            return child;
        }
        catch (Win32Exception exception)
        {
            throw errors.CannotStart(exception.Message);
        }
    }
}
