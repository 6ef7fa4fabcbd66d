using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Chooses a fill-reducing order of pivots of which few need delaying.</summary>
internal static class PivotOrder
{
    /// <summary>
    /// Approximate minimum degree, except that an index with a zero diagonal waits for a neighbour of its own to be
    /// eliminated, which fills that diagonal.
    /// </summary>
    public static int[] Choose(SymmetricPattern pattern, bool[] zeroDiagonal)
    {
        var graph = Adjacency(pattern);
        int[] byDegree = AMD.Generate(graph, ColumnOrdering.MinimumDegreeAtPlusA);
        var order = new List<int>(pattern.Size);
        bool[] available = new bool[pattern.Size], waiting = new bool[pattern.Size];

        foreach (int index in byDegree.AsSpan(0, pattern.Size))
        {
            bool needsPartner = zeroDiagonal[index];
            int partner = FirstNeighbour(graph, index, needsPartner ? available : waiting);
            if (needsPartner && partner < 0)
            {
                waiting[index] = true;
                continue;
            }

            order.Add(index);
            if (needsPartner)
            {
                available[partner] = false;
            }
            else if (partner < 0)
            {
                available[index] = true;
            }
            else
            {
                waiting[partner] = false;
                order.Add(partner);
            }
        }

        order.AddRange(Arrays.Indices(pattern.Size, index => waiting[index]));
        return [.. order];
    }

    /// <summary>For each index, its turn in an order.</summary>
    public static int[] Positions(int[] order)
    {
        int[] position = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
            position[order[k]] = k;
        return position;
    }

    private static int FirstNeighbour(SymbolicColumnStorage graph, int index, bool[] wanted)
    {
        for (int entry = graph.ColumnPointers[index]; entry < graph.ColumnPointers[index + 1]; entry++)
        {
            if (wanted[graph.RowIndices[entry]])
                return graph.RowIndices[entry];
        }

        return -1;
    }

    private static SymbolicColumnStorage Adjacency(SymmetricPattern pattern)
    {
        // Transposing sorts each index's neighbours, which brings repeats together.
        var neighbours = Groups.OfNeighbours(pattern).Transpose(pattern.Size);
        int[] starts = new int[pattern.Size + 1];
        var rows = new List<int>(neighbours.Size);
        for (int index = 0; index < pattern.Size; starts[++index] = rows.Count)
        {
            foreach (int neighbour in neighbours[index])
            {
                if (rows.Count == starts[index] || rows[^1] != neighbour)
                    rows.Add(neighbour);
            }
        }

        return new SymbolicColumnStorage(pattern.Size, pattern.Size, starts, [.. rows], false);
    }
}
