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
                ? new SparseFactorization(new AssemblyTree(pattern, [.. Enumerable.Range(0, size).Select(index => index >= variables)]))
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
    public void Stable_pivots_keep_the_digits_of_a_saddle_point_without_curvature()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var (pattern, values, matrix) = SaddlePoint(random, variables: 150, rows: 140, curvature: 1e-13);
            var factors = new SparseFactorization(new AssemblyTree(pattern, new bool[pattern.Size]));
            var right = Vector<double>.Build.Random(pattern.Size, seed);
            double[] solution = [.. right];

            Assert.Equal(matrix.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0), factors.Factor(values));
            factors.Solve(solution);

            // The threshold lets entries grow by 1e6, which costs a sum of n terms that many roundings. Pivots of 1e-13 would leave no digit.
            var solved = Vector<double>.Build.DenseOfArray(solution);
            Assert.InRange((matrix * solved - right).InfinityNorm(), 0, pattern.Size * 1e6 * Math.ScaleB(1, -53) * solved.InfinityNorm());
        }
    }

    [Fact]
    public void Where_too_many_pivots_would_be_delayed_refinement_gets_back_their_digits()
    {
        // Each variable is without curvature, and in both rows. Together they are rigid along (A, B), and the last block
        // of the inverse is -[B^2, -AB; -AB, A^2] / (A^2 + B^2).
        const int Variables = 400;
        const double A = 0.3, B = 0.7, Squares = (A * A) + (B * B);
        int[] all = [.. Enumerable.Range(0, Variables + 2)], variables = all[..Variables];
        var pattern = new SymmetricPattern(
            all.Length, [.. all, .. variables.Select(_ => Variables), .. variables.Select(_ => Variables + 1)], [.. all, .. variables, .. variables]);
        double[] values = [.. variables.Select(_ => 1e-9), -1, -1, .. variables.Select(_ => A), .. variables.Select(_ => B)];
        double[] expected = [-B * B / Squares, A * B / Squares, A * B / Squares, -A * A / Squares], plain = new double[4], refined = new double[4];
        var factors = new SparseFactorization(new AssemblyTree(pattern, new bool[all.Length]));

        Assert.Equal(2, factors.Factor(values));
        factors.InverseBlock(first: Variables, count: 2, plain);
        new RefinedInverse(pattern, factors, values, new double[all.Length], new double[all.Length], new double[all.Length]).Block(Variables, count: 2, refined);

        Assert.False(factors.IsStable);
        Assert.NotEqual(expected[0], plain[0], 1e-7);
        Assert.All(Enumerable.Range(0, 4), entry => Assert.Equal(expected[entry], refined[entry], 1e-9));
    }

    [Fact]
    public void A_bordered_matrix_is_factored_as_its_dense_sum_would_be()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var (own, ownValues, sum) = SaddlePoint(random, variables: 12, rows: 3);
            var (pattern, values, hidden) = SaddlePoint(random, variables: 30, rows: 20);
            int[] indices = [7, 2, 9, 0, 4];
            var shape = new ImplicitShape(pattern, FirstPort: 30, indices.Length);
            var matrix = new ImplicitMatrix(shape);
            values.CopyTo(matrix.Entries, 0);
            var inverse = hidden.Inverse();
            foreach (var (row, column) in indices.Index().SelectMany(_ => indices.Index(), (row, column) => (row, column)))
                sum[row.Item, column.Item] -= inverse[30 + row.Index, 30 + column.Index];
            var factors = new BorderedFactorization(own, new bool[own.Size], new ImplicitSum([(shape, indices)]) { Matrices = [matrix] });
            var right = Vector<double>.Build.Random(own.Size, seed);
            double[] solution = [.. right];

            // The hidden matrix may have more negative eigenvalues than a subproblem's, which add to the count.
            int surplus = NegativeEigenvalues(hidden) - shape.Negative;
            Assert.Equal(Math.Max(SymmetricFactorization.Singular, NegativeEigenvalues(sum) + surplus), factors.Factor(ownValues));
            factors.Solve(solution);
            Assert.InRange((sum * Vector<double>.Build.DenseOfArray(solution) - right).InfinityNorm(), 0, 1e-7);
        }

        static int NegativeEigenvalues(Matrix<double> matrix) => matrix.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0);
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
        Assert.Equal(SymmetricFactorization.Singular, new SparseFactorization(new AssemblyTree(pattern, new bool[2])).Factor([1, 4, 2]));
    }

    [Fact]
    public void An_arrow_matrix_is_ordered_without_fill()
    {
        int[] all = [.. Enumerable.Range(0, 2000)];
        var pattern = new SymmetricPattern(all.Length, [.. all, .. all[1..]], [.. all, .. new int[all.Length - 1]]);

        Assert.InRange(new AssemblyTree(pattern, new bool[all.Length]).Fronts.Max(front => front.Pivots + front.Below), 2, 10);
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

    [Fact]
    public void So_do_those_of_dense_blocks()
    {
        var random = new Random(1);
        for (int length = 0; length < 70; length++)
        {
            double[] sources = [.. Enumerable.Range(0, 2 * 80 + length).Select(_ => random.NextDouble())], factors = [1 / 3.0, -0.7, 1.1];
            double[] wide = [.. sources.Take(length).Select(Math.Sin)], portable = [.. wide];
            double[] expected = [.. wide.Select((value, k) => value - factors[0] * sources[k] - factors[1] * sources[80 + k] - factors[2] * sources[160 + k])];
            Combinations.Subtract(wide, factors, sources, stride: 80);
            Combinations.SubtractPortably(portable, factors, sources, stride: 80);

            Assert.Equal(expected, wide);
            Assert.Equal(expected, portable);
        }
    }

    /// <summary>An indefinite Hessian, and a Jacobian of full rank with zeros on the diagonal below it.</summary>
    private static (SymmetricPattern, double[], Matrix<double>) SaddlePoint(Random random, int variables, int rows, double curvature = 1)
    {
        int size = variables + rows;
        var entries = Enumerable.Range(0, size).Select(index => (Row: index, Column: index, Value: index < variables ? (index < rows ? curvature : 1) * ((random.Next(4) == 0 ? -3 : 3) + random.NextDouble()) : 0)).ToList();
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
