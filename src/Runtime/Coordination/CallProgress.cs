namespace AlcLang;

/// <summary>How a solve with outside analyses stands at one moment.</summary>
/// <param name="Calls">The calls made in this solve, those under way included.</param>
/// <param name="UnderWay">The calls that have not been answered yet.</param>
/// <param name="SecondsPerCall">The mean time of those that have; NaN before the first.</param>
/// <param name="Objective">That of the best design that calls have confirmed; NaN before the first.</param>
/// <param name="Violation">The largest relative violation of a constraint there; NaN likewise.</param>
public sealed record CallProgress(long Calls, int UnderWay, double SecondsPerCall, double Objective, double Violation);
