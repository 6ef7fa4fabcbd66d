using System.Runtime.InteropServices;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Decomposition;

/// <summary>Finds what functions read. A walk costs what it visits, and needs no stack however deep the graph.</summary>
internal sealed class GraphWalk(ExpressionGraph graph)
{
    private readonly int[] lastWalk = new int[graph.Count];
    private readonly Stack<int> pending = new();
    private readonly List<int> ends = [];
    private int walk;

    /// <summary>
    /// The variable nodes under the roots, once each, and the nodes at which <paramref name="stopsAt"/> ended the
    /// descent. The next walk overwrites them.
    /// </summary>
    public ReadOnlySpan<int> Ends(ReadOnlySpan<int> roots, Predicate<int>? stopsAt = null)
    {
        walk++;
        ends.Clear();
        Visit(roots);
        while (pending.TryPop(out int node))
        {
            if (graph.KindOf(node) == NodeKind.Variable || (stopsAt is not null && stopsAt(node)))
                ends.Add(node);
            else
                Visit(graph.OperandsOf(node));
        }

        return CollectionsMarshal.AsSpan(ends);
    }

    private void Visit(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (lastWalk[node] != walk)
            {
                lastWalk[node] = walk;
                pending.Push(node);
            }
        }
    }
}
