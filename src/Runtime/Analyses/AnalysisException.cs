namespace AlcLang.Runtime.Analyses;

/// <summary>An analysis gave no answer. Unless that is a <see cref="Mishap"/>, it is broken, and no shorter step would help.</summary>
internal sealed class AnalysisException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;

    /// <summary>Set if the design may be to blame, so that the tool could still answer at another.</summary>
    public Mishap? Mishap { get; init; }
}

/// <summary>A crash, a hang or an unreadable answer.</summary>
/// <param name="Reason">One line, for the list of failed calls.</param>
/// <param name="IsHang">Whether it took the whole time limit.</param>
internal sealed record Mishap(string Reason, bool IsHang = false);
