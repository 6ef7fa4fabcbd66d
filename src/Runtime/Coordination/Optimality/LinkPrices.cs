using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>
/// What moving a shared variable is worth on one side of each link. A link's own multiplier would say the same, except
/// that every copy of a variable on its bound takes an arbitrary share of that bound's.
/// </summary>
internal static class LinkPrices
{
    /// <summary>For each link, the derivative of the Lagrangian of all that lies on its <c>To</c> side.</summary>
    public static double[] Of(Formulation formulation, Measurement?[] blocks, Measurement coupling, VariableMeasure[] variables)
    {
        var (partition, wiring) = (formulation.Partition, formulation.Wiring);
        double[] prices = new double[partition.Links.Length], below = new double[partition.Subproblems.Length];
        for (int position = 0; position < wiring.LinksFromLeaves.Count; position++)
        {
            int index = wiring.LinksFromLeaves[position];
            var ((variable, from, to), ends) = (partition.Links[index], wiring.LinkEnds[index]!.Value);
            var (child, parent, port) = ends.ToIsChild ? (to, from, ends.To) : (from, to, ends.From);
            double slope = below[child] + blocks[child]!.Ports[port - formulation.Blocks[child].FirstPort].Slope;
            if (child == partition.Owners[variable])
                slope += coupling.Variables[wiring.QuantityOfVariable[variable]].Gradient;
            prices[index] = ends.ToIsChild ? slope : variables[variable].Gradient - slope;

            // A tree's last link leads to its root, whose sum the next tree must not inherit.
            bool isLast = position + 1 == wiring.LinksFromLeaves.Count || partition.Links[wiring.LinksFromLeaves[position + 1]].Variable != variable;
            (below[child], below[parent]) = (0, isLast ? 0 : below[parent] + slope);
        }

        return prices;
    }
}
