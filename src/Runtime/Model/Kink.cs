namespace AlcLang.Runtime.Model;

/// <summary>An <c>abs</c>, <c>min</c> or <c>max</c> that a helper variable replaces if its position allows.</summary>
/// <param name="Word">Which of them the source has, and where.</param>
/// <param name="Warns">Whether to warn if it remains.</param>
internal readonly record struct Kink(Declaration Word, bool Warns);
