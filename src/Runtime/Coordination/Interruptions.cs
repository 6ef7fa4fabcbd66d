using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>What can end a round before its reply.</summary>
internal static class Interruptions
{
    /// <summary>Does the work, and returns the verdict if it was interrupted.</summary>
    public static Verdict? Of(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (OperationCanceledException)
        {
            return Verdict.Limit;
        }
        catch (CallLimitException)
        {
            return Verdict.OutOfCalls;
        }
        catch (AnalysisException broken)
        {
            return Verdict.OnBreakdown(Cause.Analysis, broken.Message);
        }
        catch (HostException lost)
        {
            return Verdict.OnBreakdown(Cause.Host, lost.Message);
        }
    }

    /// <summary>The verdict that the work comes to, or that of its interruption.</summary>
    public static Verdict Or(Func<Verdict> work)
    {
        Verdict? reached = null;
        return Of(() => reached = work()) ?? reached!;
    }
}
