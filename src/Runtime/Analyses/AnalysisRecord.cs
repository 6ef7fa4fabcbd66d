namespace AlcLang.Runtime.Analyses;

/// <summary>The answer to one call. Every number in it is finite or NaN.</summary>
/// <param name="Outputs">In the order declared; NaN where the call failed or gave no number.</param>
/// <param name="Partials">Row by row for each output, NaN where one is not given; null if none is.</param>
/// <param name="Error">The tool's words, if the call failed.</param>
internal sealed record AnalysisReply(double[] Outputs, double[]? Partials = null, string? Error = null)
{
    public bool HasFailed => Array.Exists(Outputs, double.IsNaN);

    public static AnalysisReply Failed(int outputs, string error) => new(Unknown(outputs), null, error);

    public static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    public static double FiniteOrNaN(double value) => double.IsFinite(value) ? value : double.NaN;

    public double Partial(int output, int input) => Partials?[(output * (Partials.Length / Outputs.Length)) + input] ?? double.NaN;
}

/// <summary>A call that was paid for, as a checkpoint keeps it.</summary>
internal sealed record AnalysisRecord(string Analysis, double[] Inputs, AnalysisReply Reply)
{
    /// <summary>How long the tool took. It is known only as the call is announced, and is not stored.</summary>
    public double Seconds { get; init; }

    /// <summary>Whether the call ended the solve. It is then counted but not kept, since the tool will be mended.</summary>
    public bool IsBreakdown { get; init; }
}
