namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Bunch and Kaufman's diagonal pivoting, for matrices too small to repay a sparse structure.</summary>
internal sealed class DenseFactorization(SymmetricPattern pattern) : SymmetricFactorization
{
    // (1 + sqrt 17) / 8 minimizes the bound on growth; a looser threshold swaps less and is as safe in practice.
    private const double PivotThreshold = 0.1;

    private readonly int size = pattern.Size;

    // The lower triangle by columns. The diagonal blocks end up inverted.
    private readonly double[] matrix = new double[pattern.Size * pattern.Size];
    private readonly int[] places = PlacesOf(pattern);
    private readonly int[] order = new int[pattern.Size];
    private readonly bool[] startsPair = new bool[pattern.Size];
    private readonly double[] permuted = new double[pattern.Size];
    private double[] columns = [];

    public override bool IsStable => true;

    public override int Factor(double[] values)
    {
        Array.Clear(matrix);
        for (int entry = 0; entry < places.Length; entry++)
            matrix[places[entry]] += values[entry];
        for (int k = 0; k < size; k++)
            order[k] = k;

        int negative = 0;
        for (int k = 0; k < size; k++)
        {
            startsPair[k] = ChoosePivot(k);
            if (startsPair[k])
            {
                // The choice of pivot makes the determinant negative: one eigenvalue of each sign.
                if (!EliminatePair(k++))
                    return Singular;
                negative++;
                continue;
            }

            double pivot = matrix[k * size + k];
            if (pivot == 0 || !double.IsFinite(pivot))
                return Singular;
            if (pivot < 0)
                negative++;
            Eliminate(k, 1 / pivot);
        }

        return negative;
    }

    public override void Solve(double[] vector)
    {
        double[] x = permuted, a = matrix;
        int n = x.Length;
        for (int k = 0; k < n; k++)
            x[k] = vector[order[k]];
        SolveLower(x, x);
        for (int k = n - 1; k >= 0; k--)
        {
            int from = startsPair[k] ? k + 2 : k + 1;
            vector[order[k]] = x[k] -= Vectors.Dot(a.AsSpan(k * n + from, n - from), x.AsSpan(from));
        }
    }

    /// <summary>
    /// With Z the wanted columns of the inverse of L, the block is Z' D^-1 Z, which needs no backward pass.
    /// </summary>
    public override void InverseBlock(int first, int count, Span<double> block)
    {
        if (columns.Length < count * size)
            columns = new double[count * size];
        for (int row = 0; row < count; row++)
        {
            var z = columns.AsSpan(row * size, size);
            for (int k = 0; k < z.Length; k++)
                z[k] = order[k] == first + row ? 1 : 0;
            SolveLower(z, permuted);
            for (int other = 0; other <= row; other++)
            {
                double entry = Vectors.Dot(permuted, columns.AsSpan(other * size, size));
                block[other * count + row] = block[row * count + other] = entry;
            }
        }
    }

    private static int[] PlacesOf(SymmetricPattern pattern)
    {
        int[] places = new int[pattern.Rows.Length];
        for (int entry = 0; entry < places.Length; entry++)
        {
            int row = pattern.Rows[entry], column = pattern.Columns[entry];
            places[entry] = Math.Min(row, column) * pattern.Size + Math.Max(row, column);
        }

        return places;
    }

    /// <summary>
    /// Replaces <paramref name="x"/> by L^-1 x, and writes D^-1 times that to <paramref name="scaled"/>, which may be
    /// the same.
    /// </summary>
    private void SolveLower(Span<double> x, Span<double> scaled)
    {
        int n = x.Length;
        for (int k = 0; k < n; k++)
        {
            var column = matrix.AsSpan(k * n, n);
            double first = x[k];
            if (!startsPair[k])
            {
                for (int i = k + 1; first != 0 && i < n; i++)
                    x[i] -= column[i] * first;
                scaled[k] = column[k] * first;
                continue;
            }

            var next = matrix.AsSpan(k * n + n, n);
            double second = x[k + 1];
            for (int i = k + 2; i < n; i++)
                x[i] -= column[i] * first + next[i] * second;
            scaled[k] = column[k] * first + column[k + 1] * second;
            scaled[k + 1] = column[k + 1] * first + next[k + 1] * second;
            k++;
        }
    }

    /// <summary>Moves the next pivot into place, and says whether it is a 2 by 2 block.</summary>
    private bool ChoosePivot(int k)
    {
        double[] a = matrix;
        int n = size, partner = k;
        double largest = 0, diagonal = Math.Abs(a[k * n + k]);
        for (int i = k + 1; i < n; i++)
        {
            double magnitude = Math.Abs(a[k * n + i]);
            if (magnitude > largest)
                (largest, partner) = (magnitude, i);
        }

        if (!(diagonal < PivotThreshold * largest))
            return false;

        double partnerLargest = 0;
        for (int j = k; j < n; j++)
        {
            double magnitude = Math.Abs(j < partner ? a[j * n + partner] : a[partner * n + j]);
            if (j != partner && magnitude > partnerLargest)
                partnerLargest = magnitude;
        }

        if (diagonal * partnerLargest >= PivotThreshold * largest * largest)
            return false;
        bool pair = Math.Abs(a[partner * n + partner]) < PivotThreshold * partnerLargest;
        Swap(pair ? k + 1 : k, partner);
        return pair;
    }

    private void Swap(int low, int high)
    {
        if (low == high)
            return;
        double[] a = matrix;
        int n = size;
        (order[low], order[high]) = (order[high], order[low]);
        (a[low * n + low], a[high * n + high]) = (a[high * n + high], a[low * n + low]);
        for (int j = 0; j < low; j++)
            (a[j * n + low], a[j * n + high]) = (a[j * n + high], a[j * n + low]);
        for (int j = low + 1; j < high; j++)
            (a[low * n + j], a[j * n + high]) = (a[j * n + high], a[low * n + j]);
        for (int i = high + 1; i < n; i++)
            (a[low * n + i], a[high * n + i]) = (a[high * n + i], a[low * n + i]);
    }

    private void Eliminate(int k, double inverse)
    {
        var column = matrix.AsSpan(k * size, size);
        column[k] = inverse;
        for (int j = k + 1; j < column.Length; j++)
        {
            if (column[j] == 0)
                continue;
            double factor = column[j] * inverse;
            Vectors.AddScaled(matrix.AsSpan(j * size + j), -factor, column[j..]);
            column[j] = factor;
        }
    }

    private bool EliminatePair(int k)
    {
        double[] a = matrix;
        int n = size, left = k * n, right = left + n;
        double determinant = a[left + k] * a[right + k + 1] - a[left + k + 1] * a[left + k + 1];
        if (!(determinant < 0) || !double.IsFinite(determinant))
            return false;

        double first = a[right + k + 1] / determinant;
        double mixed = -a[left + k + 1] / determinant;
        double second = a[left + k] / determinant;
        (a[left + k], a[left + k + 1], a[right + k + 1]) = (first, mixed, second);
        startsPair[k + 1] = false;
        for (int j = k + 2; j < n; j++)
        {
            double leftFactor = first * a[left + j] + mixed * a[right + j];
            double rightFactor = mixed * a[left + j] + second * a[right + j];
            for (int i = j; i < n; i++)
                a[j * n + i] -= leftFactor * a[left + i] + rightFactor * a[right + i];
            (a[left + j], a[right + j]) = (leftFactor, rightFactor);
        }

        return true;
    }
}
