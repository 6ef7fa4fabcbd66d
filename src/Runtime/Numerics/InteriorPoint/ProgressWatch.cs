namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>Notices when the Newton iterations of one descent stop paying.</summary>
internal struct ProgressWatch()
{
    // The error must fall to this share of its best to count as progress, which noise seldom makes it do.
    private const double SufficientDecrease = 0.9;

    // Iterations allowed without progress. The smaller the error, the likelier that only noise is left, and the less
    // is lost by stopping.
    private const double TinyError = 1e-8;
    private const int PatienceAtTinyError = 8;
    private const double SmallError = 1e-5;
    private const int PatienceAtSmallError = 25;
    private const int Patience = 300;

    // So many steps in a row, each below this share of the Newton step, are going nowhere.
    private const double TinyStep = 1e-4;
    private const int MostTinySteps = 10;

    // So many steps in a row, each below this share, suggest that the iterate hugs bounds that it should leave.
    private const double ShortStep = 0.1;
    private const int MostShortSteps = 4;

    // Each recentring undoes progress, so a limit lets the barrier parameter reach its goal.
    private const int MostRecentrings = 4;

    // Retries after failed line searches turn the step toward steepest descent, in few and large strides because each
    // costs a whole search.
    private const double FirstRetryRegularization = 1e-2;
    private const double RetryIncrease = 100;
    private const int MostRetries = 3;

    private double bestError = double.PositiveInfinity;
    private double barrier;
    private int sinceBest, shortSteps, tinySteps, recentrings, failures;

    /// <summary>What the next step needs, because the line search failed on a less regularized one.</summary>
    public double LeastRegularization { get; private set; }

    /// <summary>False right after a recentring, so that the raised barrier parameter gets a step to act.</summary>
    public bool AllowsLowering { get; private set; } = true;

    /// <summary>
    /// Records an iterate, and says whether the error has stopped falling or the steps have vanished.
    /// </summary>
    public bool HasStagnated(double error, double currentBarrier)
    {
        if (error < SufficientDecrease * bestError || currentBarrier != barrier)
        {
            bestError = error;
            barrier = currentBarrier;
            sinceBest = 0;
        }

        return tinySteps >= MostTinySteps || ++sinceBest > PatienceAt(error);
    }

    /// <summary>Records a failed line search, and says whether a more regularized step is worth trying.</summary>
    public bool Retries()
    {
        LeastRegularization = Math.Max(RetryIncrease * LeastRegularization, FirstRetryRegularization);
        return ++failures <= MostRetries;
    }

    /// <summary>Records a step, and says whether a higher barrier should push the iterate off its bounds.</summary>
    public bool NeedsRecentring(double length)
    {
        LeastRegularization = 0;
        tinySteps = length < TinyStep ? tinySteps + 1 : 0;
        shortSteps = length < ShortStep ? shortSteps + 1 : 0;
        AllowsLowering = shortSteps < MostShortSteps || recentrings >= MostRecentrings;
        if (AllowsLowering)
            return false;
        shortSteps = 0;
        recentrings++;
        return true;
    }

    private static int PatienceAt(double error) => error switch
    {
        < TinyError => PatienceAtTinyError,
        < SmallError => PatienceAtSmallError,
        _ => Patience,
    };
}
