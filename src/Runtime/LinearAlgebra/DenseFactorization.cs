namespace AlcLang.Runtime.LinearAlgebra;

/// <summary>Bunch and Kaufman's diagonal pivoting, for matrices too small to repay a sparse structure.</summary>
internal sealed class DenseFactorization(SymmetricPattern pattern) : SymmetricFactorization
{
    // (1 + sqrt 17) / 8 minimizes the bound on growth; a looser threshold swaps less and is as safe in practice.
    private const double PivotThreshold = 0.1;

    private readonly int size = pattern.Size;

    // The lower triangle by columns. The diagonal blocks end up inverted.
    private readonly double[] matrix = new double[pattern.Size * pattern.Size];
    private readonly int[] places = [.. pattern.Rows.Zip(pattern.Columns, (row, column) => Math.Min(row, column) * pattern.Size + Math.Max(row, column))];
    private readonly int[] order = new int[pattern.Size];
    private readonly bool[] startsPair = new bool[pattern.Size];
    private readonly double[] permuted = new double[pattern.Size];
    private readonly double[] unit = new double[pattern.Size];

    public override bool Pivots => true;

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
            if (startsPair[k] = ChoosePivot(k))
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

        for (int k = 0; k < n; k++)
        {
            int column = k * n;
            double first = x[k];
            if (startsPair[k])
            {
                double second = x[k + 1];
                for (int i = k + 2; i < n; i++)
                    x[i] -= a[column + i] * first + a[column + n + i] * second;
                x[k] = a[column + k] * first + a[column + k + 1] * second;
                x[k + 1] = a[column + k + 1] * first + a[column + n + k + 1] * second;
                k++;
            }
            else if (first != 0)
            {
                for (int i = k + 1; i < n; i++)
                    x[i] -= a[column + i] * first;
                x[k] = a[column + k] * first;
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            double sum = x[k];
            for (int i = startsPair[k] ? k + 2 : k + 1; i < n; i++)
                sum -= a[k * n + i] * x[i];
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
        double[] a = matrix;
        int n = size, column = k * n;
        a[column + k] = inverse;
        for (int j = k + 1; j < n; j++)
        {
            if (a[column + j] == 0)
                continue;
            double factor = a[column + j] * inverse;
            for (int i = j; i < n; i++)
                a[j * n + i] -= factor * a[column + i];
            a[column + j] = factor;
        }
    }

    private bool EliminatePair(int k)
    {
        double[] a = matrix;
        int n = size, left = k * n, right = left + n;
        double determinant = a[left + k] * a[right + k + 1] - a[left + k + 1] * a[left + k + 1];
        if (!(determinant < 0) || !double.IsFinite(determinant))
            return false;

        double first = a[right + k + 1] / determinant, mixed = -a[left + k + 1] / determinant, second = a[left + k] / determinant;
        (a[left + k], a[left + k + 1], a[right + k + 1]) = (first, mixed, second);
        startsPair[k + 1] = false;
        for (int j = k + 2; j < n; j++)
        {
            double leftFactor = first * a[left + j] + mixed * a[right + j], rightFactor = mixed * a[left + j] + second * a[right + j];
            for (int i = j; i < n; i++)
                a[j * n + i] -= leftFactor * a[left + i] + rightFactor * a[right + i];
            (a[left + j], a[right + j]) = (leftFactor, rightFactor);
        }

        return true;
    }
}
