using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Left-looking L D L' in a fixed order of pivots.</summary>
internal sealed class SparseFactorization(SparseStructure structure) : SymmetricFactorization
{
    // L by columns, with D in place of its unit diagonal.
    private readonly double[] factors = new double[structure.Rows.Length];
    private readonly double[] work = new double[structure.Order.Length];

    // The finished columns wait in one list for each row: the next row in which they have an entry.
    private readonly int[] firstWaiting = new int[structure.Order.Length];
    private readonly int[] nextWaiting = new int[structure.Order.Length];
    private readonly int[] waitingPlace = new int[structure.Order.Length];
    private Reached? reached;

    public override bool Pivots => false;

    public override int Factor(double[] values)
    {
        int[] starts = structure.ColumnStarts, rows = structure.Rows, places = structure.Places;
        double[] l = factors, column = work;
        Array.Clear(l);
        Array.Fill(firstWaiting, -1);
        for (int entry = 0; entry < places.Length; entry++)
            l[places[entry]] += values[entry];

        int negative = 0;
        for (int k = 0; k < column.Length; k++)
        {
            int start = starts[k], end = starts[k + 1];
            for (int place = start; place < end; place++)
                column[rows[place]] = 0;

            for (int earlier = firstWaiting[k], next; earlier >= 0; earlier = next)
            {
                next = nextWaiting[earlier];
                int from = waitingPlace[earlier], to = starts[earlier + 1];
                double factor = l[from] * l[starts[earlier]];
                Wait(earlier, from + 1, to);

                // What is left of an earlier column has a subset of this one's rows; if as many, then the same.
                if (to - from == end - start)
                {
                    Vectors.AddScaled(l.AsSpan(start, end - start), -factor, l.AsSpan(from, to - from));
                    continue;
                }

                for (int place = from; place < to; place++)
                    column[rows[place]] -= factor * l[place];
            }

            double pivot = l[start] += column[k];
            if (pivot == 0 || !double.IsFinite(pivot))
                return Singular;
            if (pivot < 0)
                negative++;
            double inverse = 1 / pivot;
            for (int place = start + 1; place < end; place++)
                l[place] = (l[place] + column[rows[place]]) * inverse;
            Wait(k, start + 1, end);
        }

        return negative;
    }

    public override void Solve(double[] vector)
    {
        int[] starts = structure.ColumnStarts, rows = structure.Rows, order = structure.Order;
        double[] l = factors, x = work;
        for (int k = 0; k < x.Length; k++)
            x[k] = vector[order[k]];

        for (int k = 0; k < x.Length; k++)
        {
            double value = x[k];
            if (value == 0)
                continue;
            for (int place = starts[k] + 1, end = starts[k + 1]; place < end; place++)
                x[rows[place]] -= l[place] * value;
            x[k] = value / l[starts[k]];
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            double sum = x[k];
            for (int place = starts[k] + 1, end = starts[k + 1]; place < end; place++)
                sum -= l[place] * x[rows[place]];
            vector[order[k]] = x[k] = sum;
        }
    }

    /// <summary>
    /// With Z the wanted columns of the inverse of L, the block is Z' D^-1 Z. All columns are solved for at once, as
    /// rows of Z.
    /// </summary>
    public override void InverseBlock(int first, int count, Span<double> block)
    {
        int[] starts = structure.ColumnStarts, rows = structure.Rows;
        if (reached is not { } known || (known.First, known.Count) != (first, count))
            reached = known = Reach(first, count);
        var (_, _, columns, places, z) = known;
        Array.Clear(z);
        block.Clear();
        for (int k = 0; k < count; k++)
            z[places[structure.Position[first + k]] * count + k] = 1;

        foreach (int column in columns)
        {
            var row = z.AsSpan(places[column] * count, count);
            for (int place = starts[column] + 1; place < starts[column + 1]; place++)
                Vectors.AddScaled(z.AsSpan(places[rows[place]] * count), -factors[place], row);
            for (int k = 0; k < row.Length; k++)
            {
                if (row[k] != 0)
                    Vectors.AddScaled(block[(k * count)..], row[k] / factors[starts[column]], row);
            }
        }
    }

    /// <summary>
    /// Only the columns on the way from the wanted ones to the root of the elimination tree take part.
    /// </summary>
    private Reached Reach(int first, int count)
    {
        bool[] isReached = new bool[work.Length];
        for (int k = 0; k < count; k++)
            isReached[structure.Position[first + k]] = true;
        var columns = new List<int>();
        int[] places = new int[work.Length];
        for (int column = 0; column < work.Length; column++)
        {
            if (!isReached[column])
                continue;
            places[column] = columns.Count;
            columns.Add(column);
            if (structure.ColumnStarts[column] + 1 < structure.ColumnStarts[column + 1])
                isReached[structure.Rows[structure.ColumnStarts[column] + 1]] = true;
        }

        return new Reached(first, count, [.. columns], places, new double[columns.Count * count]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wait(int column, int place, int end)
    {
        if (place == end)
            return;
        int row = structure.Rows[place];
        waitingPlace[column] = place;
        nextWaiting[column] = firstWaiting[row];
        firstWaiting[row] = column;
    }

    private sealed record Reached(int First, int Count, int[] Columns, int[] Places, double[] Z);
}
