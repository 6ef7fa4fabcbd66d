using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>The pattern of L for an order of pivots, by the positions of that order.</summary>
internal sealed class EliminationTree
{
    public const int None = -1;

    private readonly List<int> rows;
    private readonly int[] starts;

    /// <summary>A column holds its own entries, and those of its children.</summary>
    public EliminationTree(SymmetricPattern pattern, int[] position)
    {
        int size = pattern.Size;
        var entries = new List<(int, int)>(pattern.Rows.Length);
        for (int entry = size; entry < pattern.Rows.Length; entry++)
        {
            int first = position[pattern.Rows[entry]], second = position[pattern.Columns[entry]];
            entries.Add((Math.Min(first, second), Math.Max(first, second)));
        }

        var own = new Groups(size, entries);
        (rows, starts) = (new List<int>(entries.Count), new int[size + 1]);
        (FirstChild, NextSibling, Parent) = (Unknown(size), Unknown(size), Unknown(size));
        int[] seenIn = Unknown(size);
        for (int column = 0; column < size; starts[++column] = rows.Count)
        {
            seenIn[column] = column;
            foreach (int row in own[column])
                Include(row, column);
            for (int child = FirstChild[column]; child != None; child = NextSibling[child])
            {
                for (int place = starts[child]; place < starts[child + 1]; place++)
                    Include(rows[place], column);
            }

            if (Parent[column] != None)
                (NextSibling[column], FirstChild[Parent[column]]) = (FirstChild[Parent[column]], column);
        }

        void Include(int row, int column)
        {
            if (seenIn[row] == column)
                return;
            seenIn[row] = column;
            rows.Add(row);
            if (Parent[column] == None || row < Parent[column])
                Parent[column] = row;
        }
    }

    /// <summary>The first row below each column's diagonal.</summary>
    public int[] Parent { get; }

    public int[] FirstChild { get; }

    public int[] NextSibling { get; }

    /// <summary>The rows below a column's diagonal, in no order.</summary>
    public ReadOnlySpan<int> Below(int column) => CollectionsMarshal.AsSpan(rows)[starts[column]..starts[column + 1]];

    private static int[] Unknown(int size)
    {
        int[] all = new int[size];
        Array.Fill(all, None);
        return all;
    }
}
