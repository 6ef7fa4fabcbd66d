using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// A block of the inverse from factors with pivots that are not stable. One can cost ten digits, so a probe
/// says whether each column must be refined.
/// </summary>
/// <param name="pattern">Where the matrix has entries.</param>
/// <param name="factorization">The factors of the matrix.</param>
/// <param name="matrix">Its entries.</param>
/// <param name="right">Work space, like the next two.</param>
/// <param name="solution">Work space.</param>
/// <param name="correction">Work space.</param>
internal readonly struct RefinedInverse(
    SymmetricPattern pattern, SymmetricFactorization factorization, double[] matrix, double[] right, double[] solution, double[] correction)
{
    // The coordinator takes a difference of these entries that cancels six digits and more.
    private const double TargetError = 1e-12;

    // Each pass costs a product and a solve for each column.
    private const int MostPasses = 3;

    /// <summary>Writes, row by row, the square block of the inverse that starts at <paramref name="first"/>.</summary>
    public void Block(int first, int count, Span<double> block)
    {
        int passes = PassesNeeded(first, count);
        if (passes == 0)
        {
            factorization.InverseBlock(first, count, block);
            return;
        }

        for (int column = 0; column < count; column++)
        {
            Array.Clear(right);
            right[first + column] = 1;
            Solve();
            for (int pass = 0; pass < passes; pass++)
                Correct();
            solution.AsSpan(first, count).CopyTo(block[(column * count)..]);
        }
    }

    /// <summary>Counts the corrections that matter to a mix of all the columns, for as long as they shrink.</summary>
    private int PassesNeeded(int first, int count)
    {
        Array.Clear(right);
        for (int column = 0; column < count; column++)
            right[first + column] = 1 + Math.Sin(column) / 2;
        Solve();
        double before = Largest(solution.AsSpan(first, count));
        for (int passes = 0; passes < MostPasses; passes++)
        {
            Correct();
            double error = Largest(correction.AsSpan(first, count));
            if (!(error > TargetError * Largest(solution.AsSpan(first, count)) && error < before))
                return passes;
            before = error;
        }

        return MostPasses;
    }

    private void Solve()
    {
        right.CopyTo(solution, 0);
        factorization.Solve(solution);
    }

    private void Correct()
    {
        right.CopyTo(correction, 0);
        pattern.SubtractProduct(matrix, solution, correction);
        factorization.Solve(correction);
        AddScaled(solution, 1, correction);
    }
}
