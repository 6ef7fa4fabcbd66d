using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>A local method can fail to meet constraints that have a solution elsewhere. Other starts are cheaper than a wrong verdict.</summary>
internal static class Restarts
{
    // A stall is seldom the start's fault, so it gets fewer tries than a failure; large programs get one.
    private const int UsualAttempts = 10, AttemptsAfterStall = 3;
    private const int LargestCheapProgram = 500;

    public static bool MayHelp(SolverOutcome outcome) =>
        outcome is SolverOutcome.Infeasible or SolverOutcome.Undefined or SolverOutcome.Stalled;

    /// <summary>Solves from other starts. If none succeeds, the program is left where the first attempt ended.</summary>
    public static SolverOutcome Solve(InteriorPointSolver solver, NonlinearProgram program, in SolverGoal goal, Extent[] variables, SolverOutcome first)
    {
        double[] ending = new double[program.StateLength];
        program.Save(ending);
        int attempts = first == SolverOutcome.Stalled ? AttemptsAfterStall : UsualAttempts;
        if (program.Size > LargestCheapProgram)
            attempts = 1;
        for (int attempt = 1; attempt <= attempts; attempt++)
        {
            for (int k = 0; k < variables.Length; k++)
                program.Primal[k] = variables[k].Candidate(attempt, k, program.Scale[k]) / program.Scale[k];
            (program.Barrier, program.Convexification) = (0, 0);
            solver.Functions.EvaluateAfresh(program);
            if (solver.Solve(program, goal) is var outcome and (<= SolverOutcome.LeftRadius or SolverOutcome.Cancelled))
                return outcome;
        }

        program.Restore(ending);
        if (solver.Functions.Evaluate(program, program.Primal))
            solver.Functions.Differentiate(program);
        return first;
    }
}
