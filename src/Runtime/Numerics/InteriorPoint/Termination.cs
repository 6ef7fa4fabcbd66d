using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>The tests that end a descent. They change nothing.</summary>
internal readonly struct Termination(ScaledFunctions functions, NewtonSystem system, Restoration restoration)
{
    // An error that counts as stationary however tight the tolerance, so that a saddle is left before noise stalls.
    private const double StationaryError = 1e-8;

    // A last step is taken unchecked, so it may change the distance to a bound, or its dual, by only this share.
    public const double LargestLastChange = 0.4;

    // Without a short step, the error must be this share of what one would leave, or at the level of rounding...
    private const double ResidualShare = 1e-2;
    private const double RoundingError = 1e-13;

    // ...and complementarity must be within this share of the barrier parameter.
    public const double CentralityShare = 0.1;

    // A scaled variable beyond this has diverged (diverging_iterates_tol, 1e20). For the objective, it is squared.
    private const double Diverged = 1e13;

    // Diverging iterates show unboundedness only if they are feasible to this share of their size.
    private const double DivergedViolation = 1e-6;

    // Multipliers explode when the linearized constraints contradict each other. A lower ratio to the forces that
    // they balance starts restoration sooner, also on problems that are merely degenerate.
    private const double ExplodedMultiplier = 1e8;

    // Below this error, a failed descent has too little violation left for restoration to help.
    private const double LeastErrorToRestore = 1e-6;

    // A failed descent that ends below this error is still of use to the caller.
    private const double AcceptableError = 1e-4;

    public static double NegligibleError(double tolerance) => Math.Max(ResidualShare * tolerance * tolerance, RoundingError);

    /// <summary>Whether the first-order conditions hold so well that only curvature could lead further.</summary>
    public bool IsStationary(NonlinearProgram program, in SolverGoal goal) =>
        program.Barrier <= goal.Barrier && system.Error <= Math.Max(StationaryError, goal.Tolerance * goal.Tolerance);

    /// <summary>Whether the next step may be the last.</summary>
    public bool IsNear(NonlinearProgram program, in SolverGoal goal) => program.Barrier <= goal.Barrier && !(system.Error > goal.Tolerance);

    public bool IsStepShort(NonlinearProgram program, in SolverGoal goal) =>
        system.StepSize(program) <= goal.Tolerance && Barrier.LargestRelativeChange(program, system.Step) <= LargestLastChange;

    /// <summary>Whether the last barrier problem is solved, either by the pending step or already.</summary>
    public bool HasConverged(NonlinearProgram program, in SolverGoal goal, out bool stepIsShort)
    {
        double tolerance = goal.Tolerance;
        stepIsShort = false;
        if (!IsNear(program, goal))
            return false;
        stepIsShort = IsStepShort(program, goal);

        // A step that regularization has shortened says nothing of the distance to the solution.
        if (stepIsShort && system.Regularization <= tolerance)
            return true;
        return system.Error <= NegligibleError(tolerance) && system.CentralityError <= CentralityShare * program.Barrier;
    }

    /// <summary>How the descent ends if the iterate or its multipliers have run away, or else null.</summary>
    public SolverOutcome? Divergence(NonlinearProgram program, in SolverGoal goal)
    {
        if (functions.IgnoresObjective)
            return null;
        if (goal.Radius < double.PositiveInfinity && program.Quadratic?.Distance(program.Primal) > goal.Radius)
            return SolverOutcome.LeftRadius;

        double size = Largest(program.Primal.AsSpan(0, program.Variables));
        if (size > Diverged || functions.Objective < -Diverged * Diverged)
        {
            bool isViolated = restoration.Violation(program) > DivergedViolation * Math.Max(1, size);
            return isViolated ? SolverOutcome.Infeasible : SolverOutcome.Unbounded;
        }

        return MultipliersHaveExploded(program) && NeedsRestoration(program) ? SolverOutcome.Infeasible : null;
    }

    /// <summary>How a descent ends that can make no more progress.</summary>
    public SolverOutcome Failure(NonlinearProgram program, bool mayRestore)
    {
        if (mayRestore && NeedsRestoration(program) && system.Error > LeastErrorToRestore)
            return SolverOutcome.Infeasible;
        return system.Error <= AcceptableError ? SolverOutcome.NearlyConverged : SolverOutcome.Stalled;
    }

    public bool NeedsRestoration(NonlinearProgram program) =>
        !functions.IgnoresObjective && restoration.Violation(program) > Restoration.Feasible;

    private bool MultipliersHaveExploded(NonlinearProgram program)
    {
        double soft = 1, hard = 0;
        for (int row = 0; row < program.Rows; row++)
        {
            if (program.Softness[row] > 0)
                soft = Larger(soft, Math.Abs(program.Multiplier[row]));
            else
                hard = Larger(hard, Math.Abs(program.Multiplier[row]));
        }

        return hard > ExplodedMultiplier * Math.Max(soft, Largest(functions.Gradient));
    }
}
