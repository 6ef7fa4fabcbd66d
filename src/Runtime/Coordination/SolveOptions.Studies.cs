namespace AlcLang;

public sealed partial record SolveOptions
{
    // All the starts are drawn at once.
    internal const int MostStarts = 100_000;

    /// <summary>Solves from the model's start and from so many less one others, spread over the bounds, and reports the best.</summary>
    public int? Starts { get; init; }

    /// <summary>Chooses those other starts.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Told of each solve of a sweep, of several starts or of a search for whole numbers, where <see cref="Progress"/>
    /// hears nothing. Reports come from more than one thread, but one at a time.
    /// </summary>
    public IProgress<StudyProgress>? StudyProgress { get; init; }
}

/// <summary>How far a sweep, a set of starts or a search for whole numbers has come.</summary>
/// <param name="Done">The points, starts or parts of the search that are solved.</param>
/// <param name="Open">Those that are still to come. A search may add more.</param>
/// <param name="Objective">That of the best design so far; NaN without one, and in a sweep.</param>
/// <param name="Bound">In a search, the best objective that is still possible; otherwise NaN.</param>
public sealed record StudyProgress(int Done, int Open, double Objective, double Bound);
