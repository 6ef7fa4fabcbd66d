namespace AlcLang;

public sealed partial record SolveOptions
{
    /// <summary>Whether an optimum is to come with its <see cref="SolveResult.Sensitivities"/>.</summary>
    public bool Sensitivities { get; init; }
}
