using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The scaled vector q of equation 23, the links and then the coupling constraints, and what each subproblem sees of it.</summary>
internal sealed class LinkingConstraints
{
    // A copy this share of its size away from its neighbours no longer speaks for them.
    private const double StrayShare = 0.1;

    private readonly Formulation formulation;
    private readonly ProblemScales scales;
    private readonly Penalties penalties;
    private readonly double rowSoftness;
    private readonly LinkEnds?[] links;
    private readonly Groups linksAt;
    private readonly Func<int, double> inputValue;

    // The value of every node of the coupling functions.
    private readonly double[] nodes;

    public LinkingConstraints(CoordinationContext context, Penalties penalties)
    {
        (formulation, scales, this.penalties) = (context.Formulation, context.Scales, penalties);
        rowSoftness = context.RowSoftness;
        links = formulation.Wiring.LinkEnds;
        Copies = new double[formulation.Wiring.Ports.Length];
        linksAt = new Groups(Copies.Length, [.. links.SelectMany(EndsOf)]);
        nodes = new double[formulation.Coupling.Graph.Count];
        Values = new double[penalties.Weights.Length];
        inputValue = input => Copies[formulation.Wiring.InputPorts[input]] * scales.Quantities[input].Scale;
    }

    /// <summary>The scaled value of each port.</summary>
    public double[] Copies { get; }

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
            Values[link] = links[link] is { } ends ? Copies[ends.From] - Copies[ends.To] : 0;
        for (int row = 0, i = links.Length; i < Values.Length; row++, i++)
        {
            // The slack of equation 6 at its minimizer. Left to a solver, it could stick at zero.
            var (lower, upper, _, scale) = scales.CouplingRows[row];
            double value = nodes[formulation.Coupling.Rows[row].Node] / scale;
            double gap = value - Math.Clamp(value + penalties.Multipliers[i] / Stiffness(i), lower / scale, upper / scale);
            Values[i] = (gap - rowSoftness * penalties.Multipliers[i]) * Yield(i);
        }
    }

    /// <summary>Writes a block's penalties into a request. All the links of one copy add up to one quadratic.</summary>
    public void Pose(Block block, SolveRequest request)
    {
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            double stiffness = 0, pull = 0, estimate = 0;
            foreach (int link in linksAt[port])
            {
                var (from, to, _) = links[link]!.Value;
                stiffness += Stiffness(link);
                pull += Stiffness(link) * Copies[port == from ? to : from];
                estimate += port == from ? penalties.Multipliers[link] : -penalties.Multipliers[link];
            }

            if (formulation.Wiring.Ports[port].CouplingRow is var row and >= 0)
            {
                int i = links.Length + row;
                (stiffness, estimate) = (Yield(i) * Stiffness(i), Yield(i) * penalties.Multipliers[i]);
            }

            request.Softness[port] = stiffness > 0 ? 1 / stiffness : SolveRequest.Unlinked;
            request.Targets[port] = stiffness > 0 ? pull / stiffness : 0;
            request.Estimates[port] = estimate;
        }

        block.Slice!.Freeze(nodes, block.FrozenOf(request.Frozen));
    }

    /// <summary>Takes in a block's new solution.</summary>
    public void Absorb(Block block, SolveReply reply)
    {
        block.PortsOf(reply.Values).CopyTo(block.PortsOf(Copies));
        block.Slice!.Update(nodes, inputValue);
    }

    /// <summary>Multiplies the weights of all that a block takes part in.</summary>
    public void Tighten(Block block, double factor)
    {
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            int row = formulation.Wiring.Ports[port].CouplingRow;
            foreach (int i in row >= 0 ? [links.Length + row] : linksAt[port])
                penalties.Weights[i] = Math.Min(factor * penalties.Weights[i], Penalties.LargestWeight);
        }
    }

    /// <summary>Whether one of a block's copies is far from the target that it was last given.</summary>
    public bool HasStrayed(Block block, SolveRequest request) => Enumerable.Range(block.FirstPort, block.Ports).Any(port =>
    {
        double target = request.Targets[port];
        return !linksAt[port].IsEmpty && !(Math.Abs(Copies[port] - target) < StrayShare * Math.Max(1, Math.Abs(target)));
    });

    /// <summary>The multiplier that the latest q implies, before equation 24 makes it the estimate.</summary>
    public double ImpliedMultiplier(int i) => penalties.Multipliers[i] + Stiffness(i) * Values[i];

    private static (int Port, int Link)[] EndsOf(LinkEnds? ends, int link) => ends is var (from, to, _) ? [(from, link), (to, link)] : [];

    /// <summary>A coupling row that gives way and its penalty are springs in series: this is the penalty's share of a gap.</summary>
    private double Yield(int i) => 1 / (1 + rowSoftness * Stiffness(i));

    private double Stiffness(int i) => 2 * penalties.Weights[i] * penalties.Weights[i];
}
