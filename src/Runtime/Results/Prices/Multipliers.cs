using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Restating;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// The multipliers of an optimum, for the model as it was written and as a minimization. What is not active has none.
/// </summary>
internal sealed class Multipliers
{
    /// <param name="models">The written model, and the solved one.</param>
    /// <param name="design">The optimum of the solved one.</param>
    /// <param name="activity">Tells what is active there.</param>
    public Multipliers(Reformulation models, Design design, Activity activity)
    {
        var (written, solved) = (models.Written, models.Solved);
        ObjectiveUnit = activity.ObjectiveUnit;

        double[] rows = new double[solved.Constraints.Count];
        for (int row = 0; row < rows.Length; row++)
        {
            if (activity.Holds(solved.Constraints[row], design.Constraints[row]))
                rows[row] = design.Constraints[row].Multiplier;
        }

        Rows = rows[..written.Constraints.Count];

        for (int variable = 0; variable < written.Variables.Count; variable++)
        {
            if (!written.Variables[variable].IsFixed && BoundOf(variable) is { } bound)
                Bounds.Add(variable, bound);
        }

        foreach (var helper in models.Helpers)
            AddKink(helper, written.Graph.OperandsOf(helper.Kink).Length, rows, BoundOf(helper.Variable)?.Rate ?? 0);

        ActiveBound? BoundOf(int variable) => activity.BoundOf(solved.Variables[variable], design.Variables[variable]);
    }

    /// <summary>One variable's share of the objective.</summary>
    public double ObjectiveUnit { get; }

    /// <summary>For each constraint.</summary>
    public double[] Rows { get; }

    /// <summary>By variable. Solvers never see a fixed one, so those have none.</summary>
    public Dictionary<int, ActiveBound> Bounds { get; } = [];

    /// <summary>
    /// By the node of each restated kink that matters: the multiplier of each branch, and then that of its floor. Where
    /// branches tie, these say how much each of them counts.
    /// </summary>
    public Dictionary<int, double[]> Kinks { get; } = [];

    // A kink that several subsystems read has a helper in each.
    private void AddKink(Helper helper, int branches, double[] rows, double floor)
    {
        double[] sums = Kinks.GetValueOrDefault(helper.Kink) ?? new double[branches + 1];
        for (int k = 0; k < helper.Places.Length; k++)
            sums[helper.Places[k]] += rows[helper.FirstRow + k];
        sums[^1] += floor;
        if (sums.Sum() > 0)
            Kinks[helper.Kink] = sums;
    }
}
