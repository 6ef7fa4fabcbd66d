using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// A primal-dual interior-point method with a filter line search. It owns only work space: all that lasts from one
/// solve to the next is in the program, so one solver serves every program of its structure.
/// </summary>
internal sealed class InteriorPointSolver
{
    public const double FirstBarrier = 0.1;

    /// <summary>A scaled variable or objective beyond this has run away.</summary>
    public const double Infinity = 1e13;

    private const int MostEscapes = 4;
    private const double LongestStep = 1e3;

    private readonly FilterLineSearch lineSearch;
    private readonly Restoration restoration;
    private readonly double[] previous;
    private readonly int mostIterations;
    private int iterations, escapes;

    public InteriorPointSolver(ProgramStructure structure)
    {
        Functions = new ScaledFunctions(structure);
        System = new NewtonSystem(structure, Functions);
        lineSearch = new FilterLineSearch(structure, Functions, System);
        restoration = new Restoration(structure, Functions);
        previous = new double[structure.Pattern.Size];
        mostIterations = structure.Tape.HasAnalyses ? 100 : 600;
    }

    public ScaledFunctions Functions { get; }

    /// <summary>After a solve that converged, holds the factors at its last iterate.</summary>
    public NewtonSystem System { get; }

    /// <summary>The barrier objective at the solution, penalties included.</summary>
    public double Value { get; private set; }

    /// <summary>The share of the change in the cautious rows that the latest solve took on.</summary>
    public double Share { get; private set; }

    /// <summary>Solves a program from its iterate, or from its variables alone if it has no barrier parameter yet.</summary>
    public SolverOutcome Solve(NonlinearProgram program, in SolverGoal goal)
    {
        (iterations, escapes, Value, Share) = (0, 0, double.NaN, 1);
        Functions.IgnoresObjective = false;
        program.Give = 1e-8 / Larger(1, Larger(Largest(program.Estimate), Largest(program.Quadratic?.Gradient)));
        if (!Functions.Evaluate(program, program.Primal))
            return SolverOutcome.Undefined;
        if (program.Barrier == 0)
            Start(program, Math.Max(goal.Barrier, FirstBarrier));
        else
            program.Barrier = Math.Max(goal.Barrier, Math.Min(0.01 * program.Barrier, Lowered(program.Barrier)));

        while (true)
        {
            var outcome = Descend(program, goal, 0);
            if (outcome != SolverOutcome.Infeasible)
                return outcome;

            var feasibility = restoration.Begin(program, goal);
            outcome = Descend(program, feasibility, 0.1 * restoration.FirstViolation);
            if (restoration.End(program, outcome) is { } ending)
                return ending;
        }
    }

    /// <summary>Gives a program slacks and duals to go with its variables, at which the functions have been evaluated.</summary>
    public void Start(NonlinearProgram program, double barrier)
    {
        program.Barrier = barrier;
        for (int row = 0; row < program.Rows; row++)
        {
            program.Primal[program.Variables + row] = Functions.Rows[row];
            program.PushInside(program.Variables + row, barrier);
        }

        Barrier.Centre(program);
        for (int row = 0, index = program.Variables; row < program.Rows; row++, index++)
            program.Multiplier[row] = program.IsPinned(index) ? program.Estimate[row] : program.UpperDual[index] - program.LowerDual[index];
    }

    private static double Lowered(double barrier) => barrier * Math.Min(0.2, Math.Sqrt(barrier));

    /// <summary>Newton iterations. <see cref="SolverOutcome.Infeasible"/> here asks for restoration, which ends at a violation of <paramref name="enough"/>.</summary>
    private SolverOutcome Descend(NonlinearProgram program, in SolverGoal goal, double enough)
    {
        lineSearch.Reset();
        program.Primal.CopyTo(previous, 0);
        var watch = new ProgressWatch();
        while (true)
        {
            if (goal.Cancellation.IsCancellationRequested)
                return SolverOutcome.Cancelled;
            if (Functions.IgnoresObjective && restoration.Violation(program) <= enough)
                return SolverOutcome.Converged;
            if (!Differentiate(program))
                return SolverOutcome.Undefined;

            System.Measure(program);
            while (program.Barrier > goal.Barrier && watch.AllowsLowering && Math.Max(System.Error, System.CentralityError) <= 10 * program.Barrier)
                SetBarrier(program, Math.Max(goal.Barrier, Lowered(program.Barrier)));

            if (!FindStep(program, watch.LeastShift))
                return GiveUp(program);
            if (iterations == 0 && escapes == 0 && goal.CautiousRows > 0 && Share == 1)
                Moderate(program, goal.CautiousRows);
            if (program.Barrier <= goal.Barrier && System.Error <= Math.Max(1e-8, goal.Tolerance * goal.Tolerance) && Escapes(program))
                continue;
            if (program.Barrier <= goal.Barrier && HasConverged(program, goal.Tolerance, out bool stepIsShort))
            {
                Value = lineSearch.Current(program).Objective + (stepIsShort ? System.RemainingChange(program) : 0);
                if (stepIsShort)
                    lineSearch.Take(program, 1);
                return SolverOutcome.Converged;
            }

            if (++iterations > mostIterations || watch.HasStagnated(System.Error, program.Barrier))
                return GiveUp(program);
            program.Primal.CopyTo(previous, 0);
            if (!lineSearch.Search(program))
            {
                Functions.Evaluate(program, program.Primal);
                if (!watch.Retries() || IsInfeasible(program))
                    return GiveUp(program);
                lineSearch.Reset();
                continue;
            }

            if (Ending(program, goal) is { } ending)
                return ending;
            if (watch.IsJammed(lineSearch.Length) && program.Barrier < 0.01 * FirstBarrier && !Functions.IgnoresObjective)
                SetBarrier(program, Math.Clamp(Math.Sqrt(program.Barrier) * 0.1, 10 * program.Barrier, FirstBarrier));
        }
    }

    /// <summary>
    /// The first Newton step is the change that the sensitivities predict. Where it would cross a bound, or change the sign
    /// of a dual, the prediction is void; so the rows' right-hand sides and estimates move only as far as that point.
    /// </summary>
    private void Moderate(NonlinearProgram program, int rows)
    {
        Share = Barrier.LongestPrimalDualStep(program, System.Step);
        if (Share == 1)
            return;
        for (int row = 0; row < rows; row++)
        {
            program.Pin(row, double.Lerp(Functions.Rows[row], program.Primal[program.Variables + row], Share));
            program.Estimate[row] = double.Lerp(program.Multiplier[row], program.Estimate[row], Share);
        }

        System.Measure(program);
        System.Solve(System.Residual);
    }

    private void SetBarrier(NonlinearProgram program, double barrier)
    {
        program.Barrier = barrier;
        lineSearch.Reset();
        System.Measure(program);
    }

    /// <summary>Differentiates at the iterate, backing off toward the previous one from a point without derivatives.</summary>
    private bool Differentiate(NonlinearProgram program)
    {
        for (int attempt = 0; !Functions.Differentiate(program); attempt++)
        {
            if (attempt == 8)
                return false;
            for (int index = 0; index < previous.Length; index++)
                program.Primal[index] = (program.Primal[index] + previous[index]) / 2;
            Functions.Evaluate(program, program.Primal);
        }

        return true;
    }

    private bool FindStep(NonlinearProgram program, double leastShift)
    {
        if (Functions.IgnoresObjective)
            leastShift = Math.Max(leastShift, program.Barrier);
        for (int attempt = 0; attempt < 8 && System.Factor(program, leastShift); attempt++)
        {
            bool accurate = System.Solve(System.Residual);

            // A huge step comes from a Hessian that is flat, not from a solution that is far.
            if (accurate && (System.Shift >= 1e-4 || StepSize(program) <= LongestStep))
                return true;
            leastShift = Math.Max(100 * System.Shift, accurate ? Math.Min(1e-4, 1e-10 * StepSize(program)) : 1e-8);
        }

        return false;
    }

    private double StepSize(NonlinearProgram program)
    {
        double size = 0;
        for (int variable = 0; variable < program.Variables; variable++)
            size = Larger(size, Math.Abs(System.Step[variable]) / Larger(1, Math.Abs(program.Primal[variable])));
        return size;
    }

    private bool HasConverged(NonlinearProgram program, double tolerance, out bool stepIsShort)
    {
        stepIsShort = false;
        if (System.Error > tolerance)
            return false;
        stepIsShort = StepSize(program) <= tolerance && Barrier.Disturbance(program, System.Step) <= 0.4;
        return (stepIsShort && System.Shift <= tolerance)
            || (System.Error <= Math.Max(1e-2 * tolerance * tolerance, 1e-13) && System.CentralityError <= 0.1 * program.Barrier);
    }

    /// <summary>Leaves a saddle point or a maximum along a direction of negative curvature.</summary>
    private bool Escapes(NonlinearProgram program)
    {
        if (System.Shift == 0 || escapes == MostEscapes)
            return false;
        escapes++;
        if (System.LeastCurvature(program) < -1e-7)
        {
            Array.Clear(System.MultiplierStep);
            program.Primal.CopyTo(previous, 0);
            lineSearch.Take(program, 0.1 * Barrier.LongestStep(program, System.Step, 1));
            lineSearch.Reset();
            if (Functions.Evaluate(program, program.Primal))
                return true;
            previous.CopyTo(program.Primal, 0);
            Functions.Evaluate(program, program.Primal);
        }

        System.Measure(program);
        System.Solve(System.Residual);
        return false;
    }

    private SolverOutcome? Ending(NonlinearProgram program, in SolverGoal goal)
    {
        if (Functions.IgnoresObjective)
            return null;
        if (goal.Radius < double.PositiveInfinity && program.Quadratic?.Distance(program.Primal) > goal.Radius)
            return SolverOutcome.LeftRadius;
        double size = Largest(program.Primal.AsSpan(0, program.Variables));
        if (size > Infinity || Functions.Objective < -Infinity * Infinity)
            return restoration.Violation(program) > 1e-6 * Math.Max(1, size) ? SolverOutcome.Infeasible : SolverOutcome.Unbounded;

        // Multipliers explode when the linearized constraints contradict each other.
        double soft = 1, hard = 0;
        for (int row = 0; row < program.Rows; row++)
        {
            if (program.Softness[row] > 0)
                soft = Larger(soft, Math.Abs(program.Multiplier[row]));
            else
                hard = Larger(hard, Math.Abs(program.Multiplier[row]));
        }

        return hard > 1e8 * Math.Max(soft, Largest(Functions.Gradient)) && IsInfeasible(program) ? SolverOutcome.Infeasible : null;
    }

    private bool IsInfeasible(NonlinearProgram program) => !Functions.IgnoresObjective && restoration.Violation(program) > Restoration.Feasible;

    private SolverOutcome GiveUp(NonlinearProgram program)
    {
        Value = lineSearch.Current(program).Objective;
        if (iterations++ < mostIterations && IsInfeasible(program) && System.Error > 1e-6)
            return SolverOutcome.Infeasible;
        return System.Error <= 1e-4 ? SolverOutcome.NearlyConverged : SolverOutcome.Stalled;
    }
}
