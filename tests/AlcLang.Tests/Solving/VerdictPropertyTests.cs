using System.Globalization;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>No verdict is wrong on problems whose status is known by construction. ALC_RANDOM_PROBLEMS sets how many.</summary>
public sealed class VerdictPropertyTests
{
    private readonly ModelDefinition definition = Models.Define(RandomProblem.Text);

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.AllInOne)]
    public void A_random_convex_problem_gets_its_own_verdict_or_none(SolveMethod method)
    {
        int count = int.Parse(Environment.GetEnvironmentVariable("ALC_RANDOM_PROBLEMS") ?? "60", CultureInfo.InvariantCulture);

        var solves = Enumerable.Range(0, count).Select(seed => Solve(seed, method)).ToList();

        Assert.Empty(solves.Where(solve => solve.Fault is not null).Select(solve => $"seed {solve.Seed}: {solve.Fault}"));

        // Stalling on all would be no wrong verdict either.
        Assert.All(solves.GroupBy(solve => solve.Expected), kind => Assert.True(2 * kind.Count(solve => solve.Status == kind.Key) >= kind.Count(), $"{kind.Key}"));
    }

    [Theory]
    [InlineData(1170, 1788, 2724, 4143, 4500, 6507, 8553)] // Large offsets among moderate ones.
    [InlineData(11578, 18442, 27469, 69640)] // A conflict that vast terms would excuse.
    [InlineData(53217, 62325, 138990, 184350, 269793)] // A violated row without a multiplier, beside an unnoticed offset.
    [InlineData(43397)] // An overflow on the way out.
    public void A_rare_trap_gives_no_wrong_verdict(params int[] seeds) =>
        Assert.All(seeds, seed => Assert.Null(Solve(seed, SolveMethod.AllInOne).Fault));

    [Fact]
    public void A_conflict_that_is_small_beside_an_offset_is_no_runaway() => Assert.Null(Solve(25072, SolveMethod.Auto).Fault);

    [Theory]
    [InlineData(71646)]
    [InlineData(189957)]
    [InlineData(314811)]
    public void An_offset_with_an_overrated_reach_does_not_loosen_the_test(int seed) => Assert.Null(Solve(seed, SolveMethod.Auto).Fault);

    [Theory]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(11)]
    public void The_gaps_of_a_runaway_close_so_that_it_gets_its_verdict(int seed) => Assert.Equal(SolveStatus.Unbounded, Solve(seed, SolveMethod.Auto).Status);

    private (int Seed, SolveStatus Expected, SolveStatus Status, string Fault) Solve(int seed, SolveMethod method)
    {
        var problem = new RandomProblem(seed);
        var result = definition.Bind(new BindSettings { Values = problem.Params }).Solve(new() { Method = method, Threads = 1 });
        return (seed, problem.Status, result.Status, problem.FaultOf(result));
    }
}
