using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Rounds, limits, threads, warm starts and memory.</summary>
public sealed class RunTests
{
    [Theory]
    [InlineData(CoordinationKind.Centralized)]
    [InlineData(CoordinationKind.Distributed)]
    public void The_classics_take_a_median_of_at_most_20_rounds_and_never_more_than_60(CoordinationKind kind)
    {
        int[] rounds = [.. Solves.Classics.Select(name => Solves.Example(name).Solve(new() { Coordination = kind }).Optimal().Counts.Rounds).Order()];

        Assert.InRange(rounds[rounds.Length / 2], 1, 20);
        Assert.InRange(rounds[^1], 1, 60);
    }

    [Theory]
    [InlineData("fleet", SolveMethod.Auto)]
    [InlineData("oscillator", SolveMethod.Auto)]
    [InlineData("fleet", SolveMethod.Inexact)]
    [InlineData("oscillator", SolveMethod.Alternating)]
    public void Results_are_the_same_to_the_bit_on_any_number_of_threads(string name, SolveMethod method)
    {
        SolveResult On(int threads) => Solves.Example(name).Solve(new() { Method = method, Threads = threads, MaxRounds = 40 });
        var (one, five) = (On(1), On(5));

        Assert.Equal(one.Variables.Values, five.Variables.Values);
        Assert.Equal(one.Counts, five.Counts);
    }

    [Theory]
    [InlineData("fleet")]
    [InlineData("oscillator")]
    [InlineData("cantilever")]
    public void A_round_allocates_nothing_but_its_line_of_history(string name)
    {
        var allocations = new Allocations();
        Solves.Example(name).Solve(new() { Threads = 1, Progress = allocations }).Optimal();
        long[] byRound = [.. allocations.Totals.Zip(allocations.Totals.Skip(1), (before, after) => after - before).Order()];

        // Now and then the history's lists grow.
        Assert.InRange(byRound[byRound.Length / 2], 0, 64);
    }

    [Theory]
    [InlineData(SolveMethod.Auto, 1)]
    [InlineData(SolveMethod.Auto, 4)]
    [InlineData(SolveMethod.Exact, 1)]
    [InlineData(SolveMethod.Exact, 7)]
    public void The_limit_on_rounds_is_kept_and_the_point_is_reported(SolveMethod method, int limit)
    {
        var result = Solves.Example("sellar").Solve(new() { Method = method, MaxRounds = limit }).Ending(SolveStatus.Limit);
        var at = result.Variables;

        Assert.Equal(limit, result.Counts.Rounds);
        Assert.Equal((at["First.x"] * at["First.x"]) + at["z2"] + at["y1"] + Math.Exp(-at["y2"]), result.Objective, 1e-12);
    }

    [Fact]
    public void Cancelling_ends_the_solve_at_the_point_reached()
    {
        using var cancellation = new CancellationTokenSource();
        var model = Solves.Example("speed-reducer");
        var options = new SolveOptions { Progress = new Allocations(afterFifth: cancellation.Cancel) };
        var result = Solver.Solve(model, Partitioner.Partition(model, null), options, cancellation.Token).Ending(SolveStatus.Cancelled);

        Assert.Equal(5, result.History.Count);
        Assert.Equal(2994.355, result.Objective, 150.0);
    }

    [Theory]
    [InlineData("sellar", SolveMethod.Auto)]
    [InlineData("three-beams", SolveMethod.Auto)]
    [InlineData("cantilever", SolveMethod.Auto)]
    [InlineData("oscillator", SolveMethod.Auto)]
    [InlineData("figure-7", SolveMethod.Exact)]
    public void Starting_from_a_result_saves_rounds(string name, SolveMethod method)
    {
        var cold = Solves.Example(name).Solve(new() { Method = method }).Optimal();
        var warm = Solves.Example(name).Solve(new() { Method = method, Start = cold }).Optimal();

        Assert.Equal(cold.Objective, warm.Objective, 1e-5 * cold.Objective);
        Assert.InRange(warm.Counts.Rounds, 1, cold.Counts.Rounds * 3 / 4);
    }

    [Fact]
    public void A_result_of_another_model_is_no_start()
    {
        var other = Solves.Example("sellar").Solve();

        Assert.Equal("ALC0760", Assert.Throws<ModelException>(() => Solves.Example("speed-reducer").Solve(new() { Start = other })).Diagnostics[0].Code);
    }

    private sealed class Allocations(Action afterFifth = null) : IProgress<Iteration>
    {
        public List<long> Totals { get; } = new(1000);

        public void Report(Iteration value)
        {
            Totals.Add(GC.GetAllocatedBytesForCurrentThread());
            if (value.Outer == 5)
                afterFifth?.Invoke();
        }
    }
}
