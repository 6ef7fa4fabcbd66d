using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// Origins for the variables whose start dwarfs every distance over which they matter. Every rule carries units, and
/// nothing but the model decides, so workers choose as their client does.
/// </summary>
/// <param name="Values">For each variable; 0 for an ordinary one.</param>
/// <param name="Pedestal">See <see cref="Offsets.Pedestal"/>.</param>
/// <param name="FirstObjective">The objective at the start.</param>
internal sealed record Origins(double[] Values, double Pedestal, double FirstObjective)
{
    // In starts. Kernels still see the whole value, whose last digit must stay well within the tolerance of a scale.
    private const double SmallestScale = 1e-8;

    /// <summary>Null if all the variables are ordinary.</summary>
    public static Origins? Of(BoundModel model)
    {
        if (model.Variables.TrueForAll(variable => variable.Start == 0))
            return null;
        bool[] feedsAnalysis = FeedingAnalyses(model.Graph);
        var expansion = new Expansion(model);
        var reaches = OwnReaches(model, expansion, feedsAnalysis);
        Neighbours.Consult(model, expansion, reaches);
        if (!Array.Exists(reaches, reach => reach.IsOffset))
            return null;

        reaches = Array.ConvertAll(reaches, Resolvable);
        double first = model.ObjectiveTerms.Sum(term => expansion.Values[term.Node]);
        return new Origins([.. model.Variables.Select(OriginOf)], Offsets.Pedestal.Of(model, expansion, reaches, first), first);

        double OriginOf(Variable variable, int index)
        {
            if (reaches[index].IsOffset)
                return Beside(variable, reaches[index]);

            // What cannot move may still be a large term beside the others.
            return reaches[index].Confinement == 0 && !feedsAnalysis[variable.Node] ? reaches[index].Start : 0;
        }
    }

    /// <summary>Whether an input of an analysis depends on each node. Those stay as written, or the tool would lose its bounds.</summary>
    public static bool[] FeedingAnalyses(ExpressionGraph graph)
    {
        bool[] feeds = new bool[graph.Count];
        if (!graph.Kernels.Any(kernel => kernel.IsAnalysis))
            return feeds;
        for (int node = 0; node < graph.Count; node++)
            feeds[node] = graph.IsCall(node);
        graph.MarkOperands(feeds);
        return feeds;
    }

    private static Reach[] OwnReaches(BoundModel model, Expansion expansion, bool[] feedsAnalysis)
    {
        var distances = new Distances(model, expansion);
        double[] confinements = Confinements.Of(model);
        var reaches = new Reach[confinements.Length];
        for (int index = 0; index < reaches.Length; index++)
        {
            var variable = model.Variables[index];
            var reach = new Reach(expansion.Values[variable.Node], confinements[index]);
            reaches[index] = feedsAnalysis[variable.Node]
                ? reach with { Distance = double.PositiveInfinity }
                : reach.With(Math.Min(distances.LargestOf(variable), reach.Confinement));
        }

        return reaches;
    }

    private static Reach Resolvable(Reach reach)
    {
        double smallest = SmallestScale * Math.Abs(reach.Start);
        return reach.IsOffset && reach.Move < smallest ? reach with { Distance = smallest, Confinement = smallest } : reach;
    }

    /// <summary>
    /// An origin one move away makes that the size of the new start, and so its scale. Unlike a declared scale, the
    /// solvers may still correct it. It is not put beyond a bound that the start is on, which would pass for a default.
    /// </summary>
    private static double Beside(in Variable variable, Reach reach) =>
        reach.Start == variable.Lower ? reach.Start + reach.Move : reach.Start - reach.Move;
}
