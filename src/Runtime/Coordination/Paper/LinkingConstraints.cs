using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The scaled vector q of equation 23, the links and then the coupling constraints, and what each subproblem sees of it.</summary>
internal sealed class LinkingConstraints
{
    private readonly Formulation formulation;
    private readonly Exchange exchange;
    private readonly ProblemScales scales;
    private readonly Penalties penalties;
    private readonly LinkEnds?[] links;
    private readonly Groups linksAt;
    private readonly Func<int, double> inputValue;

    // The value of every node of the coupling functions.
    private readonly double[] nodes;

    public LinkingConstraints(CoordinationContext context, Penalties penalties)
    {
        (formulation, exchange, scales, this.penalties) = (context.Rounds.Formulation, context.Rounds.Exchange, context.Scales, penalties);
        links = formulation.Wiring.LinkEnds;
        linksAt = new Groups(exchange.Values.Length, [.. links.SelectMany((ends, link) => ends is { } both ? new[] { (both.From, link), (both.To, link) } : [])]);
        nodes = new double[formulation.Coupling.Graph.Count];
        Values = new double[penalties.Weights.Length];
        inputValue = input => exchange.Values[formulation.Wiring.InputPorts[input]] * scales.Quantities[input].Scale;
    }

    public double[] Values { get; }

    /// <summary>f0, in the model's units.</summary>
    public double CouplingObjective => nodes[formulation.Coupling.Objective];

    /// <summary>Computes q afresh from the copies.</summary>
    public void Evaluate()
    {
        var graph = formulation.Coupling.Graph;
        for (int node = 0; node < nodes.Length; node++)
            nodes[node] = graph.KindOf(node) == NodeKind.Variable ? inputValue(graph.VariableOf(node)) : GraphValues.Of(graph, node, nodes);
        for (int link = 0; link < links.Length; link++)
            Values[link] = links[link] is { } ends ? exchange.Values[ends.From] - exchange.Values[ends.To] : 0;
        for (int row = 0, i = links.Length; i < Values.Length; row++, i++)
        {
            // The slack of equation 6 at its minimizer. Left to a solver, it could stick at zero.
            var (lower, upper, _, scale) = scales.CouplingRows[row];
            double value = nodes[formulation.Coupling.Rows[row].Node] / scale;
            Values[i] = value - Math.Clamp(value + penalties.Multipliers[i] / Stiffness(i), lower / scale, upper / scale);
        }
    }

    /// <summary>Writes a block's penalties into the exchange. All the links of one copy add up to one quadratic.</summary>
    public void Pose(Block block)
    {
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            double stiffness = 0, pull = 0, estimate = 0;
            foreach (int link in linksAt[port])
            {
                var (from, to, _) = links[link]!.Value;
                stiffness += Stiffness(link);
                pull += Stiffness(link) * exchange.Values[from + to - port];
                estimate += port == from ? penalties.Multipliers[link] : -penalties.Multipliers[link];
            }

            if (formulation.Wiring.Ports[port].CouplingRow is var row and >= 0)
                (stiffness, estimate) = (Stiffness(links.Length + row), penalties.Multipliers[links.Length + row]);
            (exchange.Softness[port], exchange.Targets[port], exchange.Estimates[port]) = stiffness > 0 ? (1 / stiffness, pull / stiffness, estimate) : (Exchange.Unlinked, 0, 0);
        }

        block.Slice!.Freeze(nodes, exchange.Frozen.AsSpan(block.FirstFrozen));
    }

    /// <summary>Takes in a block's new solution.</summary>
    public void Absorb(Block block) => block.Slice!.Update(nodes, inputValue);

    /// <summary>Multiplies the weights of all that a block takes part in.</summary>
    public void Tighten(Block block, double factor)
    {
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            foreach (int i in formulation.Wiring.Ports[port].CouplingRow is var row and >= 0 ? [links.Length + row] : linksAt[port])
                penalties.Weights[i] = Math.Min(factor * penalties.Weights[i], Penalties.LargestWeight);
        }
    }

    /// <summary>Whether a block's copies are far from their neighbours, so that its own solution says nothing of the whole.</summary>
    public bool HasStrayed(Block block) => Enumerable.Range(block.FirstPort, block.Ports).Any(port =>
        !linksAt[port].IsEmpty && !(Math.Abs(exchange.Values[port] - exchange.Targets[port]) < 0.1 * Math.Max(1, Math.Abs(exchange.Targets[port]))));

    /// <summary>The multiplier that the latest q implies, before equation 24 makes it the estimate.</summary>
    public double ImpliedMultiplier(int i) => penalties.Multipliers[i] + Stiffness(i) * Values[i];

    private double Stiffness(int i) => 2 * penalties.Weights[i] * penalties.Weights[i];
}
