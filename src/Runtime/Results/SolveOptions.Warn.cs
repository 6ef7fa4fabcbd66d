namespace AlcLang;

public sealed partial record SolveOptions
{
    /// <summary>Hears at once of a mishap that the solve survives, on whichever thread meets it.</summary>
    internal Action<Diagnostic>? Warn { get; init; }
}
