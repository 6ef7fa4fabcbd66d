using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Wins back the accuracy that unstable pivots lose.</summary>
/// <param name="pattern">Where the matrix has entries.</param>
/// <param name="factorization">The factors of the matrix.</param>
internal readonly struct IterativeRefinement(SymmetricPattern pattern, SymmetricFactorization factorization)
{
    // Residuals relative to the solution: one that is not worth another pass, and one that still gives a usable step.
    private const double TargetResidual = 1e-10;
    private const double AcceptableResidual = 1e-4;

    // Each pass costs a product and a solve. One that does not halve the residual shows factors too poor to go on with.
    private const double SufficientDecrease = 0.5;
    private const int MostPasses = 6;

    /// <summary>Improves a solution, and says whether it is accurate. <paramref name="work"/> is overwritten.</summary>
    public bool Refine(double[] matrix, double[] right, double[] solution, double[] work)
    {
        double size = Largest(solution);
        double previous = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            right.CopyTo(work, 0);
            pattern.SubtractProduct(matrix, solution, work);
            double error = RelativeToDiagonal(work, matrix);
            if (error <= TargetResidual * size || error > SufficientDecrease * previous)
                return error <= AcceptableResidual * size;
            previous = error;
            factorization.Solve(work);
            AddScaled(solution, 1, work);
        }

        return previous <= AcceptableResidual * size;
    }

    private static double RelativeToDiagonal(double[] residual, double[] matrix)
    {
        double largest = 0;
        for (int index = 0; index < residual.Length; index++)
            largest = Larger(largest, Math.Abs(residual[index]) / Larger(1, Math.Abs(matrix[index])));
        return largest;
    }
}
