using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>
/// The trust-region method for a model with tools (after Eason and Biegler). The chosen method solves the model on
/// stand-ins; one call of each tool says whether that step is kept; and slopes are bought only when the stand-ins have
/// nothing more to offer. Every test is of the centre, from real calls alone.
/// </summary>
internal sealed class StandInLoop : IAttempt
{
    // Guesses at a start where everything has a value. Each costs a call of every tool.
    private const int MostStarts = 12;

    // The merit function is known to its noise, to this share of the objective, and to the barrier's share of the tolerance.
    private const double RoundingShare = 1e-15, BarrierShare = 1e-3;

    // An owner does not know the sizes that the test goes by, so if it sees nothing to refine it is asked again, stricter.
    private const double Stricter = 0.01;

    // From one design of a trail to the next, the objective grows by this factor.
    private const double RunawayLeg = 1e3;

    private readonly Rounds rounds;
    private readonly Formulation formulation;
    private readonly double tolerance;
    private readonly Action<OuterState> endOuterIteration;
    private readonly Regions regions;
    private readonly StandInProblem problem;
    private readonly Designs designs;
    private readonly Course course = new();
    private readonly Headway headway = new();
    private readonly Trail trail;
    private double stationarity = double.NaN, lastOnTrail;

    public StandInLoop(Rounds rounds, SolveOptions options, Action<OuterState> endOuterIteration)
    {
        (this.rounds, this.endOuterIteration) = (rounds, endOuterIteration);
        (formulation, tolerance) = (rounds.Formulation, options.Tolerance);
        regions = new Regions(rounds);
        problem = new StandInProblem(rounds, options, regions);
        designs = new Designs(tolerance);
        trail = new Trail(formulation.Model);
    }

    /// <summary>The objective, as a minimization, and the violation of the best design that calls have confirmed.</summary>
    public (double Objective, double Violation) Best => designs.Best;

    public Verdict Run(SavedState? saved, Action<SavedState> onResumed)
    {
        var verdict = saved is { Regions.Length: > 0 } ? Resume(saved, onResumed) : Start() ?? Begin(saved, onResumed);
        verdict ??= Plateau();
        while (verdict is null && rounds.Allow())
        {
            var step = problem.Solve(designs.Centre, course, headway.Tightening);
            if (rounds.Allow())
                verdict = Advance(OutlookOf(step));
        }

        return verdict is { Status: SolveStatus.Optimal or SolveStatus.Infeasible } ? Plateau() ?? verdict : verdict ?? Verdict.Limit;
    }

    public Conclusion Conclude(Verdict verdict)
    {
        var (certificate, design) = (Certificate.Unknown, (Design?)null);
        if (designs.HasCentre && verdict.Cause != Cause.Host)
        {
            var interruption = Interruptions.Of(() => (certificate, design) = (verdict.Certificate ?? TestBest(), problem.CollectCentre()));
            verdict = verdict.Unless(interruption);
        }

        var agreement = designs.HasCentre ? regions.AgreementAt(double.NaN) : Agreement.AtStart(formulation);
        return new Conclusion(
            verdict.Reviewed(certificate, tolerance, mayAcquit: false),
            design ?? Design.Unmeasured(formulation, agreement),
            designs.HasCentre ? Conclusion.LinksOf(formulation, StateOf) : []);
    }

    /// <summary>At the centre all copies have their agreed value.</summary>
    public LinkState StateOf(int link)
    {
        double value = regions.AgreementAt(double.NaN).ValueOf(formulation, formulation.Partition.Links[link].Variable);
        return new LinkState(value, value);
    }

    public SavedState Save(Iteration[] history) => new(history, [], [], []) { Regions = [.. regions.Save(), Wire.Write(Carry)] };

    /// <summary>Spends calls on whatever tells most, or ends the solve.</summary>
    private Verdict? Advance(Outlook outlook)
    {
        if (FollowRunaway(outlook.Centre) is { } unbounded)
            return unbounded;
        if (!course.HasSlopes && course.DeservesValueAlone(outlook))
            return Try(outlook);
        if (!course.HasSlopes && BuysSlopes(outlook))
            return null;

        bool isConflict = problem.ShowsLeastViolation(designs.Centre, outlook.Step, course) && Verdict.IsClearViolation(designs.Centre.ScaledViolation, tolerance);
        bool isNearEnd = outlook.LooksOptimal || outlook.IsBlurred || course.IsStuck(outlook) || isConflict;

        // Noise is blamed for a stall only once finer slopes have had their turn.
        isNearEnd |= outlook.PromisesNothing && outlook.IsNearBlur && outlook.Centre.Blur > tolerance;
        if (Sharpens(outlook, isNearEnd))
            return null;
        if (outlook.Centre.IsWithin(tolerance))
            return Certify(outlook);
        if (isConflict)
            return course.Widen() ? null : Verdict.OnLeastViolation(outlook.Centre, designs.Best.Violation, tolerance);

        headway.Note(outlook);
        if (Stall(outlook) is { } stall)
            return stall;
        if (!outlook.HasFailed)
            return Try(outlook);
        course.Shrink();
        return null;
    }

    /// <summary>Ends a relaxation whose tools round what it has relaxed, since it then bounds nothing.</summary>
    private Verdict? Plateau()
    {
        bool isRelaxation = formulation.Model.Variables.Exists(variable => variable.Choices is not null && variable.Lower < variable.Upper);
        return isRelaxation && regions.Improve(Improvement.PlateauEvidence, 0) ? Verdict.Stalled : null;
    }

    /// <summary>Keeps each feasible centre that is far below the start, and well below the last one kept.</summary>
    private Verdict? FollowRunaway(Certificate centre)
    {
        if (!Verdict.HasRunAway(0, centre.Objective, problem.Size!) || centre.Kkt.Feasibility > tolerance || centre.Objective > RunawayLeg * lastOnTrail)
            return null;
        var design = problem.CollectCentre();
        trail.Add(lastOnTrail = centre.Objective, design.Variables, design.Constraints);
        return trail.Count >= Trail.Length ? Verdict.OnTrail(trail)?.Of(centre) : null;
    }

    private bool BuysSlopes(Outlook outlook)
    {
        course.NoteSlopes();
        return !outlook.LooksOptimal && regions.Improve(Improvement.UsefulSlopes, course.ExcusableMiss);
    }

    /// <summary>Buys what was put off, cheapest doubt first, and says whether that has changed anything.</summary>
    private bool Sharpens(Outlook outlook, bool isNearEnd)
    {
        bool distrustsGuesses = isNearEnd || outlook.PromisesNothing || course.WasRejected || headway.IsInDoubt;
        if (outlook.HasGuessedSlopes && distrustsGuesses && regions.Improve(Improvement.MissingSlopes, outlook.Negligible))
            return true;
        if (!isNearEnd && (course.HasCheckedNoise || !course.HasBeenMisled))
            return false;

        course.HasCheckedNoise = true;
        bool isSharper = regions.Improve(Improvement.NoiseEvidence, outlook.Negligible) || (isNearEnd && Refines(outlook));
        if (isSharper)
        {
            course.Reopen();
            headway.Forget();
        }

        return isSharper;
    }

    private bool Refines(Outlook outlook) => outlook.IsNearBlur && !outlook.Centre.IsWithin(tolerance)
        && (regions.Improve(Improvement.FinerSlopes, outlook.Negligible) || regions.Improve(Improvement.FinerSlopes, Stricter * outlook.Negligible));

    /// <summary>
    /// A descent from a point in general position does not end at a saddle. Where some input has not descended at all,
    /// and the design is no vertex, the solve begins again from such a point nearby.
    /// </summary>
    private Verdict? Certify(Outlook outlook)
    {
        if (outlook.Centre.Freedom > 0 && regions.IsUnexplored && !course.HasProbed)
        {
            course.BeginAtProbe();
            headway.Forget();
            if (regions.TryProbe() is { IsDefined: true } probe)
                MoveTo(probe, Destination.TrialAlone, course.Radius);
            regions.Improve(Improvement.MissingSlopes, 0);
            return null;
        }

        return outlook.CurvesDown && !course.WasRejected ? Try(outlook) : Verdict.OnCertificate(outlook.Centre, tolerance);
    }

    private Verdict? Stall(Outlook outlook)
    {
        bool isExhausted = headway.IsExhausted || course.HasCollapsed;

        // Failures explain a short step by themselves, whatever the noise. Only an answer shows that the tool still works.
        if (course.SuspectsEdge(outlook))
        {
            bool hasArrived = course.IsCutShort(outlook.Step) && outlook.Gain < outlook.Resolution && !outlook.HasFailed && !course.WasRejected;
            return isExhausted || hasArrived ? Verdict.AtEdge : null;
        }

        bool isSpent = outlook.PromisesNothing || course.IsStuck(outlook);

        // The noise is only an estimate, so a gain that the user would notice gets a call before it is given up.
        bool deservesCall = outlook.Gain > outlook.Resolution && !course.WasRejected && !outlook.IsBlurred;
        bool isAtResolution = isSpent && (headway.IsInDoubt || (outlook.IsNearBlur && outlook.Centre.Blur > tolerance && !deservesCall));
        if (regions.NoiseReport is { } report && regions.Failure is null && (isAtResolution || isExhausted))
            return Verdict.OnNoise(outlook.Centre, report);
        return isExhausted || (outlook.IsBlurred && outlook.Centre.Blur > tolerance) ? regions.Failure ?? Verdict.Stalled : null;
    }

    private Verdict? Try(Outlook outlook)
    {
        var real = regions.Confirm();
        bool isCutShort = course.IsCutShort(outlook.Step);
        var destination = course.Judge(outlook, designs.RealGainAt(real), real.Surprise);
        if (destination == Destination.Trial)
        {
            problem.NoteNewCentre();
            headway.Note(real, outlook);

            // The way back to the constraints may lie behind earlier centres, and damping would end it short.
            if (headway.DoubtsMethod(outlook) && !(isCutShort && designs.IsNearerToFeasible(real)))
                course.Damp();
        }

        MoveTo(real, destination, course.Radius);
        EndOuterIteration();
        return null;
    }

    private void MoveTo(in TrialMerit real, Destination destination, double radius)
    {
        if (destination >= Destination.Trial)
            designs.Centre = real;
        regions.Make(new Move(destination, designs.Offer(real), radius));
    }

    private Outlook OutlookOf(in TrialMerit step)
    {
        var centre = problem.TestCentre(designs.Centre.Objective);
        stationarity = centre.Kkt.Stationarity;
        double barrier = BarrierShare * tolerance * headway.Tightening * centre.ObjectiveUnit;
        double floor = 2 * step.Noise + RoundingShare * Math.Abs(centre.Objective) + barrier;
        return new Outlook(step, centre, designs.GainAt(step), tolerance, floor);
    }

    /// <summary>Finds a start at which the tools have values and slopes.</summary>
    private Verdict? Start()
    {
        Verdict? firstFailure = null;
        for (int attempt = -1; attempt < MostStarts; attempt++)
        {
            var start = regions.TryStart(attempt);
            if (regions.Failure is null)
            {
                MoveTo(start, Destination.TrialAlone, double.PositiveInfinity);
                regions.Improve(Improvement.MissingSlopes, 0);
            }

            if (regions.Failure is null)
                return null;
            firstFailure ??= regions.Failure;
        }

        return firstFailure;
    }

    /// <summary>Settles the scales at the start.</summary>
    private Verdict? Begin(SavedState? saved, Action<SavedState> onResumed)
    {
        regions.Make(new Move(Destination.Centre, IsBest: false, double.PositiveInfinity));
        var scales = problem.Survey();
        if (scales.Failure is { } failure)
            return failure;
        if (saved is not null)
            ResumeMethod(scales, saved, onResumed);
        regions.Make(new Move(Destination.Centre, IsBest: false, course.Radius));
        EndOuterIteration();
        return null;
    }

    private Verdict? Resume(SavedState saved, Action<SavedState> onResumed)
    {
        regions.Restore(saved.Regions);
        Wire.Read(saved.Regions[^1], Carry);
        onResumed(saved);
        regions.NoteMove(course.Radius);
        return null;
    }

    /// <summary>A checkpoint of version 1 holds a method that called the tools itself. Its design becomes the centre.</summary>
    private void ResumeMethod(ProblemScales scales, SavedState saved, Action<SavedState> onResumed)
    {
        var method = problem.NewMethod(scales, tolerance, rowSoftness: 0);
        if (!saved.Restore(method, rounds))
            return;
        onResumed(saved);
        regions.Predict(method.Agreement, negligibleForce: 0, objectiveScale: 0);
        if (regions.Confirm() is not { IsDefined: true } real)
            return;
        MoveTo(real, Destination.Trial, course.Radius);
        course.NoteNewCentre();
    }

    /// <summary>Moves to the best design, and tests it with whatever slopes it has.</summary>
    private Certificate TestBest()
    {
        var size = problem.Size;
        bool stays = designs.IsCentreAsGood(size?.UnitAt(designs.Centre.Objective) * size?.Variables ?? 0);
        regions.Make(new Move(stays ? Destination.Centre : Destination.Best, IsBest: false, double.PositiveInfinity));
        problem.Survey();
        return problem.TestCentre(stays ? designs.Centre.Objective : designs.Best.Objective);
    }

    private void EndOuterIteration() =>
        endOuterIteration(new OuterState(designs.Centre.Objective, designs.Centre.Violation, stationarity, MaxWeight: double.NaN));

    private void Carry(Wire wire)
    {
        designs.Carry(wire);
        course.Carry(wire);
        headway.Carry(wire);
        problem.Carry(wire);
    }
}
