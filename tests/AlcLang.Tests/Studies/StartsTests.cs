using AlcLang.Runtime.Studies.Starts;
using AlcLang.Tests.StandIns;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Studies;

public sealed class StartsTests
{
    // The derivative is 12 x (x + 1) (x - 2): minima of -5 at -1, and of -32 at 2.
    private const string TwoValleys = "shared x in [-3, 3] start -2; subsystem A { minimize 3 * x^4 - 4 * x^3; } subsystem B { minimize -12 * x^2; }";

    private static readonly SolveOptions Twelve = new() { Starts = 12 };

    [Fact]
    public void Other_starts_find_the_better_valley()
    {
        var result = Solves.Solve(TwoValleys, Twelve).Optimal();

        Assert.Equal(-5, Solves.Solve(TwoValleys, new SolveOptions { Starts = 1 }).Optimal().Objective, 1e-4);
        Assert.Equal(-32, result.Objective, 1e-4);
        Assert.Equal([-32, -5], result.Optima.Select(optimum => Math.Round(optimum.Objective, 3)));
        Assert.Equal([2, -1], result.Optima.Select(optimum => Math.Round(optimum.Variables["x"], 3)));
        Assert.Equal(12, result.Optima.Sum(optimum => optimum.Count));
    }

    [Theory]
    [InlineData("var x in [-2, 2] start 1; minimize (x^2 - 1)^2;", 2)]
    [InlineData("var x in [-2, 2]; var y in [-2, 2]; minimize (x + y - 1)^2;", 1)]
    [InlineData("var x in [-2, 2] start 1; minimize x^4;", 1)]
    [InlineData("var x in [-1, 14] start 1; maximize cos(x);", 3)]
    public void Mirror_images_differ_and_the_points_of_a_flat_valley_do_not(string subsystem, int distinct) =>
        Assert.Equal(distinct, Solves.Solve($"subsystem S {{ {subsystem} }}", Twelve).Optimal().Optima.Count);

    [Fact]
    public void A_conflict_at_one_start_is_no_verdict_if_another_is_feasible()
    {
        // The cubic has a hump at -1 that stays below 3, and reaches 3 only beyond 2.
        const string Hump = "subsystem S { var x in [-3, 4] start -1.2; minimize x; constraint x^3 - 3 * x >= 3; }";
        Assert.InRange(Solves.Solve(Hump, Twelve).Optimal().Objective, 2.10, 2.11);
    }

    [Fact]
    public void Each_part_of_each_range_gets_one_start()
    {
        var model = Models.Bind("model M; subsystem S { var x in [10, 20]; var y in [1e-4, 1e6]; var fixed in [3, 3]; var free start 2; }");

        double[][] starts = StartSampler.Sample(model, count: 10, seed: 5);

        Assert.Equal(Enumerable.Range(10, 10), starts.Select(start => (int)start[0]).Order());
        Assert.Equal(Enumerable.Range(-4, 10), starts.Select(start => (int)Math.Floor(Math.Log10(start[1]))).Order());
        Assert.All(starts, start => Assert.Equal(3, start[2]));
        Assert.Equal(10, starts.Select(start => start[3]).Where(double.IsFinite).Distinct().Count());
        Assert.NotEqual(starts, StartSampler.Sample(model, count: 10, seed: 6));
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads_and_its_file_keeps_the_optima()
    {
        using var folder = new ScratchFolder();
        Alcc Run(int threads) => Alcc.Run("solve", Alcc.Example("sellar.alc"), "--starts", "9", "--seed", "3", "--json", "--threads", $"{threads}");
        var run = Run(1).Ending(0);

        Assert.Equal(run.WithoutTimes, Run(4).WithoutTimes);
        Assert.Equal(9, SolveResult.FromFile(folder.Write("r.json", run.Out)).Optima.Sum(optimum => optimum.Count));
    }

    [Fact]
    public void A_limit_says_how_many_starts_were_made()
    {
        var result = Solves.Solve(TwoValleys, Twelve with { MaxRounds = 40 }).Ending(SolveStatus.Limit);

        Assert.Contains($"after {result.Optima.Sum(optimum => optimum.Count)} of 12 starts", result.Message);
        Assert.InRange(result.Counts.Rounds, 1, 40);
    }

    [Fact]
    public void Each_start_has_its_own_search_for_whole_numbers()
    {
        var result = Solves.Solve("subsystem S { var n integer in [-3, 3] start -1; minimize 3 * n^4 - 4 * n^3 - 12 * n^2; }", Twelve);
        Assert.Equal(-32, result.Optimal().Objective);
    }

    [Fact]
    public void Starts_share_their_calls()
    {
        // The second call is the same at every design.
        var tool = new RecordedTool((a, b) => Math.Pow(a * a - 1, 2) + a / 4 + b);

        var result = tool.Solve("subsystem S { var a in [-2, 2] start 1; minimize tool(a, 0) + tool(5, 5); }", new SolveOptions { Starts = 5 });

        Assert.True(result.Optimal().Variables["S.a"] < 0);
        Assert.Equal(tool.Calls.Count, tool.Calls.Distinct().Count());
        Assert.Equal(tool.Calls.Count, result.Counts.ExternCalls);
    }
}
