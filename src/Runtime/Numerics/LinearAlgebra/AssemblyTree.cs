using System.Runtime.InteropServices;
using static AlcLang.Runtime.Numerics.LinearAlgebra.EliminationTree;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The fronts of a multifrontal factorization (Duff and Reid, 1983), worked out once for one pattern of matrices. A
/// front is a dense matrix of some pivots and the rows below them. Children come straight before their parent.
/// </summary>
internal sealed class AssemblyTree
{
    // A child joins its parent for so many zeros, or this share of the joint front. That saves the work of assembling
    // it, and gives a small pivot more partners.
    private const int FreeZeros = 24;
    private const double ZeroShare = 0.1;

    public AssemblyTree(SymmetricPattern pattern, bool[] zeroDiagonal)
    {
        int[] order = PivotOrder.Choose(pattern, zeroDiagonal);
        var columns = new EliminationTree(pattern, PivotOrder.Positions(order));
        int[] topOf = Supernodes(columns);
        int[] tops = Postorder(columns, topOf);

        int[] frontOfTop = new int[pattern.Size];
        for (int front = 0; front < tops.Length; front++)
            frontOfTop[tops[front]] = front;
        var members = new List<(int, int)>(pattern.Size);
        for (int column = 0; column < pattern.Size; column++)
            members.Add((frontOfTop[topOf[column]], order[column]));
        var pivots = new Groups(tops.Length, members);

        (Position, FrontOf) = (new int[pattern.Size], new int[pattern.Size]);
        for (int front = 0, next = 0; front < tops.Length; front++)
        {
            foreach (int index in pivots[front])
                (Position[index], FrontOf[index]) = (next++, front);
        }

        Fronts = new FrontShape[tops.Length];
        Indices = ListIndices(columns, order, tops, pivots);
        (PlacesInParent, Entries) = (new int[Indices.Length], new FrontEntry[pattern.Rows.Length]);
        Locate(pattern);
    }

    public FrontShape[] Fronts { get; }

    /// <summary>For each front its pivots and then its other rows, in the order of their elimination.</summary>
    public int[] Indices { get; }

    /// <summary>For each of those other rows, where the parent has it.</summary>
    public int[] PlacesInParent { get; }

    /// <summary>The entries of the pattern, front by front.</summary>
    public FrontEntry[] Entries { get; }

    /// <summary>For each index, its turn among all pivots, unless it is delayed.</summary>
    public int[] Position { get; }

    /// <summary>For each index, the front whose pivot it is.</summary>
    public int[] FrontOf { get; }

    /// <summary>For each column, the last of those that share its front.</summary>
    private static int[] Supernodes(EliminationTree columns)
    {
        int size = columns.Parent.Length;
        int[] topOf = new int[size], pivots = new int[size];
        long[] zeros = new long[size];
        for (int column = 0; column < size; column++)
        {
            (topOf[column], pivots[column]) = (column, 1);
            int below = columns.Below(column).Length;
            for (int child = columns.FirstChild[column]; child != None; child = columns.NextSibling[child])
            {
                long joint = pivots[column] + pivots[child];
                long added = (long)pivots[child] * (pivots[column] + below - columns.Below(child).Length);
                long all = zeros[column] + zeros[child] + added;
                if (added == 0 || all <= FreeZeros + ZeroShare * joint * (joint / 2 + below))
                    (topOf[child], pivots[column], zeros[column]) = (column, (int)joint, all);
            }
        }

        for (int column = size - 1; column >= 0; column--)
            topOf[column] = topOf[topOf[column]];
        return topOf;
    }

    /// <summary>The last column of each front. Dropping columns from a postorder leaves one.</summary>
    private static int[] Postorder(EliminationTree columns, int[] topOf)
    {
        List<int> tops = [];
        Stack<int> pending = [];
        for (int column = 0; column < topOf.Length; column++)
        {
            if (columns.Parent[column] == None)
                pending.Push(column);
        }

        while (pending.TryPop(out int column))
        {
            if (topOf[column] == column)
                tops.Add(column);
            for (int child = columns.FirstChild[column]; child != None; child = columns.NextSibling[child])
                pending.Push(child);
        }

        tops.Reverse();
        return [.. tops];
    }

    private int[] ListIndices(EliminationTree columns, int[] order, int[] tops, Groups pivots)
    {
        int[] indexAt = PivotOrder.Positions(Position);
        List<int> indices = new(Position.Length);
        for (int front = 0; front < tops.Length; front++)
        {
            var below = columns.Below(tops[front]);
            int parent = below.IsEmpty ? None : FrontOf[order[columns.Parent[tops[front]]]];
            Fronts[front] = Fronts[front] with { First = indices.Count, Pivots = pivots[front].Length, Below = below.Length, Parent = parent };
            if (parent != None)
                Fronts[parent].Children++;
            indices.AddRange(pivots[front]);
            foreach (int row in below)
                indices.Add(Position[order[row]]);
            var rows = CollectionsMarshal.AsSpan(indices)[^below.Length..];
            rows.Sort();
            foreach (ref int row in rows)
                row = indexAt[row];
        }

        return [.. indices];
    }

    private void Locate(SymmetricPattern pattern)
    {
        var entries = Groups.OfIndices(
            Fronts.Length, Entries.Length, entry => Math.Min(FrontOf[pattern.Rows[entry]], FrontOf[pattern.Columns[entry]]));

        int[] place = new int[pattern.Size];
        Stack<int> children = [];
        for (int front = 0, next = 0; front < Fronts.Length; front++)
        {
            ref var shape = ref Fronts[front];
            for (int k = 0; k < shape.Pivots + shape.Below; k++)
                place[Indices[shape.First + k]] = k;
            foreach (int entry in entries[front])
            {
                int first = place[pattern.Rows[entry]], second = place[pattern.Columns[entry]];
                Entries[next++] = new FrontEntry(entry, Math.Max(first, second), Math.Min(first, second));
            }

            shape.EndEntry = next;
            for (int count = 0; count < shape.Children; count++)
            {
                var child = Fronts[children.Pop()];
                for (int k = child.FirstBelow; k < child.FirstBelow + child.Below; k++)
                    PlacesInParent[k] = place[Indices[k]];
            }

            if (shape.Parent != None)
                children.Push(front);
        }
    }
}

/// <summary>A front, before any pivot is delayed.</summary>
/// <param name="First">Where its part of <see cref="AssemblyTree.Indices"/> begins.</param>
/// <param name="Pivots">How many of those are its pivots.</param>
/// <param name="Below">How many other rows follow.</param>
/// <param name="Parent">The front that takes what is left of those, or <see cref="EliminationTree.None"/>.</param>
/// <param name="Children">The fronts whose parent it is.</param>
/// <param name="EndEntry">Where its part of <see cref="AssemblyTree.Entries"/> ends.</param>
internal record struct FrontShape(int First, int Pivots, int Below, int Parent, int Children, int EndEntry)
{
    public readonly int FirstBelow => First + Pivots;
}

/// <summary>An entry of the pattern, and its place in the lower triangle of its front.</summary>
internal readonly record struct FrontEntry(int Entry, int Row, int Column);
