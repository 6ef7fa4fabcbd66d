using System.Numerics;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// The plain path of <see cref="InteriorPointSolver"/> for lanes: Newton steps with a little regularization and
/// backtracking. A lane that needs more drops out.
/// </summary>
internal sealed class LaneDescent
{
    // A cold start takes about ten. Beyond this the lanes that wait cost more than starting the straggler again.
    private const int MostIterations = 25;

    // Enough to go from no regularization to several times the unit of curvature.
    private const int MostRegularizations = 6;

    // Larger multipliers may come of constraints that contradict each other, which takes restoration to find out.
    private const double LargestMultiplier = 1e6;

    private readonly LanePrograms programs;
    private readonly LaneFunctions functions;
    private readonly LaneBarrier barrier;
    private readonly LaneSystem system;
    private readonly LaneSearch search;
    private Mask loaded, running, solved, haveShortStep, evaluations;
    private Lanes merits, shares;

    public LaneDescent(CondensedPattern plan, int ports)
    {
        programs = new LanePrograms(plan.Structure);
        functions = new LaneFunctions(plan.Structure, programs);
        barrier = new LaneBarrier(programs);
        system = new LaneSystem(plan, programs, functions, barrier);
        search = new LaneSearch(programs, functions, barrier, system);
        (Stiffness, Drift) = (new Lanes[ports * ports], new Lanes[ports]);
    }

    public LanePrograms Programs => programs;

    public LaneTape Evaluator => functions.Evaluator;

    public Lanes[] Stiffness { get; }

    public Lanes[] Drift { get; }

    /// <summary>Makes a lane take part in the next run.</summary>
    public void Admit(int lane) => At(ref loaded, lane) = -1;

    public void Run(in SolverGoal goal)
    {
        functions.Evaluator.LoadSums(loaded);
        barrier.Load(loaded);
        search.Begin();
        running = functions.Evaluate(programs.Primal, loaded);
        (evaluations, loaded, solved, haveShortStep, shares) = (loaded & Mask.One, Mask.Zero, Mask.Zero, Mask.Zero, Lanes.One);
        for (int iteration = 0; iteration < MostIterations && running != Mask.Zero; iteration++)
            Iterate(goal, isFirst: iteration == 0);
        if (solved != Mask.Zero)
            Finish();
    }

    public bool HasSolved(int lane) => Has(solved, lane);

    public void Store(in LaneStore store) => programs.Store(store, solved);

    public double SoftViolationOf(int lane) => Of(programs.SoftViolation(Drift.Length), lane);

    public long Evaluations(int lane) => Of(evaluations, lane);

    public LaneSolution SolutionOf(int lane) => new(Of(merits, lane), Of(search.Logarithms, lane), Of(shares, lane));

    /// <summary>A lane that is solved stays where it is, so each later iteration finds its last step again.</summary>
    private void Iterate(in SolverGoal goal, bool isFirst)
    {
        running = functions.Differentiate(running);
        do
            system.Measure();
        while (LowersBarriers(goal.Barrier));

        var regularization = Factor();
        running &= ~system.Solve(AreNear(goal) | solved);
        var stepSize = system.StepSize();
        running &= Vector.LessThanOrEqual(stepSize, new Lanes(InertiaCorrection.HugeStep));
        if (isFirst && goal.CautiousRows > 0 && LimitsChange(goal))
            stepSize = system.StepSize();

        NoteConvergence(goal, stepSize, regularization);
        if (running != Mask.Zero)
            running = search.Search(running, ref evaluations);
    }

    /// <summary>Returns the regularization that each lane has needed.</summary>
    private Lanes Factor()
    {
        var regularization = Lanes.Zero;
        var curveDown = running & ~system.Factor(regularization);
        for (int attempt = 0; attempt < MostRegularizations && curveDown != Mask.Zero; attempt++)
        {
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (Has(curveDown, lane))
                    At(ref regularization, lane) = InertiaCorrection.Next(Of(regularization, lane), least: 0, Of(programs.Convexification, lane));
            }

            curveDown &= ~system.Factor(regularization);
        }

        running &= ~curveDown;
        programs.Convexification = Vector.ConditionalSelect(Vector.GreaterThan(regularization, Lanes.Zero), regularization, programs.Convexification);
        return regularization;
    }

    private bool LowersBarriers(double final)
    {
        var errors = Larger(system.Error, system.CentralityError);
        bool hasLowered = false;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ref double parameter = ref At(ref programs.Barrier, lane);
            if (!Has(running, lane) || parameter <= final || !BarrierUpdate.IsSolved(Of(errors, lane), parameter))
                continue;
            parameter = Math.Max(final, BarrierUpdate.Lowered(parameter));
            search.Reset(lane);
            hasLowered = true;
        }

        return hasLowered;
    }

    private bool LimitsChange(in SolverGoal goal)
    {
        var dualShare = barrier.LongestPrimalDualStep(system.Step);
        var isLimited = running & Vector.LessThan(dualShare, Lanes.One);
        if (isLimited == Mask.Zero)
            return false;
        shares = Vector.ConditionalSelect(isLimited, barrier.LongestStep(system.Step, fraction: Lanes.One), Lanes.One);
        for (int row = 0, index = programs.Variables; row < goal.CautiousRows; row++, index++)
        {
            programs.Primal[index] -= Within(isLimited, (Lanes.One - shares) * (programs.Primal[index] - functions.Rows[row]));
            programs.Lower[index] = programs.Upper[index] = programs.Primal[index];
            programs.Estimate[row] -= Within(isLimited, (Lanes.One - dualShare) * (programs.Estimate[row] - programs.Multiplier[row]));
        }

        system.Measure();
        running &= ~system.Solve(AreNear(goal));
        return true;
    }

    /// <summary>The lanes whose next step may be their last, which nothing corrects. Only those need it to be exact.</summary>
    private Mask AreNear(in SolverGoal goal) => running
        & Vector.LessThanOrEqual(programs.Barrier, new Lanes(goal.Barrier))
        & Vector.LessThanOrEqual(system.Error, new Lanes(goal.Tolerance));

    private void NoteConvergence(in SolverGoal goal, in Lanes stepSize, in Lanes regularization)
    {
        var areNear = AreNear(goal);

        // These may be at a saddle point.
        running &= ~(areNear & Vector.GreaterThan(regularization, Lanes.Zero));
        areNear &= running;
        if (areNear == Mask.Zero)
            return;
        var areShort = areNear
            & Vector.LessThanOrEqual(stepSize, new Lanes(goal.Tolerance))
            & Vector.LessThanOrEqual(barrier.LargestRelativeChange(system.Step), new Lanes(Termination.LargestLastChange));
        var areExact = areNear
            & Vector.LessThanOrEqual(system.Error, new Lanes(Termination.NegligibleError(goal.Tolerance)))
            & Vector.LessThanOrEqual(system.CentralityError, Termination.CentralityShare * programs.Barrier);
        haveShortStep |= areShort;
        solved |= areShort | areExact;
        running &= ~solved;
    }

    private void Finish()
    {
        var values = search.Objective + Within(haveShortStep, system.RemainingChange());
        search.TakeStep(haveShortStep);
        merits = values - programs.Penalty(Drift.Length) - programs.Barrier * search.Logarithms;
        foreach (var multiplier in programs.Multiplier)
            solved &= Vector.LessThan(Vector.Abs(multiplier), new Lanes(LargestMultiplier));
        if (Drift.Length > 0)
            solved = system.FindSensitivities(Stiffness, Drift, solved);
    }
}
