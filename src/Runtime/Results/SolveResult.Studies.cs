namespace AlcLang;

public partial record SolveResult
{
    /// <summary>The distinct optima that <see cref="SolveOptions.Starts"/> found, the best first; empty without that option.</summary>
    public IReadOnlyList<Optimum> Optima { get; internal init; } = [];

    /// <summary>The search for whole numbers and catalogue values; null if the model has none.</summary>
    public SearchResult? Search { get; internal init; }
}

/// <summary>One of the optima that several starts have found.</summary>
public sealed record Optimum
{
    internal Optimum()
    {
    }

    /// <summary>Its objective.</summary>
    public double Objective { get; internal init; }

    /// <summary>How many starts ended there.</summary>
    public int Count { get; internal init; }

    /// <summary>Its design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = new Dictionary<string, double>();
}

/// <summary>What branch and bound has done and shown.</summary>
public sealed record SearchResult
{
    internal SearchResult()
    {
    }

    /// <summary>The relaxations and whole designs that were solved.</summary>
    public int Solves { get; internal init; }

    /// <summary>The parts of the search that may still hold a better design: not reached, or not solved.</summary>
    public int Open { get; internal init; }

    /// <summary>No whole design has a better objective than this, if the relaxations are convex. NaN if none is known.</summary>
    public double Bound { get; internal init; }
}
