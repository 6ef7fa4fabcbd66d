using AlcLang.Compiler;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Studies;

/// <summary>Random convex problems of two teams, against trying every choice of values.</summary>
public sealed class EnumerationPropertyTests
{
    private const int Sizes = 5;

    // For given whole numbers, the best x is a target moved into an interval.
    private static readonly AlcModel Model = ModelCompiler.Compile("""
        model Random;
        param target[1..4] = 0; param weight[1..4] = 1; param row[1..2, 1..3] = 0; param most[1..2] = 0; param sizes[k in 1..5] = k;
        shared n integer in [-3, 4];
        subsystem A {
          var m integer in [0, 5];
          minimize weight[1] * (n - target[1])^2 + weight[2] * (m + 0.5 * n - target[2])^2;
        }
        subsystem B {
          var size in {sizes[k] for k in 1..5};
          var x in [-2, 6];
          minimize weight[3] * (size - target[3])^2 + weight[4] * (x - target[4])^2;
          constraint x >= size - n;
        }
        coupling { constraint [r in 1..2]: row[r, 1] * n + row[r, 2] * A.m + row[r, 3] * B.size <= most[r]; }
        """);

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("ALC_RANDOM_SEARCHES"), out int count) ? count : 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_search_agrees_with_enumeration(int seed)
    {
        var random = new Random(seed);
        double[] Draw(int count, double least, double most) => [.. Enumerable.Range(0, count).Select(_ => least + (most - least) * random.NextDouble())];
        var (target, weight, row, most, sizes) = (Draw(4, -3, 6), Draw(4, 0.1, 5), Draw(6, -2, 2), Draw(2, -5, 3), Draw(Sizes, 0, 6));

        var objectives =
            from n in Enumerable.Range(-3, 8)
            from m in Enumerable.Range(0, 6)
            from size in sizes
            where size - n <= 6 && Enumerable.Range(0, 2).All(r => row[3 * r] * n + row[3 * r + 1] * m + row[3 * r + 2] * size <= most[r])
            let x = Math.Clamp(target[3], Math.Max(-2, size - n), 6)
            select weight.Zip([n, m + 0.5 * n, size, x], target).Sum(term => term.First * Math.Pow(term.Second - term.Third, 2));
        double best = objectives.DefaultIfEmpty(double.NaN).Min();
        var result = Model.Clone().Set("target", target).Set("weight", weight).Set("row", row).Set("most", most).Set("sizes", sizes).Solve();

        result.Ending(double.IsNaN(best) ? SolveStatus.Infeasible : SolveStatus.Optimal);
        if (!double.IsNaN(best))
            Assert.Equal(best, result.Objective, 1e-5 * (1 + best));
    }
}
