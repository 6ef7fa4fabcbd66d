using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>Starts for further attempts. Scales come from the start, so each also renews those.</summary>
internal static class FreshStarts
{
    // In scales. The last trace of the barrier is no size.
    private const double BarrierTrace = 1e-7;

    // The first guesses of an extent stay near its start; from this one on they do not.
    private const int FirstScatter = 3;

    /// <summary>The point that an attempt has reached, or null if that has no value.</summary>
    public static double[]? At(Conclusion conclusion, BoundModel model)
    {
        double[] start = [.. conclusion.Design.Variables.Zip(model.Variables, (variable, declared) =>
            declared is { Lower: <= 0, Upper: >= 0 } && Math.Abs(variable.Value) < BarrierTrace * variable.Scale ? 0 : variable.Value)];
        return Array.TrueForAll(start, double.IsFinite) ? start : null;
    }

    /// <summary>One of a series of points that spread ever further over the variables' ranges.</summary>
    public static double[] Scattered(int attempt, BoundModel model) => [.. model.Variables.Select(variable => variable.ToExtent())
        .Select((extent, index) => extent.Lower == extent.Upper ? extent.Start : extent.Candidate(FirstScatter + attempt, index, extent.Guess))];
}
