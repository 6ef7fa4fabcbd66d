namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>What answers the calls of one analysis, from any number of threads at once.</summary>
internal interface ITool
{
    /// <exception cref="AnalysisException">The tool is broken.</exception>
    AnalysisReply Call(double[] inputs, CancellationToken cancellation);

    /// <summary>Ends whatever is running. A later call starts it again.</summary>
    void Stop();
}
