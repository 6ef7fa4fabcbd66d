using AlcLang.Runtime.Kinks;

namespace AlcLang;

public partial record SolveResult
{
    /// <summary>
    /// The warnings that depend on the data, such as of a doubtful line in a table or of a kink that remains, and those of
    /// a checkpoint that could not be rewritten. A result that was read from a file has none.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings =>
        Details?.Model is { } model ? [.. model.Warnings, .. KinkWarnings.Of(model), .. SessionWarnings] : [];

    internal IReadOnlyList<Diagnostic> SessionWarnings { get; init; } = [];
}
