using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Puts a program at the point of an earlier result.</summary>
internal static class WarmStarts
{
    /// <summary>Leaves the program at its own start if the functions have no value at that point.</summary>
    /// <param name="solver">The program's solver.</param>
    /// <param name="program">A scaled program.</param>
    /// <param name="start">The earlier result.</param>
    /// <param name="variables">The model's variable for each of the program's, or -1.</param>
    /// <param name="firstConstraint">The row of the first constraint.</param>
    /// <param name="constraints">The model's constraint for that row and the following.</param>
    public static void Apply(InteriorPointSolver solver, NonlinearProgram program, WarmStart start, int[] variables, int firstConstraint, int[] constraints)
    {
        double[] cold = [.. program.Primal];
        for (int k = 0; k < variables.Length; k++)
        {
            if (variables[k] < 0 || double.IsNaN(start.Values[variables[k]]))
                continue;
            program.Primal[k] = start.Values[variables[k]] / program.Scale[k];
            program.PushInside(k, WarmStart.Barrier);
        }

        if (!solver.Functions.EvaluateAfresh(program))
        {
            cold.CopyTo(program.Primal, 0);
            return;
        }

        solver.Start(program, WarmStart.Barrier);
        for (int k = 0; k < constraints.Length; k++)
        {
            int row = firstConstraint + k, slack = program.Variables + row;
            double multiplier = start.Multipliers[constraints[k]] * program.Scale[slack] / program.ObjectiveScale;
            if (!double.IsFinite(multiplier))
                continue;
            program.Multiplier[row] = multiplier;
            double[] duals = multiplier > 0 ? program.UpperDual : program.LowerDual;
            if (duals[slack] > 0)
                duals[slack] = Math.Max(duals[slack], Math.Abs(multiplier));
        }
    }
}
