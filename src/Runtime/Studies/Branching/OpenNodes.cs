namespace AlcLang.Runtime.Studies.Branching;

/// <summary>
/// The nodes that are still to be solved. They leave in waves: those with the best bounds, and one that dives for a
/// whole design. No wave depends on the number of threads, so neither does the result.
/// </summary>
internal sealed class OpenNodes(bool areSolvesDear)
{
    // A wave is this share of the open nodes: so small that few of it would have been pruned by the rest.
    private const int NodesPerPlace = 8;
    private const int NarrowestWave = 4, WidestWave = 512;

    // Among equal bounds the latest comes first, which is the deepest.
    private readonly PriorityQueue<Node, (double Bound, long Age)> queue = new();
    private long added;
    private Node? dive;

    public int Count => queue.Count + (dive is null ? 0 : 1);

    /// <summary>The best bound among them; infinite if there are none.</summary>
    public double Bound => Math.Min(dive?.Bound ?? double.PositiveInfinity, queue.Count > 0 ? queue.Peek().Bound : double.PositiveInfinity);

    public IEnumerable<Node> All => queue.UnorderedItems.Select(item => item.Element).Append(dive).OfType<Node>();

    /// <summary>Adds the children of one node, the most promising first. The first of a wave to have any leads the dive.</summary>
    public void Add(params Node[] children)
    {
        int diving = dive is null && children.Length > 0 ? 1 : 0;
        dive ??= children.FirstOrDefault();
        foreach (var child in children.Skip(diving).Reverse())
            queue.Enqueue(child, (child.Bound, -++added));
    }

    /// <summary>The next wave, without what cannot beat the best design. It is empty only if nothing is left.</summary>
    public List<Node> Take(Finding? best)
    {
        // Where calls are paid for, nothing is solved on speculation.
        int width = areSolvesDear ? 1 : Math.Clamp(Count / NodesPerPlace, NarrowestWave, WidestWave);
        List<Node> wave = [];
        if (dive is not null && areSolvesDear && best is not null)
            queue.Enqueue(dive, (dive.Bound, -++added));
        else if (dive?.MayBeat(best) == true)
            wave.Add(dive);
        dive = null;
        while (wave.Count < width && queue.TryDequeue(out var node, out _))
        {
            if (node.MayBeat(best))
                wave.Add(node);
        }

        return wave;
    }
}
