namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Solves a sparse system for a stretch of its unknowns, outside which the right-hand side is zero.</summary>
internal sealed class RefinedSolver(SymmetricPattern pattern, AssemblyTree tree)
{
    private readonly SparseFactorization factors = new(tree);
    private readonly double[] right = new double[pattern.Size], solution = new double[pattern.Size], work = new double[pattern.Size];
    private double[] entries = [];

    /// <summary>As <see cref="SymmetricFactorization.Factor"/>. The entries must stay as they are.</summary>
    public int Factor(double[] values) => factors.Factor(entries = values);

    public void Solve(Span<double> stretch, int first)
    {
        Array.Clear(right);
        stretch.CopyTo(right.AsSpan(first));
        right.CopyTo(solution, 0);
        factors.Solve(solution);
        if (!factors.IsStable)
            new IterativeRefinement(pattern, factors).Refine(entries, right, solution, work);
        solution.AsSpan(first, stretch.Length).CopyTo(stretch);
    }
}
