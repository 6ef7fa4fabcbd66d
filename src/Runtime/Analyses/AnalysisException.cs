namespace AlcLang.Runtime.Analyses;

/// <summary>An analysis is broken, so that no shorter step would help: it cannot start, died, hung or printed rubbish.</summary>
internal sealed class AnalysisException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
