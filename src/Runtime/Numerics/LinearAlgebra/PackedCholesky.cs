namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The factors L L' of a positive definite matrix, in place of its lower triangle by columns. MathNet's has no vector
/// instructions and a square of garbage to each call, and took half of the solver's own time on a model with tools.
/// </summary>
internal sealed class PackedCholesky
{
    private readonly int size;
    private readonly double[] entries;

    private PackedCholesky(int size, double[] entries) => (this.size, this.entries) = (size, entries);

    /// <summary>The logarithm of the determinant of L.</summary>
    public double LogVolume => Enumerable.Range(0, size).Sum(column => Math.Log(Column(column)[0]));

    public static int EntriesOf(int size) => size * (size + 1) / 2;

    /// <summary>Overwrites the triangle with its factors. Null if the matrix is not positive definite.</summary>
    public static PackedCholesky? Of(int size, double[] triangle)
    {
        var factors = new PackedCholesky(size, triangle);
        for (int column = 0; column < size; column++)
        {
            var own = factors.Column(column);
            for (int earlier = 0, place = column; earlier < column; place += size - ++earlier)
                Vectors.AddScaled(own, -triangle[place], triangle.AsSpan(place, own.Length));
            if (!(own[0] > 0))
                return null;
            Vectors.Scale(own, 1 / Math.Sqrt(own[0]));
        }

        return factors;
    }

    /// <summary>Replaces b by the solution of L x = b.</summary>
    public void SolveLower(double[] vector)
    {
        for (int column = 0; column < size; column++)
        {
            var own = Column(column);
            vector[column] /= own[0];
            Vectors.AddScaled(vector.AsSpan(column + 1), -vector[column], own[1..]);
        }
    }

    /// <summary>Replaces b by the solution of L' x = b.</summary>
    public void SolveUpper(double[] vector)
    {
        for (int column = size - 1; column >= 0; column--)
        {
            var own = Column(column);
            vector[column] = (vector[column] - Vectors.Dot(own[1..], vector.AsSpan(column + 1))) / own[0];
        }
    }

    private Span<double> Column(int column) => entries.AsSpan(entries.Length - EntriesOf(size - column), size - column);
}
