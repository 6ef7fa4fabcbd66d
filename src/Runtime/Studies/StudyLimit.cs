namespace AlcLang.Runtime.Studies;

/// <summary>Something that ends a study early, with the words for it.</summary>
internal sealed record StudyLimit(SolveStatus Status, string What, string Cure)
{
    private const string Resume = "with --checkpoint and --resume, no finished solve is repeated";

    public static StudyLimit Cancelled { get; } = new(SolveStatus.Cancelled, "The solve was cancelled", $"Solve again to go on: {Resume}.");

    public static StudyLimit Time { get; } = new(SolveStatus.Limit, "The time ran out", $"Raise --time-limit; {Resume}.");

    public static StudyLimit Rounds { get; } = new(SolveStatus.Limit, "The rounds ran out", $"Raise --max-rounds; {Resume}.");

    public static StudyLimit Calls { get; } = new(SolveStatus.Limit, "The calls ran out", $"Raise --max-calls; {Resume}.");

    public static StudyLimit Solves { get; } = new(
        SolveStatus.Limit, "The search reached its default limit of solves", "Give --time-limit or --max-rounds to search for longer, or narrow the bounds.");
}
