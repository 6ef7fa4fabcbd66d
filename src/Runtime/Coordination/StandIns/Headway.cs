using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>
/// Notices when calls stop paying. The weights of the merit function change from step to step, so progress is judged by
/// a filter instead: a centre must beat each earlier one in objective or in violation, or else lower the KKT residual.
/// </summary>
internal sealed class Headway
{
    // A violation and a residual must fall to these shares to count.
    private const double ViolationProgress = 0.9, ResidualProgress = 0.5;

    // A gain in the objective must be this many times its noise.
    private const double ClearGain = 10;

    // Steps without progress before the stand-in problem is solved more finely and steps are damped, and before the end.
    private const int Doubt = 3, Patience = 12;

    // Each doubt lowers the stand-in problem's tolerance by the first, down to the second in all.
    private const double Refinement = 0.1, LeastTightening = 1e-4;

    // Pairs of objective and violation.
    private double[] filter = [];
    private double leastResidual = double.PositiveInfinity;
    private int idleSteps;

    /// <summary>The factor on the tolerance of the stand-in problem.</summary>
    public double Tightening { get; private set; } = 1;

    public bool IsInDoubt => idleSteps >= Doubt;

    public bool IsExhausted => idleSteps > Patience;

    /// <summary>Guessed slopes explain idle steps by themselves. A finer solve or a smaller box would not cure those.</summary>
    public bool DoubtsMethod(Outlook outlook) => IsInDoubt && !outlook.HasGuessedSlopes;

    /// <summary>To be told before each step from a centre with slopes.</summary>
    public void Note(Outlook outlook)
    {
        double residual = outlook.Centre.Kkt.Largest;
        idleSteps = residual < ResidualProgress * leastResidual ? 0 : idleSteps + 1;
        leastResidual = Math.Min(leastResidual, residual);
        if (DoubtsMethod(outlook) && outlook.Gain < outlook.Resolution || outlook.Gain < -outlook.Floor)
            Tightening = Math.Max(LeastTightening, Refinement * Tightening);
    }

    /// <summary>To be told of each new centre.</summary>
    public void Note(in TrialMerit centre, Outlook outlook)
    {
        double violation = centre.Violation > outlook.Tolerance ? centre.ScaledViolation : 0;
        for (int k = 0; k < filter.Length; k += 2)
        {
            if (centre.Objective > filter[k] - ClearGain * outlook.Floor && violation >= ViolationProgress * filter[k + 1])
                return;
        }

        filter = [.. filter, centre.Objective, violation];
        idleSteps = 0;
    }

    public void Forget() => (filter, leastResidual, idleSteps) = ([], double.PositiveInfinity, 0);

    public void Carry(Wire wire)
    {
        filter = wire.Array(filter) ?? [];
        if (filter.Length % 2 != 0)
            throw new InvalidDataException("The filter holds half a pair.");
        (leastResidual, idleSteps, Tightening) = (wire.Value(leastResidual), wire.Value(idleSteps), wire.Value(Tightening));
    }
}
