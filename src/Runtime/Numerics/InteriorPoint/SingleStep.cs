namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>One iteration of the method in its parts, for a caller who chooses the barrier parameter and the length.</summary>
internal readonly struct SingleStep(InteriorPointSolver solver, FilterLineSearch lineSearch)
{
    /// <summary>The larger error of the iterate last measured.</summary>
    public double Error => Math.Max(solver.System.Error, solver.System.CentralityError);

    /// <summary>Without an objective it is least squares: the multipliers of the soft rows from this one on are their residuals.</summary>
    public void SettleMultipliers(NonlinearProgram program, int firstRow)
    {
        for (int row = firstRow; row < program.Rows && program.ObjectiveWeight == 0; row++)
        {
            if (program.Softness[row] > 0)
                program.Multiplier[row] = (solver.Functions.Rows[row] - program.Primal[program.Variables + row]) / program.Softness[row];
        }
    }

    /// <summary>Leaves the residuals of the iterate in the solver's system. False where the functions have no derivatives.</summary>
    /// <param name="program">Without a barrier parameter it first gets slacks and duals.</param>
    /// <param name="barrier">The parameter to measure against.</param>
    /// <param name="links">How many of the first rows are links, and no constraints.</param>
    public bool Measure(NonlinearProgram program, double barrier, int links)
    {
        solver.Functions.IgnoresObjective = false;
        program.RowRegularization = InteriorPointSolver.RowRegularization;
        if (!solver.Functions.Evaluate(program, program.Primal))
            return false;
        if (program.Barrier == 0)
            solver.Start(program, barrier);
        program.Barrier = barrier;
        SettleMultipliers(program, links);
        if (!solver.Functions.Differentiate(program))
            return false;
        solver.System.Measure(program);
        return true;
    }

    /// <summary>Measures, and leaves the Newton step there too.</summary>
    public SolverOutcome Find(NonlinearProgram program, double barrier, int links, double leastRegularization = 0)
    {
        if (!Measure(program, barrier, links))
            return SolverOutcome.Undefined;

        // Without an objective, nothing else holds the variables that the rows leave free.
        double least = program.ObjectiveWeight == 0 ? Math.Max(leastRegularization, barrier) : leastRegularization;
        return InertiaCorrection.FindStep(solver.System, program, least) ? SolverOutcome.Converged : SolverOutcome.Stalled;
    }

    /// <summary>The share of the step that stays inside the bounds.</summary>
    public double LongestLength(NonlinearProgram program) => lineSearch.LongestLength(program);

    /// <summary>Goes this share of the step. False where the functions have no value.</summary>
    public bool Take(NonlinearProgram program, double length) => lineSearch.TakeIfDefined(program, length);
}
