using System.Collections.Concurrent;
using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Runtime.Analyses;

/// <summary>The tool of one <c>extern</c>, and every answer that it has given. The solves of a study share it.</summary>
internal sealed class ToolLedger
{
    private readonly Lock gate = new();
    private ITool? tool;

    /// <summary>By their inputs, those still awaited included.</summary>
    public ConcurrentDictionary<double[], Task<AnalysisReply>> Replies { get; } = new(new SameInputs());

    public bool HasAnswered => Replies.Any(reply => reply.Value is { IsCompletedSuccessfully: true, Result.HasFailed: false });

    public ITool Tool(Func<ITool> start)
    {
        lock (gate)
            return tool ??= start();
    }

    public void StopTool()
    {
        lock (gate)
        {
            tool?.Stop();
            tool = null;
        }
    }

    private sealed class SameInputs : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] inputs)
        {
            var hash = default(HashCode);
            foreach (double input in inputs)
                hash.Add(input);
            return hash.ToHashCode();
        }
    }
}
