namespace AlcLang;

/// <summary>How the copies of a shared variable are linked.</summary>
public enum CoordinationKind
{
    /// <summary>Every copy is linked to the master problem.</summary>
    Centralized,

    /// <summary>Copies are linked to each other, and there is no master problem.</summary>
    Distributed,

    /// <summary>The model's links join subsystems directly; whatever is still apart is joined through the master problem.</summary>
    Hybrid,

    /// <summary>Analytical target cascading: links follow the hierarchy that <c>under</c> declares.</summary>
    Atc,
}
