using System.Numerics;
using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// The plain path of <see cref="InteriorPointSolver"/>, for several programs of one structure at once: Newton steps with
/// a little regularization and backtracking. A program that needs more is left as it was, for that solver.
/// </summary>
internal sealed class LaneSolver
{
    /// <summary>With fewer programs in all, lanes would not repay the compiling of their code.</summary>
    public const int FewestPrograms = 32;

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
    private readonly Lanes[] stiffness, drift;
    private Mask loaded, running, solved, haveShortStep, evaluations;
    private Lanes values, shares;

    /// <param name="plan">Of the programs' structure.</param>
    /// <param name="ports">How many of the first rows get a stiffness and a drift.</param>
    public LaneSolver(CondensedPattern plan, int ports)
    {
        programs = new LanePrograms(plan.Structure);
        functions = new LaneFunctions(plan.Structure, programs);
        barrier = new LaneBarrier(programs);
        system = new LaneSystem(plan, programs, functions, barrier);
        search = new LaneSearch(programs, functions, barrier, system);
        (stiffness, drift) = (new Lanes[ports * ports], new Lanes[ports]);
    }

    public static int Width => Lanes.Count;

    /// <summary>Copies a program that has an iterate into a lane, for the next solve.</summary>
    [MethodImpl(Optimized)]
    public void Load(NonlinearProgram program, int lane)
    {
        programs.Load(program, lane);
        functions.Evaluator.Load(program.Numbers, lane);
        loaded = loaded.WithElement(lane, -1);
    }

    [MethodImpl(Optimized)]
    public void Solve(in SolverGoal goal)
    {
        barrier.Load(loaded);
        search.Begin();
        running = functions.Evaluate(programs.Primal, loaded);
        (evaluations, loaded, solved, haveShortStep, shares) = (loaded & Mask.One, Mask.Zero, Mask.Zero, Mask.Zero, Lanes.One);
        for (int iteration = 0; iteration < MostIterations && running != Mask.Zero; iteration++)
            Iterate(goal, isFirst: iteration == 0);
        if (solved != Mask.Zero)
            Finish();
    }

    public bool HasSolved(int lane) => solved[lane] != 0;

    public long Evaluations(int lane) => evaluations[lane];

    /// <summary>The value of a slot at the last point that a lane evaluated.</summary>
    public double ValueOf(int slot, int lane) => At(ref functions.Evaluator.Values[slot], lane);

    /// <summary>Gives a program the solution of its lane.</summary>
    [MethodImpl(Optimized)]
    public LaneSolution Store(NonlinearProgram program, int lane, int cautiousRows, Span<double> ownStiffness, Span<double> ownDrift)
    {
        programs.Store(program, lane, cautiousRows);
        Take(stiffness, lane, ownStiffness);
        Take(drift, lane, ownDrift);
        return new LaneSolution(values[lane], search.Logarithms[lane], shares[lane]);
    }

    /// <summary>A lane that is solved stays where it is, so each later iteration finds its last step again.</summary>
    [MethodImpl(Optimized)]
    private void Iterate(in SolverGoal goal, bool isFirst)
    {
        running = functions.Differentiate(running);
        do
            system.Measure();
        while (LowersBarriers(goal.Barrier));

        var regularization = Factor();
        running &= system.Solve(running | solved);
        var stepSize = system.StepSize();
        running &= Vector.LessThanOrEqual(stepSize, new Lanes(InertiaCorrection.HugeStep));
        if (isFirst && goal.CautiousRows > 0 && LimitsChange(goal.CautiousRows))
            stepSize = system.StepSize();

        NoteConvergence(goal, stepSize, regularization);
        if (running != Mask.Zero)
            running = search.Search(running, ref evaluations);
    }

    /// <summary>Returns the regularization that each lane has needed.</summary>
    [MethodImpl(Optimized)]
    private Lanes Factor()
    {
        var regularization = Lanes.Zero;
        var curveDown = running & ~system.Factor(regularization);
        for (int attempt = 0; attempt < MostRegularizations && curveDown != Mask.Zero; attempt++)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                if (curveDown[lane] != 0)
                    At(ref regularization, lane) = InertiaCorrection.Next(regularization[lane], least: 0, programs.Convexification[lane]);
            }

            curveDown &= ~system.Factor(regularization);
        }

        running &= ~curveDown;
        programs.Convexification = Vector.ConditionalSelect(Vector.GreaterThan(regularization, Lanes.Zero), regularization, programs.Convexification);
        return regularization;
    }

    [MethodImpl(Optimized)]
    private bool LowersBarriers(double final)
    {
        var errors = Larger(system.Error, system.CentralityError);
        bool hasLowered = false;
        for (int lane = 0; lane < Width; lane++)
        {
            ref double parameter = ref At(ref programs.Barrier, lane);
            if (running[lane] == 0 || parameter <= final || !BarrierUpdate.IsSolved(errors[lane], parameter))
                continue;
            parameter = Math.Max(final, BarrierUpdate.Lowered(parameter));
            search.Reset(lane);
            hasLowered = true;
        }

        return hasLowered;
    }

    [MethodImpl(Optimized)]
    private bool LimitsChange(int rows)
    {
        var dualShare = barrier.LongestPrimalDualStep(system.Step);
        var isLimited = running & Vector.LessThan(dualShare, Lanes.One);
        if (isLimited == Mask.Zero)
            return false;
        shares = Vector.ConditionalSelect(isLimited, barrier.LongestStep(system.Step, fraction: Lanes.One), Lanes.One);
        for (int row = 0, index = programs.Variables; row < rows; row++, index++)
        {
            programs.Primal[index] -= Within(isLimited, (Lanes.One - shares) * (programs.Primal[index] - functions.Rows[row]));
            programs.Lower[index] = programs.Upper[index] = programs.Primal[index];
            programs.Estimate[row] -= Within(isLimited, (Lanes.One - dualShare) * (programs.Estimate[row] - programs.Multiplier[row]));
        }

        system.Measure();
        running = system.Solve(running);
        return true;
    }

    [MethodImpl(Optimized)]
    private void NoteConvergence(in SolverGoal goal, Lanes stepSize, Lanes regularization)
    {
        var areNear = running
            & Vector.LessThanOrEqual(programs.Barrier, new Lanes(goal.Barrier))
            & Vector.LessThanOrEqual(system.Error, new Lanes(goal.Tolerance));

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

    [MethodImpl(Optimized)]
    private void Finish()
    {
        values = search.Objective + Within(haveShortStep, system.RemainingChange());
        search.TakeStep(haveShortStep);
        foreach (var multiplier in programs.Multiplier)
            solved &= Vector.LessThan(Vector.Abs(multiplier), new Lanes(LargestMultiplier));
        if (drift.Length > 0)
            solved = system.FindSensitivities(stiffness, drift, solved);
    }
}

/// <summary>What a solve has come to.</summary>
/// <param name="Value">The barrier objective, penalties included.</param>
/// <param name="Logarithms">The barrier, for a parameter of 1.</param>
/// <param name="Share">The share of the change in the cautious rows that it took on.</param>
internal readonly record struct LaneSolution(double Value, double Logarithms, double Share);
