namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>A dense matrix that is never formed. A product with it is one solve with the sparse one of its shape.</summary>
internal sealed class ImplicitMatrix(ImplicitShape shape)
{
    private readonly RefinedSolver solver = new(shape.Pattern, shape.Tree);
    private bool isDefined;

    public ImplicitShape Shape => shape;

    /// <summary>The entries of the sparse matrix.</summary>
    public double[] Entries { get; } = new double[shape.Pattern.Rows.Length];

    /// <summary>Gets a vector, and then its product.</summary>
    public double[] Vector { get; } = new double[shape.Ports];

    /// <summary>Takes on new entries. False if they stand for no matrix.</summary>
    public bool Factor() => isDefined = solver.Factor(Entries) != SymmetricFactorization.Singular;

    public void Multiply()
    {
        if (isDefined)
            solver.Solve(Vector, shape.FirstPort);
        Vectors.Scale(Vector, isDefined ? -1 : double.NaN);
    }
}
