namespace AlcLang;

public sealed partial record SolveOptions
{
    /// <summary>An earlier result to start from. Its variables and prices are matched by name.</summary>
    public SolveResult? Start { get; init; }
}
