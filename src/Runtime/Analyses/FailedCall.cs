namespace AlcLang.Runtime.Analyses;

/// <summary>A call that gave no value, or not all of them, as a result lists it.</summary>
/// <param name="Analysis">The extern's name.</param>
/// <param name="Inputs">By name, each element of an array by itself.</param>
/// <param name="Text">The call as messages print it.</param>
/// <param name="Reason">The tool's words or ours, on one line.</param>
internal sealed record FailedCall(string Analysis, (string Name, double Value)[] Inputs, string Text, string Reason)
{
    // More would not be read, and each may have a thousand inputs.
    private const int MostListed = 100;
    private const int MostNamed = 5;

    private static readonly Comparer<double[]> ByValue = Comparer<double[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    /// <summary>In an order that does not depend on which call ended first.</summary>
    public static FailedCall[] List(IEnumerable<(AnalysisRecord Record, AnalysisDeclaration Declaration)> failures) =>
    [
        .. failures
            .OrderBy(failure => failure.Record.Analysis, StringComparer.Ordinal)
            .ThenBy(failure => failure.Record.Inputs, ByValue)
            .Take(MostListed)
            .Select(failure => Of(failure.Record, failure.Declaration)),
    ];

    public static FailedCall Of(AnalysisRecord record, AnalysisDeclaration declaration)
    {
        var missing = declaration.Outputs.Where((_, output) => double.IsNaN(record.Reply.Outputs[output])).Take(MostNamed);
        string reason = AnalysisErrors.Printable(record.Reply.Error ?? $"it gave no number for {string.Join(", ", missing)}");
        return new FailedCall(declaration.Name, [.. declaration.Inputs.Zip(record.Inputs)], declaration.Describe(record.Inputs), reason);
    }
}
