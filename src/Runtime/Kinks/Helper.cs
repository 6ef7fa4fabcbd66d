namespace AlcLang.Runtime.Kinks;

/// <summary>A variable that stands for a kink, and that constraints hold above each branch.</summary>
/// <param name="Variable">Its index in the smooth model.</param>
/// <param name="Branches">The nodes of the branches there, without the constant ones, which are its lower bound.</param>
internal readonly record struct Helper(int Variable, int[] Branches);
