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
    /// <param name="formulation">The links.</param>
    /// <param name="ports">The subsystems' parts of the derivatives.</param>
    /// <param name="coupling">The coupling functions' part, by quantity.</param>
    /// <param name="whole">The sum of all parts, by quantity.</param>
    public static double[] Of(Formulation formulation, PortMeasure[] ports, VariableMeasure[] coupling, VariableMeasure[] whole)
    {
        var (partition, wiring) = (formulation.Partition, formulation.Wiring);
        var order = wiring.LinksFromLeaves;
        double[] prices = new double[partition.Links.Length], below = new double[partition.Subproblems.Length];
        for (int position = 0; position < order.Count; position++)
        {
            var (variable, from, to) = partition.Links[order[position]];
            var ends = wiring.LinkEnds[order[position]]!.Value;
            var (child, parent, port) = ends.ToIsChild ? (to, from, ends.To) : (from, to, ends.From);
            int quantity = wiring.QuantityOfVariable[variable];
            double slope = below[child] + ports[port].Slope;
            if (child == partition.Owners[variable])
                slope += coupling[quantity].Gradient;
            prices[order[position]] = ends.ToIsChild ? slope : whole[quantity].Gradient - slope;

            // A tree's last link leads to its root, whose sum the next tree must not inherit.
            bool isLast = position + 1 == order.Count || partition.Links[order[position + 1]].Variable != variable;
            below[child] = 0;
            below[parent] = isLast ? 0 : below[parent] + slope;
        }

        return prices;
    }
}
