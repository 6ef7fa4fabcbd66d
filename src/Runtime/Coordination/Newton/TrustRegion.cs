namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Decides which targets stand. A step that does not lower the merit is followed for a few rounds, since the model there
/// knows the constraint or the bend that spoiled it. If that leads to nothing better, the search goes back and steps shorter.
/// </summary>
internal sealed class TrustRegion
{
    private const double FirstRadius = 3;
    private const int Patience = 3;

    private double bestMerit = double.NaN, rounding, firstPromise, firstDistance;
    private int trials;
    private bool isWary;

    public double Radius { get; private set; } = FirstRadius;

    /// <summary>Says that the penalties changed, so that the next targets set the standard.</summary>
    public void Forget() => (bestMerit, trials) = (double.NaN, 0);

    /// <summary>Judges the targets that a step led to, by their merit, which is NaN if a subproblem failed there.</summary>
    public Verdict Judge(in MasterStep step, double merit, double meritRounding)
    {
        if (trials++ == 0)
            (firstPromise, firstDistance) = (step.Promise, step.Distance);
        double gain = bestMerit - merit + Math.Max(rounding, meritRounding);
        if (double.IsFinite(merit) && (double.IsNaN(bestMerit) || gain >= 1e-4 * firstPromise))
        {
            if (!(gain < 0.5 * firstPromise))
                (Radius, isWary) = (Math.Max(Radius, Math.Min(100, (step.IsDamped ? 4 : 2) * Math.Max(firstDistance, step.IsDamped ? Radius : 0))), false);
            (bestMerit, rounding, trials) = (merit, meritRounding, 0);
            return Verdict.Best;
        }

        if (double.IsFinite(merit) && trials <= (isWary ? 1 : Patience))
            return Verdict.Tentative;
        (Radius, trials, isWary) = (0.25 * Math.Min(Radius, firstDistance), 0, true);
        return Verdict.Rejected;
    }
}

internal enum Verdict
{
    Best,
    Tentative,
    Rejected,
}
