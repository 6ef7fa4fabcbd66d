using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang;

/// <summary>What kind of thing a <see cref="Conflict"/> names.</summary>
public enum ConflictKind
{
    /// <summary>A shared variable whose copies cannot agree.</summary>
    Link,

    /// <summary>A constraint that is broken, or that keeps another from being met.</summary>
    Constraint,

    /// <summary>A variable that runs away.</summary>
    Variable,
}
