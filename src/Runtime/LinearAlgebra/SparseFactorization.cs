namespace AlcLang.Runtime.LinearAlgebra;

/// <summary>Left-looking L D L' in a fixed order of pivots.</summary>
internal sealed class SparseFactorization(SparseStructure structure) : SymmetricFactorization
{
    // L by columns, with D in place of its unit diagonal.
    private readonly double[] factors = new double[structure.Rows.Length];
    private readonly double[] work = new double[structure.Order.Length];
    private readonly double[] unit = new double[structure.Order.Length];

    // The finished columns wait in one list for each row: the next row in which they have an entry.
    private readonly int[] firstWaiting = new int[structure.Order.Length];
    private readonly int[] nextWaiting = new int[structure.Order.Length];
    private readonly int[] waitingPlace = new int[structure.Order.Length];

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
                column[rows[place]] = l[place];

            for (int earlier = firstWaiting[k], next; earlier >= 0; earlier = next)
            {
                next = nextWaiting[earlier];
                int from = waitingPlace[earlier], to = starts[earlier + 1];
                double factor = l[from] * l[starts[earlier]];
                for (int place = from; place < to; place++)
                    column[rows[place]] -= factor * l[place];
                Wait(earlier, from + 1, to);
            }

            double pivot = l[start] = column[k];
            if (pivot == 0 || !double.IsFinite(pivot))
                return Singular;
            if (pivot < 0)
                negative++;
            double inverse = 1 / pivot;
            for (int place = start + 1; place < end; place++)
                l[place] = column[rows[place]] * inverse;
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

    public override void InverseBlock(int first, int count, Span<double> block)
    {
        for (int row = 0; row < count; row++)
        {
            Array.Clear(unit);
            unit[first + row] = 1;
            Solve(unit);
            unit.AsSpan(first, count).CopyTo(block[(row * count)..]);
        }
    }

    private void Wait(int column, int place, int end)
    {
        if (place == end)
            return;
        int row = structure.Rows[place];
        waitingPlace[column] = place;
        nextWaiting[column] = firstWaiting[row];
        firstWaiting[row] = column;
    }
}
