using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Verdicts;

/// <summary>Why a method stopped. Running out of rounds or time and being cancelled are all <see cref="SolveStatus.Limit"/> here.</summary>
/// <param name="Status">The method's verdict.</param>
/// <param name="Certificate">The measurement of the final point, if the method made one.</param>
/// <param name="Cause">Who came to it.</param>
/// <param name="Block">The subproblem at fault, or -1.</param>
/// <param name="Failure">Where and why an evaluation failed.</param>
internal sealed record Ending(SolveStatus Status, Certificate? Certificate = null, Cause Cause = Cause.Method, int Block = -1, string? Failure = null)
{
    /// <summary>Whether the subproblems can be asked nothing more.</summary>
    public bool IsBreakdown => Cause is Cause.Analysis or Cause.Host;

    /// <summary>Turns what can interrupt a round into an ending.</summary>
    public static Ending Of(Func<Ending> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException)
        {
            return new Ending(SolveStatus.Limit);
        }
        catch (AnalysisException broken)
        {
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Analysis, Failure: broken.Message);
        }
        catch (HostException lost)
        {
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Host, Failure: lost.Message);
        }
    }
}

internal enum Cause
{
    /// <summary>The outer loop, from the course of the copies.</summary>
    Method,

    /// <summary>One subproblem or the master problem, from its own functions.</summary>
    Subproblem,

    /// <summary>An analysis is too noisy for the tolerance.</summary>
    Noise,

    /// <summary>An analysis broke down.</summary>
    Analysis,

    /// <summary>The place where the subproblems live was lost.</summary>
    Host,
}
