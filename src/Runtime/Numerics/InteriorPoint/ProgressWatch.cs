namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>Notices when the Newton iterations of one descent stop paying.</summary>
internal struct ProgressWatch()
{
    private double bestError = double.PositiveInfinity;
    private double barrier;
    private int sinceBest, shortSteps, jams, crawls, failures;

    /// <summary>The shift that the next step needs, because the line search failed on a less cautious one.</summary>
    public double LeastShift { get; private set; }

    /// <summary>False right after a jam, so that the raised barrier parameter gets a step to act.</summary>
    public bool AllowsLowering { get; private set; } = true;

    /// <summary>Whether the error has stopped falling at a level that only noise explains, or the steps have shrunk to nothing.</summary>
    public bool HasStagnated(double error, double currentBarrier)
    {
        if (error < 0.9 * bestError || currentBarrier != barrier)
            (bestError, barrier, sinceBest) = (error, currentBarrier, 0);
        return crawls >= 10 || ++sinceBest > (error < 1e-8 ? 8 : error < 1e-5 ? 25 : 300);
    }

    /// <summary>Records a failed line search, and says whether a more cautious step is worth trying.</summary>
    public bool Retries()
    {
        LeastShift = Math.Max(100 * LeastShift, 1e-2);
        return ++failures <= 3;
    }

    /// <summary>Records a step. A run of short ones means that the iterate hugs bounds that it should leave.</summary>
    public bool IsJammed(double length)
    {
        LeastShift = 0;
        crawls = length < 1e-4 ? crawls + 1 : 0;
        shortSteps = length < 0.1 ? shortSteps + 1 : 0;
        AllowsLowering = shortSteps < 4 || jams >= 4;
        if (AllowsLowering)
            return false;
        (shortSteps, jams) = (0, jams + 1);
        return true;
    }
}
