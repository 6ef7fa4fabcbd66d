using AlcLang.Report.Markup;

namespace AlcLang.Report.Charts;

/// <summary>The horizontal axis of a plot.</summary>
/// <param name="Title">What it measures.</param>
/// <param name="Places">Where each point lies, ascending.</param>
/// <param name="NameOf">What a reading calls a point.</param>
internal sealed record Abscissa(string Title, double[] Places, Func<int, string> NameOf)
{
    /// <summary>Whether it counts, and so has ticks at whole numbers only.</summary>
    public bool Counts { get; init; } = true;

    public bool IsLogarithmic { get; init; }

    /// <summary>The stretches that it is made of, if it is. Their numbers then take the place of ticks.</summary>
    public IReadOnlyList<Stretch> Stretches { get; init; } = [];

    public static Abscissa OfIterations(string title, int[] iterations) => new(
        title,
        Array.ConvertAll(iterations, iteration => (double)iteration),
        point => $"Iteration {Print.Count(iterations[point])}");
}

/// <summary>The part of an axis that one member of a family covers.</summary>
internal readonly record struct Stretch(int Member, double From, double To);
