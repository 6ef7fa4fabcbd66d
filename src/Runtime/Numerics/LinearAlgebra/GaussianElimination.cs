namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Small dense systems, in place. The coordinator solves one for each subsystem in a round, so it must not allocate.
/// </summary>
internal static class GaussianElimination
{
    /// <summary>
    /// Replaces <paramref name="right"/> by the solution and destroys <paramref name="matrix"/>. Both are stored by
    /// rows.
    /// </summary>
    public static void Solve(int size, Span<double> matrix, int width, Span<double> right)
    {
        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int i = k + 1; i < size; i++)
            {
                if (Math.Abs(matrix[i * size + k]) > Math.Abs(matrix[best * size + k]))
                    best = i;
            }

            if (best != k)
            {
                SwapRows(matrix, size, k, best);
                SwapRows(right, width, k, best);
            }

            for (int i = k + 1; i < size; i++)
            {
                double factor = matrix[i * size + k] /= matrix[k * size + k];
                Vectors.AddScaled(matrix.Slice(i * size + k + 1, size - k - 1), -factor, matrix.Slice(k * size + k + 1, size - k - 1));
            }
        }

        for (int k = 1; k < size; k++)
            Combinations.Subtract(right.Slice(k * width, width), matrix.Slice(k * size, k), right, width);

        for (int k = size - 1; k >= 0; k--)
        {
            var row = right.Slice(k * width, width);
            Combinations.Subtract(row, matrix.Slice(k * size + k + 1, size - k - 1), right[((k + 1) * width)..], width);
            foreach (ref double entry in row)
                entry /= matrix[k * size + k];
        }
    }

    private static void SwapRows(Span<double> rows, int width, int first, int second)
    {
        for (int j = 0; j < width; j++)
            (rows[first * width + j], rows[second * width + j]) = (rows[second * width + j], rows[first * width + j]);
    }
}
