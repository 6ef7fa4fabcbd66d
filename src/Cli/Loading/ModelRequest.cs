namespace AlcLang.Cli.Loading;

/// <summary>A model as the command line names it.</summary>
/// <param name="Path">Its source or its assembly.</param>
/// <param name="Overrides">What <c>--set</c> gave.</param>
/// <param name="Coordination">What <c>--coordination</c> gave.</param>
/// <param name="AllowsLarge">Whether <c>--allow-large</c> was given.</param>
internal sealed record ModelRequest(
    string Path, IReadOnlyDictionary<string, string> Overrides, CoordinationKind? Coordination, bool AllowsLarge);
