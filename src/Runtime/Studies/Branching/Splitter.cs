using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Studies.Branching;

/// <summary>
/// Chooses where to split a node, by pseudocosts (Bénichou et al., 1971): what earlier splits of each variable have
/// added to the objective.
/// </summary>
internal sealed class Splitter(BoundModel model, int count)
{
    // As a share of the step between two allowed values. The barrier keeps a variable about this far from its bound.
    private const double NearlyWhole = 1e-4;

    // In the product of the two sides' gains, one that is expected to gain nothing counts as this share of the other.
    private const double LeastGainShare = 1e-6;

    private readonly Mean[] downward = new Mean[count], upward = new Mean[count];
    private readonly bool[] reachesTool = ToolReach.Of(model).Variables;
    private Mean overall;

    public void Observe(Branch branch, double gain)
    {
        if (branch.Distance <= NearlyWhole)
            return;
        double rate = Math.Max(0, gain) / branch.Distance;
        (branch.IsUpward ? upward : downward)[branch.Place].Add(rate);
        overall.Add(rate);
    }

    public bool IsNearlyWhole(Node node, double[] values) => node.Ranges.All(range =>
        range.IsFixed || GapAt(range, values[range.Variable]).Share is <= NearlyWhole or >= 1 - NearlyWhole);

    /// <summary>The leaf of a node that is nearest to a design.</summary>
    public Node Rounded(Node node, double[] values) => node with
    {
        Branch = null,
        Ranges = Array.ConvertAll(node.Ranges, range =>
        {
            double nearest = ChoicesOf(range).Nearest(Within(range, values[range.Variable]));
            return range with { Lower = nearest, Upper = nearest };
        }),
    };

    /// <summary>The two sides of the optimum of a relaxation, the nearer first.</summary>
    public Node[] SplitAt(Node node, double[] values)
    {
        int place = Unfixed(node).MaxBy(each => Score(each, GapAt(node.Ranges[each], values[node.Ranges[each].Variable]).Share));
        var range = node.Ranges[place];
        var (below, above, share) = GapAt(range, values[range.Variable]);
        var lower = node.With(place, range with { Upper = below }, new Branch(place, IsUpward: false, share));
        var upper = node.With(place, range with { Lower = above }, new Branch(place, IsUpward: true, 1 - share));
        return share <= 0.5 ? [lower, upper] : [upper, lower];
    }

    /// <summary>
    /// For a relaxation without an optimum: the halves of the first range that has ends, that of the last design first.
    /// Empty if none has, since halving would never end. A tool may know only the allowed values, so its inputs come first.
    /// </summary>
    public Node[] Halve(Node node, double[] values)
    {
        var bounded = Unfixed(node).Where(each => double.IsFinite(node.Ranges[each].Upper - node.Ranges[each].Lower));
        foreach (int place in bounded.OrderByDescending(each => reachesTool.ElementAtOrDefault(node.Ranges[each].Variable)))
        {
            var range = node.Ranges[place];
            var (below, above, _) = GapAt(range, range.Lower + (range.Upper - range.Lower) / 2);
            var lower = node.With(place, range with { Upper = below }, branch: null);
            var upper = node.With(place, range with { Lower = above }, branch: null);
            return values[range.Variable] > (below + above) / 2 ? [upper, lower] : [lower, upper];
        }

        return [];
    }

    private static IEnumerable<int> Unfixed(Node node) => Enumerable.Range(0, node.Ranges.Length).Where(place => !node.Ranges[place].IsFixed);

    private double Within(VariableRange range, double value) =>
        Math.Clamp(double.IsFinite(value) ? value : model.Variables[range.Variable].Start, range.Lower, range.Upper);

    private Choices ChoicesOf(VariableRange range) => model.Variables[range.Variable].Choices!;

    /// <summary>The two neighbouring values of a range that a value lies between, and how far it is from the first to the second.</summary>
    private (double Below, double Above, double Share) GapAt(VariableRange range, double value)
    {
        var choices = ChoicesOf(range);
        value = Within(range, value);
        double below = value < range.Upper ? choices.AtMost(value) : choices.Below(value);
        double above = choices.Above(below);
        return (below, above, (value - below) / (above - below));
    }

    private (bool IsFractional, double Product) Score(int place, double share)
    {
        double typical = overall.Or(0) > 0 ? overall.Or(0) : 1;
        double down = share * downward[place].Or(typical), up = (1 - share) * upward[place].Or(typical);
        double least = LeastGainShare * typical;
        return (share is > NearlyWhole and < 1 - NearlyWhole, Math.Max(down, least * share) * Math.Max(up, least * (1 - share)));
    }

    private struct Mean
    {
        private double sum;
        private int count;

        public void Add(double value) => (sum, count) = (sum + value, count + 1);

        public readonly double Or(double otherwise) => count > 0 ? sum / count : otherwise;
    }
}
