namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>A dense matrix that is never formed. A product with it is one solve with the sparse one of its shape.</summary>
internal sealed class ImplicitMatrix(ImplicitShape shape)
{
    private readonly RefinedSolver solver = new(shape.Pattern, shape.Tree);

    // A value, a gradient and a prediction ask for the same product in turn.
    private readonly double[] lastVector = new double[shape.Ports], lastProduct = new double[shape.Ports];
    private bool isDefined, hasProduct;

    public ImplicitShape Shape => shape;

    /// <summary>The entries of the sparse matrix.</summary>
    public double[] Entries { get; } = new double[shape.Pattern.Rows.Length];

    /// <summary>Gets a vector, and then its product.</summary>
    public double[] Vector { get; } = new double[shape.Ports];

    /// <summary>Takes on new entries. False if they stand for no matrix.</summary>
    public bool Factor()
    {
        hasProduct = false;
        return isDefined = solver.Factor(Entries) != SymmetricFactorization.Singular;
    }

    public void Multiply()
    {
        if (!hasProduct || !Vector.AsSpan().SequenceEqual(lastVector))
        {
            Vector.CopyTo(lastVector, 0);
            Vector.CopyTo(lastProduct, 0);
            if (isDefined)
                solver.Solve(lastProduct, shape.FirstPort);
            Vectors.Scale(lastProduct, isDefined ? -1 : double.NaN);
            hasProduct = true;
        }

        lastProduct.CopyTo(Vector, 0);
    }
}
