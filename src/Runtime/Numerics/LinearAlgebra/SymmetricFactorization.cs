namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The factors L D L' of symmetric indefinite matrices of one pattern. Neither MathNet nor CSparse has one that tells
/// the inertia and refactors without allocating, and the interior-point method needs both.
/// </summary>
internal abstract class SymmetricFactorization
{
    /// <summary>Stands for the inertia of a matrix that has no usable factors.</summary>
    public const int Singular = -1;

    /// <summary>Whether all the latest pivots were stable, so that solutions need no refinement.</summary>
    public abstract bool IsStable { get; }

    /// <summary>
    /// Factors the matrix with these entries, and returns how many eigenvalues are negative, or <see cref="Singular"/>.
    /// </summary>
    public abstract int Factor(double[] values);

    /// <summary>Replaces a right-hand side by its solution.</summary>
    public abstract void Solve(double[] vector);

    /// <summary>Writes, row by row, the square block of the inverse that starts at <paramref name="first"/>.</summary>
    public abstract void InverseBlock(int first, int count, Span<double> block);
}
