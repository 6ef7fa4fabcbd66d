namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Decides which targets stand. A step that does not lower the merit is followed for a few rounds, since the model there
/// knows the constraint or the bend that spoiled it. If that leads to nothing better, the search goes back and steps shorter.
/// </summary>
internal sealed class TrustRegion
{
    private const double LargestRadius = 10;
    private const int Patience = 2;

    private double bestMerit = double.NaN, rounding;
    private MasterStep first;
    private int trials;

    public double Radius { get; private set; } = 0.5;

    /// <summary>Judges the targets that a step led to by their merit, which is NaN if a subproblem failed there. The first set the standard.</summary>
    public StepQuality Judge(in MasterStep step, double merit, double meritRounding)
    {
        if (trials++ == 0)
            first = step;
        double gain = bestMerit - merit + Math.Max(rounding, meritRounding);
        if (double.IsFinite(merit) && (double.IsNaN(bestMerit) || gain >= 1e-4 * first.Promise))
        {
            if (gain >= 0.5 * first.Promise && first.IsDamped)
                Radius = Math.Min(LargestRadius, 2.5 * Radius);
            else if (gain < 0.1 * first.Promise)
                Radius = 0.5 * Math.Min(Radius, first.Distance);
            (bestMerit, rounding, trials) = (merit, meritRounding, 0);
            return StepQuality.Best;
        }

        if (double.IsFinite(merit) && trials <= Patience)
            return StepQuality.Tentative;
        (Radius, trials) = (0.25 * Math.Min(Radius, first.Distance), 0);
        return StepQuality.Rejected;
    }
}

internal enum StepQuality
{
    Best,
    Tentative,
    Rejected,
}
