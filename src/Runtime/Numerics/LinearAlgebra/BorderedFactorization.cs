namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Factors a sparse matrix A plus an <see cref="ImplicitSum"/>. With a one between each index and its port, the matrix
/// [A E'; E K] has that sum as its Schur complement, and stays sparse.
/// </summary>
internal sealed class BorderedFactorization : SymmetricFactorization
{
    private readonly SymmetricPattern own;
    private readonly ImplicitSum sum;
    private readonly RefinedSolver solver;
    private readonly double[] entries;

    public BorderedFactorization(SymmetricPattern own, bool[] zeroDiagonal, ImplicitSum sum)
    {
        (this.own, this.sum) = (own, sum);
        int size = own.Size + sum.Terms.Sum(term => term.Shape.Pattern.Size);
        List<int> rows = [.. Arrays.Indices(size)], columns = [.. rows];
        AddBesideDiagonal(own, offset: 0);
        int offset = own.Size;
        foreach (var (shape, indices) in sum.Terms)
        {
            AddBesideDiagonal(shape.Pattern, offset);
            rows.AddRange(Arrays.Of(shape.Ports, port => offset + shape.FirstPort + port));
            columns.AddRange(indices);
            offset += shape.Pattern.Size;
        }

        var pattern = new SymmetricPattern(size, [.. rows], [.. columns]);
        solver = new RefinedSolver(pattern, new AssemblyTree(pattern, [.. zeroDiagonal, .. new bool[size - own.Size]]));
        (entries, Size) = (new double[rows.Count], size);

        void AddBesideDiagonal(SymmetricPattern part, int offset)
        {
            rows.AddRange(Array.ConvertAll(part.Rows[part.Size..], row => offset + row));
            columns.AddRange(Array.ConvertAll(part.Columns[part.Size..], column => offset + column));
        }
    }

    public override bool IsStable => true;

    private int Size { get; }

    public override int Factor(double[] values)
    {
        int diagonal = 0, beside = Size, hidden = 0;
        Add(values, own.Size);
        foreach (var matrix in sum.Matrices)
        {
            Add(matrix.Entries, matrix.Shape.Pattern.Size);
            entries.AsSpan(beside, matrix.Shape.Ports).Fill(sum.IsLeftOut ? 0 : 1);
            beside += matrix.Shape.Ports;
            hidden += matrix.Shape.Negative;
        }

        int negative = solver.Factor(entries);
        return negative < hidden ? Singular : negative - hidden;

        void Add(double[] part, int size)
        {
            Array.Copy(part, 0, entries, diagonal, size);
            Array.Copy(part, size, entries, beside, part.Length - size);
            (diagonal, beside) = (diagonal + size, beside + part.Length - size);
        }
    }

    public override void Solve(double[] vector) => solver.Solve(vector, first: 0);

    public override void InverseBlock(int first, int count, Span<double> block) =>
        throw new NotSupportedException("Only the master problem is bordered, and nothing asks for its sensitivities.");
}
