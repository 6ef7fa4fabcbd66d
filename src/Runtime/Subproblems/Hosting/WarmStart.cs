using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>The point from which a solve begins, in the model's units, with NaN where nothing is known.</summary>
/// <param name="Values">For each variable.</param>
/// <param name="Multipliers">For each constraint, as a multiplier of the Lagrangian of a minimization.</param>
/// <param name="LinkPrices">For each link, the derivative of the minimized objective on its <c>To</c> side.</param>
internal sealed record WarmStart(double[] Values, double[] Multipliers, double[] LinkPrices)
{
    /// <summary>The barrier parameter at which to resume: low enough to stay near, high enough to let bounds go.</summary>
    public const double Barrier = 1e-6;

    /// <summary>Whether it has a model's sizes, which another value of a param may have changed.</summary>
    public bool Fits(BoundModel model, Partition partition) =>
        (Values.Length, Multipliers.Length, LinkPrices.Length) == (model.Variables.Count, model.Constraints.Count, partition.Links.Length);

    /// <summary>A value for every variable, within its bounds.</summary>
    public double[] ValuesWithin(BoundModel model) => [.. model.Variables.Zip(Values, (variable, value) =>
        double.IsNaN(value) ? variable.ToExtent().Start : Math.Clamp(value, variable.Lower, variable.Upper))];

    /// <summary>Puts a program here, or leaves it at its own start if the functions have no value here.</summary>
    /// <param name="solver">The program's solver.</param>
    /// <param name="program">A scaled program.</param>
    /// <param name="variables">The model's variable for each of the program's, or -1.</param>
    /// <param name="firstConstraint">The row of the first constraint.</param>
    /// <param name="constraints">The model's constraint for that row and the following.</param>
    public void Apply(InteriorPointSolver solver, NonlinearProgram program, int[] variables, int firstConstraint, int[] constraints)
    {
        double[] cold = [.. program.Primal];
        for (int k = 0; k < variables.Length; k++)
        {
            if (variables[k] < 0 || double.IsNaN(Values[variables[k]]))
                continue;
            program.Primal[k] = Values[variables[k]] / program.Scale[k];
            program.PushInside(k, Barrier);
        }

        if (!solver.Functions.EvaluateAfresh(program))
        {
            cold.CopyTo(program.Primal, 0);
            return;
        }

        solver.Start(program, Barrier);
        for (int k = 0; k < constraints.Length; k++)
            SetMultiplier(program, firstConstraint + k, Multipliers[constraints[k]]);
    }

    private static void SetMultiplier(NonlinearProgram program, int row, double unscaled)
    {
        int slack = program.Variables + row;
        double multiplier = unscaled * program.Scale[slack] / program.ObjectiveScale;
        if (!double.IsFinite(multiplier))
            return;
        program.Multiplier[row] = multiplier;
        double[] duals = multiplier > 0 ? program.UpperDual : program.LowerDual;
        if (duals[slack] > 0)
            duals[slack] = Math.Max(duals[slack], Math.Abs(multiplier));
    }
}
