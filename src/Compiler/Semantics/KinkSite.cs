using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>An <c>abs</c>, <c>min</c> or <c>max</c> on variables, and what its position turns out to be.</summary>
/// <param name="word">Its name in the text.</param>
/// <param name="warns">Whether no comment silences its warning.</param>
internal sealed class KinkSite(NameSyntax word, bool warns)
{
    public NameSyntax Word => word;

    public bool Warns => warns;

    /// <summary>Whether an objective or a constraint reads it.</summary>
    public bool IsRead { get; set; }

    /// <summary>Whether some reader keeps it a kink, whatever the data.</summary>
    public bool Remains { get; set; }

    /// <summary>Whether it becomes a node of its own, which the runtime replaces by a helper variable if the data allows.</summary>
    public bool IsCandidate => IsRead && !Remains;
}
