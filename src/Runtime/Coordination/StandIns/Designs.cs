using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>What real calls have said of the centre, and of the best design so far.</summary>
/// <param name="tolerance">Within it, one violation is as good as another.</param>
internal sealed class Designs(double tolerance)
{
    // The best design may owe this many tolerances of its objective to its violation.
    private const double BorrowedGain = 10;

    // A constraint that is missed by this share of its largest term, and this many times as much as at the centre, is torn.
    private const double TornViolation = 0.5, TornGrowth = 10;

    private static readonly TrialMerit None = new() { Objective = double.NaN, Violation = double.NaN };

    // Progress reads it from another thread.
    private volatile Tuple<double, double> best = Tuple.Create(double.NaN, double.NaN);

    public TrialMerit Centre { get; set; } = None;

    public bool HasCentre => Centre.IsDefined;

    /// <summary>The least objective among the feasible; or, while none is, that of the least violation.</summary>
    public (double Objective, double Violation) Best => best.ToValueTuple();

    /// <summary>The decrease in the merit function from the centre to a trial.</summary>
    public double GainAt(in TrialMerit trial) => Centre.Objective - trial.Objective + trial.CentrePenalty - trial.Penalty;

    /// <summary>
    /// The same from real calls, or NaN if a function has no value. Far from the constraints their multipliers say nothing,
    /// so a trial that tears one is a loss whatever its merit.
    /// </summary>
    public double RealGainAt(in TrialMerit real)
    {
        if (!real.IsDefined)
            return double.NaN;
        return real.Violation > Math.Max(TornViolation, TornGrowth * Centre.Violation) ? double.NegativeInfinity : GainAt(real);
    }

    public bool IsNearerToFeasible(in TrialMerit real) => real.Violation > tolerance && real.ScaledViolation < Centre.ScaledViolation;

    /// <summary>Says whether a design is the best so far, and remembers it if so.</summary>
    public bool Offer(in TrialMerit real)
    {
        double violation = Math.Max(real.Violation, tolerance), least = Math.Max(Best.Violation, tolerance);
        if (!real.IsDefined || violation > least || (violation == least && real.Objective >= Best.Objective))
            return false;
        best = Tuple.Create(real.Objective, real.Violation);
        return true;
    }

    /// <summary>Whether the centre is as good as the best design. More is known of it, so it is then the one to report.</summary>
    public bool IsCentreAsGood(double objectiveSize) =>
        Centre.Violation <= Math.Max(tolerance, Best.Violation) && Centre.Objective <= Best.Objective + BorrowedGain * tolerance * objectiveSize;

    public void Carry(Wire wire)
    {
        Centre = new TrialMerit
        {
            Objective = wire.Value(Centre.Objective),
            Violation = wire.Value(Centre.Violation),
            ScaledViolation = wire.Value(Centre.ScaledViolation),
        };
        best = Tuple.Create(wire.Value(Best.Objective), wire.Value(Best.Violation));
    }
}
