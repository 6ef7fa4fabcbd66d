namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>Chooses the regularization of the Hessian: enough for a step that descends and can be trusted.</summary>
internal static class InertiaCorrection
{
    // What is tried first when no earlier correction is known (first_hessian_perturbation).
    private const double First = 1e-4;

    // Otherwise the last correction is divided by this (the inverse of perturb_dec_fact).
    private const double Decrease = 3;

    // Growth while the inertia is wrong (perturb_inc_fact), faster without a guess (perturb_inc_fact_first, 100).
    private const double Increase = 8;
    private const double FirstIncrease = 30;

    // The range of a correction (min_hessian_perturbation, 1e-20; max_hessian_perturbation, 1e20).
    private const double Smallest = 1e-10;
    private const double Largest = 1e30;

    // A step of this many times its variable comes from a Hessian that is flat, not from a solution that is far.
    public const double HugeStep = 1e3;

    // A huge step is regularized in proportion to its size, but is believed once the regularization reaches the
    // limit. More regularization tames flat directions, and slows a run toward a distant solution.
    private const double PerUnitOfHugeStep = 1e-10;
    private const double LimitForHugeStep = 1e-4;

    // The least regularization after an inaccurate solve, which points to tiny pivots.
    private const double AfterInaccurateSolve = 1e-8;

    // Each rejected step costs a factorization, so the regularization grows fast and the attempts are few.
    private const double IncreaseAfterRejection = 100;
    private const int MostAttempts = 8;

    /// <summary>Leaves a step in the system, regularized by <paramref name="least"/> or more, or fails.</summary>
    public static bool FindStep(NewtonSystem system, NonlinearProgram program, double least)
    {
        for (int attempt = 0; attempt < MostAttempts && Factor(system, program, least); attempt++)
        {
            bool accurate = system.Solve(system.Residual);
            if (accurate && (system.Regularization >= LimitForHugeStep || system.StepSize(program) <= HugeStep))
                return true;
            double needed = accurate
                ? Math.Min(LimitForHugeStep, PerUnitOfHugeStep * system.StepSize(program))
                : AfterInaccurateSolve;
            least = Math.Max(IncreaseAfterRejection * system.Regularization, needed);
        }

        return false;
    }

    /// <summary>Factors with ever more regularization until the Hessian is convex along the constraints.</summary>
    private static bool Factor(NewtonSystem system, NonlinearProgram program, double least)
    {
        for (double trial = least; trial < Largest; trial = Next(trial, least, program.Convexification))
        {
            if (!system.Factor(program, trial))
                continue;
            if (trial > least)
                program.Convexification = trial;
            return true;
        }

        return false;
    }

    /// <summary>The regularization to try after one has failed.</summary>
    public static double Next(double failed, double least, double lastCorrection)
    {
        bool isKnown = lastCorrection > 0;
        double guess = isKnown ? Math.Max(lastCorrection / Decrease, Smallest) : First;
        if (failed == least && guess > least)
            return guess;
        return failed * (isKnown ? Increase : FirstIncrease);
    }
}
