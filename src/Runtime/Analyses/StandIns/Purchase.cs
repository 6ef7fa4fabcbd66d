namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>Calls that may run side by side, and what is then made of their answers on one thread.</summary>
/// <param name="Calls">Each writes only what is its own.</param>
/// <param name="Finish">Returns the purchase that must follow, if any.</param>
/// <param name="ChangesSlopes">Whether earlier tests of the centre are void afterwards.</param>
internal sealed record Purchase(Action[] Calls, Func<Purchase?> Finish, bool ChangesSlopes);
