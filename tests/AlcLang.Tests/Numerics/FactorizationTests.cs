using AlcLang.Runtime.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra;

namespace AlcLang.Tests.Numerics;

/// <summary>Both factorizations against MathNet's eigenvalues and inverse, on seeded saddle-point matrices.</summary>
public sealed class FactorizationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Inertia_solutions_and_blocks_of_the_inverse_agree_with_MathNet(bool sparse)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(2, 40), rows = random.Next(1, variables), size = variables + rows;
            var (pattern, values, matrix) = SaddlePoint(random, variables, rows);
            SymmetricFactorization factors = sparse
                ? new SparseFactorization(new SparseStructure(pattern, [.. Enumerable.Range(0, size).Select(index => index >= variables)]))
                : new DenseFactorization(pattern);

            Assert.Equal(matrix.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0), factors.Factor(values));

            var inverse = matrix.Inverse();
            double tolerance = 1e-7 * inverse.InfinityNorm();
            double[] vector = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())], block = new double[rows * rows];
            var expected = inverse * Vector<double>.Build.DenseOfArray(vector);
            factors.Solve(vector);
            Assert.All(Enumerable.Range(0, size), index => Assert.Equal(expected[index], vector[index], tolerance));
            factors.InverseBlock(variables, rows, block);
            Assert.All(Enumerable.Range(0, block.Length), entry => Assert.Equal(inverse[variables + entry / rows, variables + entry % rows], block[entry], tolerance));
        }
    }

    [Fact]
    public void A_block_of_the_inverse_gets_back_the_digits_that_a_tiny_pivot_costs()
    {
        // A variable without curvature, in two rows. The last block of the inverse is -[b^2, -ab; -ab, a^2] / (a^2 + b^2).
        const double A = 0.3, B = 0.7, Squares = (A * A) + (B * B);
        var pattern = new SymmetricPattern(3, [0, 1, 2, 1, 2], [0, 1, 2, 0, 0]);
        double[] values = [1e-13, -1, -1, A, B], expected = [-B * B / Squares, A * B / Squares, A * B / Squares, -A * A / Squares];
        var factors = new SparseFactorization(new SparseStructure(pattern, [false, true, true]));
        factors.Factor(values);
        double[] plain = new double[4], refined = new double[4];

        factors.InverseBlock(first: 1, count: 2, plain);
        new RefinedInverse(pattern, factors, values, new double[3], new double[3], new double[3]).Block(first: 1, count: 2, refined);

        Assert.NotEqual(expected[0], plain[0], 1e-7);
        Assert.All(Enumerable.Range(0, 4), entry => Assert.Equal(expected[entry], refined[entry], 1e-11));
    }

    [Fact]
    public void Packed_Cholesky_factors_agree_with_MathNet()
    {
        for (int size = 1; size < 40; size += 6)
        {
            var root = Matrix<double>.Build.Random(size, size + 2, seed: size);
            var matrix = root * root.Transpose();
            var right = Vector<double>.Build.Random(size, seed: 1);
            double[] triangle = [.. Enumerable.Range(0, size).SelectMany(column => matrix.Column(column).Skip(column))], vector = [.. right];

            var factors = PackedCholesky.Of(size, triangle);
            factors.SolveLower(vector);
            factors.SolveUpper(vector);

            Assert.Equal(matrix.Cholesky().DeterminantLn / 2, factors.LogVolume, 1e-9);
            Assert.All(matrix.Solve(right).Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
        }

        Assert.Null(PackedCholesky.Of(2, [1, 2, 1]));
    }

    [Fact]
    public void A_singular_matrix_is_said_to_be_so()
    {
        var pattern = new SymmetricPattern(2, [0, 1, 1], [0, 1, 0]);

        Assert.Equal(SymmetricFactorization.Singular, new DenseFactorization(pattern).Factor([1, 4, 2]));
        Assert.Equal(SymmetricFactorization.Singular, new SparseFactorization(new SparseStructure(pattern, new bool[2])).Factor([1, 4, 2]));
    }

    [Fact]
    public void An_arrow_matrix_is_ordered_without_fill()
    {
        int[] all = [.. Enumerable.Range(0, 2000)];
        var pattern = new SymmetricPattern(all.Length, [.. all, .. all[1..]], [.. all, .. new int[all.Length - 1]]);

        Assert.Equal(pattern.Rows.Length, new SparseStructure(pattern, new bool[all.Length]).Rows.Length);
    }

    [Fact]
    public void Vector_instructions_give_the_bits_of_the_portable_loop()
    {
        var random = new Random(1);
        for (int length = 0; length < 40; length++)
        {
            double[] source = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
            double[] wide = [.. source.Select(Math.Sin)], portable = [.. wide];
            Vectors.AddScaled(wide, 1 / 3.0, source);
            Vectors.AddScaledPortably(portable, 1 / 3.0, source);

            Assert.Equal(portable, wide);
            Assert.Equal(source.Select(value => Math.Sin(value) + (1 / 3.0 * value)), wide);
        }
    }

    /// <summary>An indefinite Hessian, and a Jacobian of full rank with zeros on the diagonal below it.</summary>
    private static (SymmetricPattern, double[], Matrix<double>) SaddlePoint(Random random, int variables, int rows)
    {
        int size = variables + rows;
        var entries = Enumerable.Range(0, size).Select(index => (Row: index, Column: index, Value: index < variables ? (random.Next(4) == 0 ? -3 : 3) + random.NextDouble() : 0)).ToList();
        for (int row = 0; row < size; row++)
        {
            if (row >= variables)
                entries.Add((row, row - variables, 2));
            for (int k = 0; k < 2; k++)
                entries.Add((row, random.Next(variables), (random.Next(2) - 0.5) * (0.5 + random.NextDouble())));
        }

        var matrix = Matrix<double>.Build.Dense(size, size);
        foreach (var (row, column, value) in entries)
            matrix[column, row] = matrix[row, column] += value;
        return (new SymmetricPattern(size, [.. entries.Select(entry => entry.Row)], [.. entries.Select(entry => entry.Column)]), [.. entries.Select(entry => entry.Value)], matrix);
    }
}
