namespace AlcLang.Runtime.Kinks;

/// <summary>A variable that stands for a kink, and that constraints hold above each branch.</summary>
/// <param name="Variable">Its index in the smooth model.</param>
/// <param name="Branches">The nodes of the branches there, without the constant ones, which are its lower bound.</param>
internal readonly record struct Helper(int Variable, int[] Branches)
{
    /// <summary>The kink's node in the written model.</summary>
    public required int Kink { get; init; }

    /// <summary>The place of each of the branches among that node's operands.</summary>
    public required int[] Places { get; init; }

    /// <summary>The constraint of the first branch. Those of the others follow it.</summary>
    public required int FirstRow { get; init; }
}
