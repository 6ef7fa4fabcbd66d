using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>Where the trust-region method stands, and its rules for radius and steps. It makes no request.</summary>
internal sealed class Course
{
    // In sizes of the variables. Half or three times this takes as many calls, on the whole.
    private const double FirstRadius = 1;

    // A step this share of the radius was cut short by it.
    private const double AtRadius = 0.99;

    // Shares of the promised gain: that which accepts a step, that below which it is poor, that above which it is good.
    private const double AcceptedRatio = 0.01, PoorRatio = 0.25, GoodRatio = 0.7;

    // How far the ratio is from 1 where the stand-ins were fair, and where they were all but exact.
    private const double FairMiss = 0.3, ExactMiss = 0.05;

    // A loss of so many promised gains shrinks the radius more. One of the second is no guide to the stand-ins at all.
    private const double BadRatio = -10, WildRatio = -100;

    // The next radius, in steps.
    private const double AfterExact = 4, AfterGood = 2, AfterPoor = 0.7, AfterRejection = 0.5, AfterBad = 0.2;

    // The next radius, in radii, where the last step says little: it was far shorter, or no solution at all.
    private const double Caution = 0.25;

    // Slopes that have just become better deserve a region in which they can show it.
    private const double ReopenedRadius = 0.1, Reopening = 16;

    // A region about a probe reaches well back past where that came from. Before a conflict, one is all but unlimited.
    private const double ProbeRadius = 0.01, WidestRadius = 30;

    // Below this, steps are rounding.
    private const double LeastRadius = 1e-10;

    // Two rejections of steps this short are not explained by curvature.
    private const int StuckRejections = 2;
    private const double StuckStep = 0.05;

    // Below this residual gains are small anyway, so a failure that comes by chance must not pass for an edge.
    private const double FarResidual = 0.01;

    // Steps that may follow each other on values alone, and the share of the last one that makes the next worth a call.
    private const int MostValueSteps = 3;
    private const double WorthyShare = 0.3;

    // After a step this short the next slopes may be the last, so it pays to meet the constraints first.
    private const double FinalStep = 0.01;

    // Stand-ins whose slopes seem right to this many tolerances may as well go all the way.
    private const double ExactSlopes = 10;

    // A stand-in that missed by less than this share of a step's gain keeps its slopes.
    private const double ExcusableSurprise = 0.01;

    private double lastStep, lastGain, lastRatio, lastSurprise;
    private bool wasCutShort, hasWidened, hasMetFailure;
    private int valueSteps, rejections;

    public double Radius { get; private set; } = FirstRadius;

    /// <summary>Whether slopes have been offered to the stand-ins since the centre last moved.</summary>
    public bool HasSlopes { get; private set; } = true;

    public bool HasProbed { get; private set; }

    /// <summary>Whether the tools' noise has ever been looked into.</summary>
    public bool HasCheckedNoise { get; set; }

    public bool WasRejected => rejections > 0;

    /// <summary>Whether a step has failed although slopes were taken at more than the start.</summary>
    public bool HasBeenMisled => WasRejected && lastStep > 0;

    public bool HasCollapsed => Radius < LeastRadius;

    /// <summary>A miss of the Lagrangian, for each unit of distance, that is no reason to pay for slopes.</summary>
    public double ExcusableMiss => lastStep > 0 ? ExcusableSurprise * lastGain / lastStep : 0;

    public bool IsCutShort(in TrialMerit step) => step.Step > AtRadius * Radius;

    /// <summary>Whether a trial has had no value, and the centre is further from an optimum than noise explains.</summary>
    public bool SuspectsEdge(Outlook outlook) => hasMetFailure && outlook.Centre.Kkt.Stationarity > FarResidual && !outlook.IsNearBlur;

    public bool IsStuck(Outlook outlook) =>
        outlook.HasFailed || (rejections >= StuckRejections && outlook.Step.Step < StuckStep && !SuspectsEdge(outlook));

    /// <summary>A value costs one call of each tool, and slopes one for each input. Says whether the value is the better buy.</summary>
    public bool DeservesValueAlone(Outlook outlook)
    {
        if (outlook.LooksOptimal || outlook.HasFailed || WasRejected || valueSteps >= MostValueSteps)
            return false;
        bool goesOn = outlook.Step.Step > WorthyShare * lastStep && Math.Abs(lastRatio - 1) < FairMiss;
        bool isExact = lastSurprise < ExactSlopes * outlook.Resolution * lastStep;
        double violation = outlook.Centre.Kkt.Feasibility;
        bool corrects = violation > outlook.Tolerance && outlook.Step.Violation < WorthyShare * violation && lastStep < FinalStep;
        return goesOn || isExact || corrects;
    }

    public void NoteSlopes() => (HasSlopes, valueSteps) = (true, 0);

    public void NoteNewCentre() => HasSlopes = false;

    /// <summary>Decides on a step by the share of its promise that real calls confirm.</summary>
    /// <param name="outlook">The promise.</param>
    /// <param name="gain">The real gain, or NaN if a function has no value there.</param>
    /// <param name="surprise">How far the stand-ins were off.</param>
    public Destination Judge(Outlook outlook, double gain, double surprise)
    {
        // Where both gains are lost in noise, the step is taken on trust.
        double trust = 2 * Math.Max(outlook.Floor, -outlook.Gain);
        double ratio = double.IsNaN(gain) ? double.NegativeInfinity : (gain + trust) / (outlook.Gain + trust);
        double step = outlook.Step.Step;
        hasMetFailure |= double.IsNaN(gain);
        if (!(ratio > AcceptedRatio))
            return Reject(ratio, step);

        wasCutShort = IsCutShort(outlook.Step);
        if (ratio > GoodRatio)
            Radius = Math.Max(Radius, (Math.Abs(ratio - 1) < ExactMiss ? AfterExact : AfterGood) * step);
        else if (ratio < PoorRatio && HasSlopes && !outlook.PromisesNothing)
            Radius = Math.Max(Caution * Radius, AfterPoor * step);

        // Good steps to the edge of a growing region may go on for as long as they are good.
        if (!HasSlopes && !(wasCutShort && ratio > GoodRatio))
            valueSteps++;
        (lastStep, lastGain, lastRatio, lastSurprise) = (step, outlook.Gain, ratio, surprise);
        (rejections, HasSlopes) = (0, false);
        return Destination.Trial;
    }

    /// <summary>After a stand-in problem that failed.</summary>
    public void Shrink() => Radius *= Caution;

    /// <summary>After steps that go to and fro, each of which the merit function accepts.</summary>
    public void Damp() => Radius = lastStep > 0 ? Math.Min(Radius, AfterRejection * lastStep) : Caution * Radius;

    /// <summary>After slopes have become more accurate.</summary>
    public void Reopen()
    {
        double deserved = Math.Min(ReopenedRadius, Math.Max(lastStep, Reopening * Radius));
        (Radius, rejections) = (Math.Max(Radius, deserved), 0);
    }

    /// <summary>Gives the stand-ins one chance to meet the constraints far away. Returns false if they have had it.</summary>
    public bool Widen()
    {
        if (hasWidened)
            return false;
        (hasWidened, Radius) = (true, Math.Max(Radius, WidestRadius));
        return true;
    }

    public void BeginAtProbe() => (HasProbed, Radius, rejections) = (true, ProbeRadius, 0);

    public void Carry(Wire wire)
    {
        (lastStep, lastGain) = (wire.Value(lastStep), wire.Value(lastGain));
        (lastRatio, lastSurprise) = (wire.Value(lastRatio), wire.Value(lastSurprise));
        (wasCutShort, hasWidened, hasMetFailure) = (wire.Value(wasCutShort), wire.Value(hasWidened), wire.Value(hasMetFailure));
        (valueSteps, rejections, Radius) = (wire.Value(valueSteps), wire.Value(rejections), wire.Value(Radius));
        (HasSlopes, HasProbed, HasCheckedNoise) = (wire.Value(HasSlopes), wire.Value(HasProbed), wire.Value(HasCheckedNoise));
        if (wire.IsReading && Radius < 0)
            throw new InvalidDataException("The radius is negative.");
    }

    /// <summary>Without slopes at the centre it is they that were missing, and the radius is not at fault.</summary>
    private Destination Reject(double ratio, double step)
    {
        bool isWild = ratio < WildRatio;
        if (HasSlopes || isWild)
            Radius = (ratio < BadRatio ? AfterBad : AfterRejection) * (step > 0 ? Math.Min(Radius, step) : Radius);
        rejections++;
        return isWild ? Destination.CentreAlone : Destination.Centre;
    }
}
