using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// A constraint may pin a variable to its bound, as <c>h[0] == 0</c> does with <c>h &gt;= 0</c>. The two then push on
/// each other with multipliers of any size. The least of those are the ones that say how the optimum moves.
/// </summary>
internal static class RedundantBounds
{
    /// <summary>The same optimum, with as much of each such bound's multiplier as possible cancelled in the constraint's.</summary>
    public static Design Release(BoundModel model, Design design, Activity activity)
    {
        design = design with { Variables = [.. design.Variables], Constraints = [.. design.Constraints] };
        for (int index = 0; index < model.Constraints.Count; index++)
        {
            var (row, measure) = (model.Constraints[index], design.Constraints[index]);
            if (SoleVariableOf(model, row.Node) is not var (variable, factor) || !activity.Holds(row, measure))
                continue;
            var pinned = design.Variables[variable];
            if (activity.BoundOf(model.Variables[variable], pinned) is not { } bound)
                continue;

            // The multiplier of an inequality may shrink, but not change its sign.
            double cut = bound.Rate / factor;
            if (!row.IsEquality)
                cut = Math.Clamp(cut, Math.Min(0, measure.Multiplier), Math.Max(0, measure.Multiplier));
            design.Constraints[index] = measure with { Multiplier = measure.Multiplier - cut };
            design.Variables[variable] = pinned with { Gradient = pinned.Gradient - cut * factor };
        }

        return design;
    }

    /// <summary>Null unless a node is a multiple of one free variable, plus a constant.</summary>
    private static (int Variable, double Factor)? SoleVariableOf(BoundModel model, int node)
    {
        var graph = model.Graph;
        double factor = 1;
        for (; graph.KindOf(node) == NodeKind.Sum && graph.OperandsOf(node) is [var operand]; node = operand)
            factor *= graph.NumbersOf(node)[0];
        bool isFree = graph.KindOf(node) == NodeKind.Variable && !model.Variables[graph.VariableOf(node)].IsFixed;
        return isFree && factor != 0 ? (graph.VariableOf(node), factor) : null;
    }
}
