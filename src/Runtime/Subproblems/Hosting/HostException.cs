namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>The place where the subproblems live is gone, or can no longer take them all. The model is not at fault.</summary>
internal sealed class HostException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
