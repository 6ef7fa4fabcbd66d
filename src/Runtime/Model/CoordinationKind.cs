namespace AlcLang;

/// <summary>How the copies of a shared variable are linked.</summary>
public enum CoordinationKind
{
    /// <summary>Every copy is linked to the master problem.</summary>
    Centralized,

    /// <summary>
    /// Copies are linked to each other. Only the paper's methods then run without a master problem: the default method
    /// still has one central step, the master problem's Newton step on all targets.
    /// </summary>
    Distributed,

    /// <summary>The model's links join subsystems directly; whatever is still apart is joined through the master problem.</summary>
    Hybrid,

    /// <summary>
    /// Analytical target cascading: links follow the hierarchy that <c>under</c> declares. The default method has its
    /// central step here too, as under <see cref="Distributed"/>.
    /// </summary>
    Atc,
}
