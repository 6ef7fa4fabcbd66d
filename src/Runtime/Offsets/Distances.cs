using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// What a model says of how far each variable matters while the others keep still. Distances are known at the
/// constraints and kernels, and one sweep carries them down to the variables.
/// </summary>
internal sealed class Distances
{
    private readonly Expansion expansion;

    // For each node: the largest move that mends a constraint, or that changes a kernel by its own size.
    private readonly double[] needs;

    // For each node: where it first breaks a constraint, or costs a term of the objective its own size again.
    private readonly Room[] rooms;

    // For each node: the way to the nearest limit that is not touched. One that is would hide it among the rooms.
    private readonly double[] clearances;

    public Distances(BoundModel model, Expansion expansion)
    {
        this.expansion = expansion;
        var graph = model.Graph;
        (needs, rooms, clearances) = (new double[graph.Count], new Room[graph.Count], new double[graph.Count]);
        Array.Fill(rooms, Room.Unlimited);
        Array.Fill(clearances, double.PositiveInfinity);
        foreach (var variable in model.Variables)
            Limit(variable.Node, variable.Lower, variable.Upper);
        foreach (var row in model.Constraints)
            Limit(row.Node, row.Lower, row.Upper);

        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (!expansion.IsRead[node])
                continue;
            if (graph.KindOf(node) == NodeKind.Kernel)
                AddOwnSize(node);
            HandDown(node, graph.OperandsOf(node));
        }
    }

    /// <summary>The largest distance of a variable: 0 if the model tells none, infinite if one cannot be known.</summary>
    public double LargestOf(in Variable variable)
    {
        int node = variable.Node;
        var (slope, curvature) = expansion.Objective[node];
        double newtonStep = curvature == 0 ? 0 : Math.Abs(slope / curvature);

        // A far limit, such as a date's bound of zero, says nothing if something nearer keeps the variable from it.
        double room = rooms[node].Within(Room.Downhill(slope, allowance: 0)).LargestFinite;
        double clearance = Reach.IsShort(clearances[node], expansion.Values[node]) ? clearances[node] : 0;
        double given = variable.Scale > 0 ? variable.Scale : 0;

        double largest = Math.Max(needs[node], newtonStep);
        largest = Math.Max(largest, Math.Max(room, clearance));
        largest = Math.Max(largest, given);
        return double.IsNaN(largest) ? double.PositiveInfinity : largest;
    }

    private void Limit(int node, double lower, double upper)
    {
        double value = expansion.Values[node];
        var room = Room.Between(lower, value, upper);
        needs[node] = Math.Max(needs[node], Math.Max(lower - value, value - upper));
        rooms[node] = rooms[node].Within(room);
        clearances[node] = Math.Min(clearances[node], room.LeastOpen);
    }

    private void AddOwnSize(int kernel)
    {
        double size = Math.Abs(expansion.Values[kernel]);
        needs[kernel] = Math.Max(needs[kernel], size);
        rooms[kernel] = rooms[kernel].Within(Room.Downhill(expansion.Objective[kernel].Slope, size));
    }

    private void HandDown(int node, ReadOnlySpan<int> operands)
    {
        var edges = expansion.EdgesOf(node);
        for (int k = 0; k < edges.Length; k++)
        {
            if (edges[k].IsFlat)
                continue;
            int operand = operands[k];
            needs[operand] = Math.Max(needs[operand], edges[k].MoveFor(needs[node]));
            rooms[operand] = rooms[operand].Within(edges[k].RoomWithin(rooms[node]));
            clearances[operand] = Math.Min(clearances[operand], edges[k].MoveFor(clearances[node]));
        }
    }
}
