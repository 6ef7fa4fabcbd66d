using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// The Lagrangian of an optimum, bounds included, as a function of the params. To first order it changes as the
/// optimal objective does, though design and multipliers stay where they are: that is the envelope theorem.
/// </summary>
internal sealed class Lagrangian
{
    /// <summary>The error of a double, as a share of the terms that it came from.</summary>
    public const double RoundingShare = 2.2e-16;

    private readonly Optimum optimum;
    private readonly BoundModel model;
    private readonly Multipliers multipliers;
    private readonly LinearTools tools;
    private readonly Interval[] intervals;

    public Lagrangian(Optimum optimum, LinearTools tools)
    {
        (this.optimum, this.tools, model, multipliers) = (optimum, tools, optimum.Model, optimum.Multipliers);
        intervals = IntervalsOf(model);
        Rounding = RoundingShare * optimum.TermsIn(model).Sum(term => Math.Abs(term.Weight) * optimum.Magnitudes[term.Node]);
    }

    /// <summary>The likely error of a change.</summary>
    public double Rounding { get; }

    /// <summary>By how much it is larger in the same model with other params.</summary>
    /// <exception cref="LeftOutException">That model has another structure, or a tool's slope cannot be had.</exception>
    public double ChangeIn(BoundModel other)
    {
        if (!Structures.AreAlike(model, other))
            throw LeftOutException.Structural();

        // Term by term, so that those which stay the same add no rounding.
        double[] values = ValuesIn(other);
        double change = 0;
        foreach (var (before, after) in optimum.TermsIn(model).Zip(optimum.TermsIn(other)))
            change += before.Weight * (values[after.Node] - optimum.Values[before.Node]);
        return change + ChangeOfSides(other) + ChangeOfBounds(other);
    }

    /// <summary>A whole number stays, and a catalogue's value goes with its entry. NaN if the choice is gone.</summary>
    private static double ValueOfChoice(double value, Variable before, Variable after)
    {
        if (before.Choices!.Listed is not { } entries)
            return value >= after.Lower && value <= after.Upper ? value : double.NaN;
        return after.Choices!.Listed is { } moved && moved.Count == entries.Count ? moved[entries.Count(entry => entry < value)] : double.NaN;
    }

    private Interval[] IntervalsOf(BoundModel bound) => multipliers.Kinks.Count > 0 ? NodeFacts.Intervals(bound) : [];

    private double ChangeOfSides(BoundModel other)
    {
        double change = 0;
        for (int row = 0; row < multipliers.Rows.Length; row++)
        {
            var (multiplier, before, after) = (multipliers.Rows[row], model.Constraints[row], other.Constraints[row]);
            if (multiplier != 0)
                change -= multiplier * (multiplier > 0 ? after.Upper - before.Upper : after.Lower - before.Lower);
        }

        return change;
    }

    private double ChangeOfBounds(BoundModel other)
    {
        double change = 0;
        foreach (var (variable, (side, rate)) in multipliers.Bounds)
        {
            var (before, after) = (model.Variables[variable], other.Variables[variable]);
            if (before.Choices is null)
                change += rate * (side == BoundSide.Lower ? after.Lower - before.Lower : after.Upper - before.Upper);
        }

        return change;
    }

    /// <summary>The two graphs may differ node by node, since binding drops a factor of 1 and joins equal calls.</summary>
    private double[] ValuesIn(BoundModel other)
    {
        var graph = other.Graph;
        var (kinks, calls) = (Counterparts(other.Kinks.Keys, model.Kinks.Keys), Counterparts(other.Calls, model.Calls));
        var otherIntervals = IntervalsOf(other);
        bool[] isRead = optimum.NodesReadIn(other);
        double[] values = new double[graph.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            if (isRead[node])
                values[node] = Evaluate(node);
        }

        return values;

        double Evaluate(int node)
        {
            if (graph.KindOf(node) == NodeKind.Variable)
                return ValueOfVariable(graph.VariableOf(node), other);
            if (graph.IsCall(node) && ((AnalysisKernel)graph.KernelOf(node)).Output is var output)
                return tools.ValueOf(calls[node - output] + output, graph.AtOperands(node, values));
            if (kinks.TryGetValue(node, out int kink) && multipliers.Kinks.ContainsKey(kink))
                return ValueOfKink(kink, [.. graph.AtOperands(node, values), otherIntervals[node].Lower]);
            return GraphValues.Of(graph, node, values);
        }
    }

    private static Dictionary<int, int> Counterparts(IEnumerable<int> nodes, IEnumerable<int> originals)
    {
        Dictionary<int, int> counterparts = [];
        foreach (var (node, original) in nodes.Zip(originals))
            counterparts[node] = original;
        return counterparts;
    }

    /// <summary>
    /// A fixed variable goes with its bounds. If they part, it is fixed no longer and the optimum has a kink.
    /// </summary>
    private double ValueOfVariable(int variable, BoundModel other)
    {
        if (model.Variables[variable].Choices is not null)
            return ValueOfChoice(optimum.Point[variable], model.Variables[variable], other.Variables[variable]);
        if (!model.Variables[variable].IsFixed)
            return optimum.Point[variable];
        return other.Variables[variable].IsFixed ? other.Variables[variable].Lower : double.NaN;
    }

    /// <summary>
    /// The design would move to keep a tie, so the kink follows each branch, and its floor, by their shares.
    /// </summary>
    private double ValueOfKink(int kink, double[] after)
    {
        double[] weights = multipliers.Kinks[kink];
        double[] before = [.. model.Graph.AtOperands(kink, optimum.Values), intervals[kink].Lower];
        double change = 0;
        for (int k = 0; k < weights.Length; k++)
            change += Functions.Chain(weights[k], after[k] - before[k]);
        return optimum.Values[kink] + change / weights.Sum();
    }
}
