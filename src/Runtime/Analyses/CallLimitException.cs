namespace AlcLang.Runtime.Analyses;

/// <summary>A call is needed, and the budget of calls is spent.</summary>
internal sealed class CallLimitException() : Exception("The calls ran out.");
