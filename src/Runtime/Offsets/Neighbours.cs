using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// A variable matters as far as it must go to make up for a neighbour in a constraint or a term of the objective. That
/// gives a distance to one that has none, and exposes an ordinary one whose start merely fits its constraints well.
/// It holds within narrow bounds too: rows whose other terms are as large gain nothing from an origin.
/// Each variable speaks once, the farthest-reaching first, so that no cycle of rows inflates a distance.
/// </summary>
internal sealed class Neighbours
{
    // News of less than this factor is not passed on, so that a wide sum is visited a few times and not once for each term.
    private const double LeastNews = 1.9;

    private readonly BoundModel model;
    private readonly Expansion expansion;
    private readonly Reach[] reaches;
    private readonly List<(int Node, Sensitivity Edge)> readings = [];
    private readonly Groups readingsOf;

    // For each node: how much it may change unopposed, how much some variable changes it, and how much it must make up.
    private readonly double[] slacks, swings, demands;

    private readonly bool[] hasSpoken;
    private readonly PriorityQueue<int, double> speakers = new();
    private readonly Stack<int> rising = new(), falling = new();

    private Neighbours(BoundModel model, Expansion expansion, Reach[] reaches)
    {
        (this.model, this.expansion, this.reaches) = (model, expansion, reaches);
        (slacks, swings, demands) = (Slacks(), new double[model.Graph.Count], new double[model.Graph.Count]);
        hasSpoken = new bool[reaches.Length];
        readingsOf = ListReadings();
    }

    /// <summary>Lengthens the reaches by what neighbours ask.</summary>
    public static void Consult(BoundModel model, Expansion expansion, Reach[] reaches)
    {
        if (Array.Exists(reaches, reach => reach.MayBeOffset))
            new Neighbours(model, expansion, reaches).HearAll();
    }

    private double[] Slacks()
    {
        double[] all = new double[model.Graph.Count];
        for (int node = 0; node < all.Length; node++)
        {
            bool isInObjective = model.Graph.KindOf(node) == NodeKind.Kernel && !expansion.Objective[node].IsFlat;
            all[node] = isInObjective ? 0 : double.PositiveInfinity;
        }

        foreach (var row in model.Constraints)
            all[row.Node] = Math.Min(all[row.Node], Room.Between(row.Lower, expansion.Values[row.Node], row.Upper).Least);
        return all;
    }

    private Groups ListReadings()
    {
        List<(int Operand, int Reading)> pairs = [];
        for (int node = 0; node < model.Graph.Count; node++)
        {
            var edges = expansion.EdgesOf(node);
            for (int k = 0; k < edges.Length; k++)
            {
                pairs.Add((model.Graph.OperandsOf(node)[k], readings.Count));
                readings.Add((node, edges[k]));
            }
        }

        return new Groups(model.Graph.Count, pairs);
    }

    private void HearAll()
    {
        for (int variable = 0; variable < reaches.Length; variable++)
            Enqueue(variable);
        while (speakers.TryDequeue(out int variable, out _))
        {
            if (hasSpoken[variable])
                continue;
            hasSpoken[variable] = true;
            Offer(model.Variables[variable].Node, reaches[variable].Move, swings, rising);
            Rise();
            Fall();
        }
    }

    private void Enqueue(int variable)
    {
        var reach = reaches[variable];
        if (reach.Move > 0 && double.IsFinite(reach.Move))
            speakers.Enqueue(variable, Math.Abs(reach.Start) / reach.Move);
    }

    private void Rise()
    {
        while (rising.TryPop(out int node))
        {
            Offer(node, swings[node] - slacks[node], demands, falling);
            foreach (int reading in readingsOf[node])
                Offer(readings[reading].Node, readings[reading].Edge.LeadingChangeBy(swings[node]), swings, rising);
        }
    }

    private void Fall()
    {
        while (falling.TryPop(out int node))
        {
            if (model.Graph.KindOf(node) == NodeKind.Variable)
                Lengthen(model.Graph.VariableOf(node), demands[node]);
            var edges = expansion.EdgesOf(node);
            for (int k = 0; k < edges.Length; k++)
            {
                if (!edges[k].IsFlat)
                    Offer(model.Graph.OperandsOf(node)[k], edges[k].MoveFor(demands[node]), demands, falling);
            }
        }
    }

    private void Lengthen(int variable, double distance)
    {
        if (hasSpoken[variable])
            return;
        double before = reaches[variable].Move;
        reaches[variable] = reaches[variable].With(distance);
        if (reaches[variable].Move > before)
            Enqueue(variable);
    }

    private static void Offer(int node, double size, double[] sizes, Stack<int> pending)
    {
        if (!(size > LeastNews * sizes[node]))
            return;
        sizes[node] = size;
        pending.Push(node);
    }
}
