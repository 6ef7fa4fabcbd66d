using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The pattern of L for one pattern of matrices, worked out once and shared by all its factorizations.
/// </summary>
internal sealed class SparseStructure
{
    public SparseStructure(SymmetricPattern pattern, bool[] zeroDiagonal)
    {
        int size = pattern.Size;
        Order = PivotOrder.Choose(pattern, zeroDiagonal);
        Position = new int[size];
        for (int k = 0; k < size; k++)
            Position[Order[k]] = k;

        int[] entryRows = new int[pattern.Rows.Length];
        var entryColumns = new List<(int, int)>(entryRows.Length);
        for (int entry = 0; entry < entryRows.Length; entry++)
        {
            int first = Position[pattern.Rows[entry]], second = Position[pattern.Columns[entry]];
            entryRows[entry] = Math.Max(first, second);
            entryColumns.Add((Math.Min(first, second), entry));
        }

        var entriesOfColumn = new Groups(size, entryColumns);
        ColumnStarts = new int[size + 1];
        Rows = FillColumns(entriesOfColumn, entryRows);

        Places = new int[entryRows.Length];
        int[] placeOfRow = new int[size];
        for (int column = 0; column < size; column++)
        {
            for (int place = ColumnStarts[column]; place < ColumnStarts[column + 1]; place++)
                placeOfRow[Rows[place]] = place;
            foreach (int entry in entriesOfColumn[column])
                Places[entry] = placeOfRow[entryRows[entry]];
        }
    }

    /// <summary>The index of each pivot.</summary>
    public int[] Order { get; }

    /// <summary>The inverse of <see cref="Order"/>.</summary>
    public int[] Position { get; }

    public int[] ColumnStarts { get; }

    /// <summary>The rows of each column, ascending, from its diagonal.</summary>
    public int[] Rows { get; }

    /// <summary>Where each entry of the pattern lies in <see cref="Rows"/>.</summary>
    public int[] Places { get; }

    /// <summary>A column holds its own entries and those of its children in the elimination tree.</summary>
    private int[] FillColumns(Groups entriesOfColumn, int[] entryRows)
    {
        int size = Order.Length;
        var rows = new List<int>(2 * entryRows.Length);
        int[] seenIn = new int[size], firstChild = new int[size], nextSibling = new int[size];
        Array.Fill(seenIn, -1);
        Array.Fill(firstChild, -1);

        for (int column = 0; column < size; column++)
        {
            foreach (int entry in entriesOfColumn[column])
                Include(entryRows[entry], column);
            for (int child = firstChild[column]; child >= 0; child = nextSibling[child])
            {
                for (int place = ColumnStarts[child] + 1; place < ColumnStarts[child + 1]; place++)
                    Include(rows[place], column);
            }

            var own = CollectionsMarshal.AsSpan(rows)[ColumnStarts[column]..];
            own.Sort();
            ColumnStarts[column + 1] = rows.Count;
            if (own.Length > 1)
                (nextSibling[column], firstChild[own[1]]) = (firstChild[own[1]], column);
        }

        return [.. rows];

        void Include(int row, int column)
        {
            if (seenIn[row] != column)
                rows.Add(row);
            seenIn[row] = column;
        }
    }
}
