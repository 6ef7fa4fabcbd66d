using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cli;

/// <summary>The command line is wrong, whatever the model says.</summary>
internal sealed class UsageException(string message, string? cure = null) : Exception(message)
{
    public string? Cure { get; } = cure;

    public static UsageException Unknown(string what, string word, IReadOnlyCollection<string> known) => new(
        $"unknown {what} '{word}'",
        Nearest(word, known) is { } nearest ? $"did you mean '{nearest}'?" : $"choose from {string.Join(", ", known)}");

    private static string? Nearest(string word, IReadOnlyCollection<string> known) =>
        known.FirstOrDefault(other => word.TrimStart('-') is { Length: > 2 } stem && other.TrimStart('-').StartsWith(stem, StringComparison.OrdinalIgnoreCase))
        ?? Spelling.Nearest(word, known);
}
