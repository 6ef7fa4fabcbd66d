using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Decomposition;

/// <summary>
/// The links of one shared element as they grow into a tree, which meets both requirements of section 4.1. One object
/// serves each element in turn, at a cost that follows its holders.
/// </summary>
internal sealed class LinkTree(int subproblems, List<Link> links)
{
    private readonly int[] heldIn = new int[subproblems];
    private readonly int[] leaders = new int[subproblems];
    private readonly List<int> holders = [];
    private int turn;
    private int variable;
    private int firstLink;

    public ReadOnlySpan<int> Holders => CollectionsMarshal.AsSpan(holders);

    public bool IsComplete => links.Count - firstLink >= holders.Count - 1;

    public void Begin(int element, ReadOnlySpan<int> subsystems)
    {
        (turn, variable, firstLink) = (turn + 1, element, links.Count);
        holders.Clear();
        foreach (int subsystem in subsystems)
            Hold(subsystem);
    }

    public bool IsHeldBy(int subproblem) => subproblem >= 0 && heldIn[subproblem] == turn;

    public void Hold(int subproblem)
    {
        if (IsHeldBy(subproblem))
            return;
        (heldIn[subproblem], leaders[subproblem]) = (turn, subproblem);
        holders.Add(subproblem);
    }

    /// <summary>Links two holders, unless that would close a cycle.</summary>
    public bool TryLink(int from, int to)
    {
        if (LeaderOf(from) == LeaderOf(to))
            return false;
        leaders[LeaderOf(to)] = LeaderOf(from);
        links.Add(new Link(variable, from, to));
        return true;
    }

    /// <summary>The cycle that a link between two joined holders would close, from the first round to itself.</summary>
    public List<int> CycleThrough(int from, int to)
    {
        var neighbours = links.Skip(firstLink)
            .SelectMany(link => new[] { link, link with { From = link.To, To = link.From } })
            .ToLookup(link => link.From, link => link.To);
        var towardsEnd = new Dictionary<int, int> { [to] = to };
        for (var pending = new Queue<int>([to]); pending.TryDequeue(out int holder);)
        {
            foreach (int neighbour in neighbours[holder])
            {
                if (towardsEnd.TryAdd(neighbour, holder))
                    pending.Enqueue(neighbour);
            }
        }

        List<int> cycle = [from];
        while (cycle[^1] != to)
            cycle.Add(towardsEnd[cycle[^1]]);
        cycle.Add(from);
        return cycle;
    }

    private int LeaderOf(int holder)
    {
        while (leaders[holder] != holder)
            holder = leaders[holder] = leaders[leaders[holder]];
        return holder;
    }
}
