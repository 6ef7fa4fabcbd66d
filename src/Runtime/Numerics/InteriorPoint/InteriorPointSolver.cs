using AlcLang.Runtime.Model;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// A primal-dual interior-point method with a filter line search, after Wächter and Biegler (2006). It owns only work
/// space: all that a solve needs of the last is in the program, so one solver can serve every program of its structure.
/// </summary>
/// <remarks>
/// A constant in this folder that has a counterpart in their solver, Ipopt, names that option, and gives its default
/// where ours differs. The others are empirical, and say what they guard or trade.
/// </remarks>
internal sealed class InteriorPointSolver
{
    /// <summary>The barrier parameter of a cold start (mu_init).</summary>
    public const double FirstBarrier = 0.1;

    /// <summary>
    /// How far a hard row yields for each unit of the barrier parameter's root, at a multiplier of the expected size.
    /// More keeps multipliers smaller, and lets the solution violate its constraints more.
    /// </summary>
    public const double RowRegularization = 3e-9;

    /// <summary>Below this barrier parameter a hard row yields only to a change of its multiplier, and so is met in the end.</summary>
    public const double SettledBarrier = 1e-6;

    // Halvings of a step that ended at a point without derivatives. Each costs a differentiation.
    private const int MostRetreats = 8;

    // Ends a cycle of leaving a saddle point and falling back to it.
    private const int MostEscapes = 4;

    // No line search checks a step along negative curvature, so it is kept short and far from the bounds.
    private const double EscapeLength = 0.1;

    private readonly FilterLineSearch lineSearch;
    private readonly Restoration restoration;
    private readonly Termination termination;
    private readonly FactoredIterate? factored;
    private readonly double[] previous;
    private int iterations, escapes, mostIterations;
    private bool hasLimitedChange;

    public InteriorPointSolver(ProgramStructure structure)
    {
        Functions = new ScaledFunctions(structure);
        System = new NewtonSystem(structure, Functions);
        lineSearch = new FilterLineSearch(structure, Functions, System);
        restoration = new Restoration(structure, Functions);
        termination = new Termination(Functions, System, restoration);
        previous = new double[structure.Pattern.Size];
    }

    /// <summary>A solver for this program alone, which carries its derivatives and factors from one solve to the next.</summary>
    public InteriorPointSolver(NonlinearProgram program)
        : this(program.Structure) => factored = new FactoredIterate(program, Functions);

    public ScaledFunctions Functions { get; }

    /// <summary>After a solve that converged, holds the factors at its last iterate.</summary>
    public NewtonSystem System { get; }

    public SingleStep Single => new(this, lineSearch);

    /// <summary>Of the latest solve.</summary>
    public int Iterations => iterations;

    /// <summary>The barrier objective at the solution, penalties included.</summary>
    public double Value { get; private set; }

    /// <summary>The share of the change in the cautious rows that the latest solve took on.</summary>
    public double Share { get; private set; }

    private bool IsRestoring => Functions.IgnoresObjective;

    private bool IsFirstStep => iterations == 0 && escapes == 0 && !hasLimitedChange;

    /// <summary>Solves a program from its iterate, or from its variables if it has no barrier parameter yet.</summary>
    public SolverOutcome Solve(NonlinearProgram program, in SolverGoal goal)
    {
        (iterations, escapes, mostIterations) = (0, 0, goal.MostIterations);
        Value = double.NaN;
        (Share, hasLimitedChange) = (1, false);
        Functions.IgnoresObjective = false;
        bool isFactored = factored is { IsCurrent: true };
        if (!isFactored && !Functions.Evaluate(program, program.Primal))
            return SolverOutcome.Undefined;
        Begin(program, goal);
        RememberIterate(program);
        if (isFactored)
            Predict(program, goal, factored!);

        while (true)
        {
            var outcome = Descend(program, goal);
            if (outcome != SolverOutcome.Infeasible)
                return outcome;

            var feasibility = restoration.Begin(program, goal);
            RememberIterate(program);
            outcome = Descend(program, feasibility);
            if (restoration.End(program, outcome) is { } ending)
                return ending;
            RememberIterate(program);
        }
    }

    /// <summary>Sets a program's barrier parameter for a solve. If it has none yet, its functions must have been evaluated.</summary>
    public void Begin(NonlinearProgram program, in SolverGoal goal)
    {
        program.RowRegularization = RowRegularization / ExpectedMultiplier(program);
        bool isSettled = program.Barrier > 0 && goal.Barrier <= SettledBarrier;
        for (int row = 0; row < program.Rows; row++)
        {
            if (program.Softness[row] == 0)
                program.Estimate[row] = isSettled ? program.Multiplier[row] : 0;
        }

        if (program.Barrier == 0)
            Start(program, Math.Max(goal.Barrier, FirstBarrier));
        else
            program.Barrier = Math.Max(goal.Barrier, BarrierUpdate.Resumed(program.Barrier));
    }

    /// <summary>
    /// Gives a program slacks and duals to go with its variables, where the functions were evaluated.
    /// </summary>
    public void Start(NonlinearProgram program, double barrier)
    {
        program.Barrier = barrier;
        Initialization.SetSlacksAndDuals(program, Functions.Rows);
        Initialization.SetMultipliers(program);
    }

    private static double ExpectedMultiplier(NonlinearProgram program)
    {
        double largest = Larger(1, Largest(program.Quadratic?.Gradient));
        for (int row = 0; row < program.Rows; row++)
        {
            if (program.Softness[row] > 0)
                largest = Larger(largest, Math.Abs(program.Estimate[row]));
        }

        return largest;
    }

    /// <summary>
    /// The first step, with the factors that the last solve left. They hold the old softness, which matters little: a
    /// row that ends at its right-hand side, with its estimate for a multiplier, is not stretched.
    /// </summary>
    private void Predict(NonlinearProgram program, in SolverGoal goal, FactoredIterate last)
    {
        last.Rewind();
        last.SwapSoftness();
        lineSearch.Reset();
        System.Measure(program);
        LowerBarrier(program, goal.Barrier);
        if (System.Solve(System.Residual) && System.StepSize(program) <= InertiaCorrection.HugeStep)
        {
            if (goal.CautiousRows > 0)
                LimitChange(program, goal.CautiousRows);
            if (lineSearch.Search(program))
                iterations++;
            else
                Functions.Evaluate(program, program.Primal);
        }

        last.SwapSoftness();
    }

    /// <summary>Newton iterations. <see cref="SolverOutcome.Infeasible"/> here asks for restoration.</summary>
    private SolverOutcome Descend(NonlinearProgram program, in SolverGoal goal)
    {
        lineSearch.Reset();
        var progress = new ProgressWatch();
        while (!goal.Cancellation.IsCancellationRequested)
        {
            if (IsRestoring && restoration.HasSucceeded(program))
                return SolverOutcome.Converged;
            if (!Differentiate(program))
                return SolverOutcome.Undefined;

            System.Measure(program);
            if (progress.AllowsLowering)
                LowerBarrier(program, goal.Barrier);

            if (EndsOnOldFactors(program, goal))
                return Finish(program, stepIsShort: true);
            if (!FindStep(program, progress.LeastRegularization))
                return GiveUp(program);
            if (IsFirstStep && goal.CautiousRows > 0)
                LimitChange(program, goal.CautiousRows);

            if (termination.IsStationary(program, goal) && EscapesSaddle(program))
                continue;
            if (termination.HasConverged(program, goal, out bool stepIsShort))
                return Finish(program, stepIsShort);
            if (++iterations > mostIterations || progress.HasStagnated(System.Error, program.Barrier))
                return GiveUp(program);

            RememberIterate(program);
            if (!lineSearch.Search(program))
            {
                if (PreparesRetry(program, ref progress))
                    continue;
                return GiveUp(program);
            }

            if (termination.Divergence(program, goal) is { } ending)
                return ending;
            if (progress.NeedsRecentring(lineSearch.Length))
                RaiseBarrier(program);
        }

        return SolverOutcome.Cancelled;
    }

    private void RememberIterate(NonlinearProgram program) => program.Primal.CopyTo(previous, 0);

    /// <summary>Differentiates at the iterate, backing off toward the previous one while that fails.</summary>
    private bool Differentiate(NonlinearProgram program)
    {
        for (int retreats = 0; !Functions.Differentiate(program); retreats++)
        {
            if (retreats == MostRetreats)
                return false;
            for (int index = 0; index < previous.Length; index++)
                program.Primal[index] = (program.Primal[index] + previous[index]) / 2;
            Functions.Evaluate(program, program.Primal);
        }

        return true;
    }

    private void LowerBarrier(NonlinearProgram program, double final)
    {
        while (program.Barrier > final && BarrierUpdate.IsSolved(Math.Max(System.Error, System.CentralityError), program.Barrier))
            SetBarrier(program, Math.Max(final, BarrierUpdate.Lowered(program.Barrier)));
    }

    private void RaiseBarrier(NonlinearProgram program)
    {
        if (BarrierUpdate.MayRaise(program.Barrier) && !IsRestoring)
            SetBarrier(program, BarrierUpdate.Raised(program.Barrier));
    }

    private void SetBarrier(NonlinearProgram program, double barrier)
    {
        program.Barrier = barrier;
        lineSearch.Reset();
        System.Measure(program);
    }

    /// <summary>After a whole step on a convex model, another factorization would mostly serve to confirm it.</summary>
    private bool EndsOnOldFactors(NonlinearProgram program, in SolverGoal goal)
    {
        bool followsWholeStep = iterations > 0 && lineSearch.Length == 1 && System.Regularization == 0;
        return goal.MayEndOnOldFactors
            && followsWholeStep
            && termination.IsNear(program, goal)
            && System.Solve(System.Residual)
            && termination.IsStepShort(program, goal);
    }

    private bool FindStep(NonlinearProgram program, double leastRegularization)
    {
        // Without an objective, nothing else holds the variables that the rows leave free.
        if (IsRestoring)
            leastRegularization = Math.Max(leastRegularization, program.Barrier);
        return InertiaCorrection.FindStep(System, program, leastRegularization);
    }

    /// <summary>
    /// The first Newton step is the change that the sensitivities predict. Where it would cross a bound the prediction is
    /// void, so the rows' right-hand sides move only as far as that; and their estimates only until a dual would change sign.
    /// </summary>
    private void LimitChange(NonlinearProgram program, int rows)
    {
        double dualShare = Barrier.LongestPrimalDualStep(program, System.Step);
        if (dualShare == 1)
            return;
        Share = Barrier.LongestStep(program, System.Step, fraction: 1);
        hasLimitedChange = true;
        for (int row = 0; row < rows; row++)
        {
            program.Pin(row, Between(Functions.Rows[row], program.Primal[program.Variables + row], Share));
            program.Estimate[row] = Between(program.Multiplier[row], program.Estimate[row], dualShare);
        }

        RecomputeStep(program);
    }

    /// <summary>Leaves a saddle point or a maximum along a direction of negative curvature.</summary>
    private bool EscapesSaddle(NonlinearProgram program)
    {
        if (System.Regularization == 0 || escapes == MostEscapes)
            return false;
        escapes++;
        if (System.CurvesDown(program))
        {
            Array.Clear(System.MultiplierStep);
            RememberIterate(program);
            lineSearch.Take(program, EscapeLength * Barrier.LongestStep(program, System.Step, fraction: 1));
            lineSearch.Reset();
            if (Functions.Evaluate(program, program.Primal))
                return true;
            previous.CopyTo(program.Primal, 0);
            Functions.Evaluate(program, program.Primal);
        }

        RecomputeStep(program);
        return false;
    }

    private void RecomputeStep(NonlinearProgram program)
    {
        System.Measure(program);
        System.Solve(System.Residual);
    }

    /// <summary>After a failed line search, returns to the iterate, and says whether to try another step.</summary>
    private bool PreparesRetry(NonlinearProgram program, ref ProgressWatch progress)
    {
        Functions.Evaluate(program, program.Primal);
        if (!progress.Retries() || termination.NeedsRestoration(program))
            return false;
        lineSearch.Reset();
        return true;
    }

    /// <summary>A short last step is taken without evaluating the functions, and its effect is predicted.</summary>
    private SolverOutcome Finish(NonlinearProgram program, bool stepIsShort)
    {
        Value = lineSearch.Current(program).Objective + (stepIsShort ? System.RemainingChange(program) : 0);
        factored?.Keep();
        if (stepIsShort)
            lineSearch.Take(program, 1);
        if (System.Regularization == 0 && !IsRestoring)
            factored?.Seal();
        return SolverOutcome.Converged;
    }

    private SolverOutcome GiveUp(NonlinearProgram program)
    {
        Value = lineSearch.Current(program).Objective;

        // Counting this as an iteration keeps descent and restoration from alternating for ever.
        bool hasIterationsLeft = iterations++ < mostIterations;
        return termination.Failure(program, mayRestore: hasIterationsLeft);
    }
}
