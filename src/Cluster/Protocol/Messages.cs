using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Cluster.Protocol;

/// <summary>A client's message about one batch of subproblems.</summary>
/// <param name="Solve">Names the solve on this worker.</param>
/// <param name="Number">Counts the batches of that solve.</param>
[GenerateSerializer, Immutable, Alias("question")]
internal sealed record Question(Guid Solve, long Number)
{
    /// <summary>Sent until the worker has replied once.</summary>
    [Id(0)]
    public Job? Job { get; init; }

    /// <summary>The <see cref="Protocol.Batch"/>, sent until the worker has replied once about it.</summary>
    [Id(1)]
    public byte[]? Batch { get; init; }

    /// <summary>How many of the worker's records the client has.</summary>
    [Id(2)]
    public int RecordsSeen { get; init; }

    /// <summary>The solve has been stopped, so subproblems are to stay where they are.</summary>
    [Id(3)]
    public bool StopsSolving { get; init; }

    /// <summary>This batch may wait for no analysis. A stopped solve still gives them a moment, to measure its last point.</summary>
    [Id(4)]
    public bool StopsAnalyses { get; init; }
}

/// <summary>A worker's reply.</summary>
/// <param name="Progress">How far the batch is.</param>
/// <param name="Answer">The reply of its subproblems, once it is answered.</param>
/// <param name="Fault">Why it failed, if it did.</param>
/// <param name="Ledger">The <see cref="Protocol.Ledger"/>, if the model has analyses.</param>
[GenerateSerializer, Immutable, Alias("update")]
internal sealed record Update(Progress Progress, byte[]? Answer = null, Fault? Fault = null, byte[]? Ledger = null);

internal enum Progress
{
    Working,
    Answered,
    Cancelled,

    /// <summary>The batch needs more calls than its allowance, which is spent.</summary>
    OutOfCalls,

    AnalysisBroke,
    Failed,

    /// <summary>The worker does not hold this solve, whose lease has run out.</summary>
    Forgotten,

    /// <summary>The worker is shutting down.</summary>
    Leaving,
}

/// <summary>A diagnostic without the model's text, which the client has.</summary>
[GenerateSerializer, Immutable, Alias("fault")]
internal sealed record Fault(int Code, int Line, int Column, int Length, string Message, string Cure)
{
    public static Fault Of(Diagnostic diagnostic) => new(
        diagnostic.Number,
        diagnostic.LocationInModel.Line,
        diagnostic.LocationInModel.Column,
        diagnostic.LocationInModel.Length,
        diagnostic.Message,
        diagnostic.Cure);

    public Diagnostic ToDiagnostic(SourceText source, string worker) => new(Code, source, new SourceLocation(Line, Column, Length), $"on the worker {worker}, {Message}", Cure);
}
