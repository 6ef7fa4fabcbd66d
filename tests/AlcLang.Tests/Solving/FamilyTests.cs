using AlcLang.Cli;
using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>Families that are large enough to be solved in vector lanes.</summary>
public sealed class FamilyTests
{
    // Members differ in shape and in their bounds, and the last run of lanes is not full.
    private const string Mixed = """
        param n = 37;
        shared y;
        subsystem Member[k in 1..n] {
          var x in [if mod(k, 3) == 0 then 0.5 else -inf, inf] start 1;
          var z in [-inf, if mod(k, 4) == 0 then 0 else inf];
          minimize (x - k / n)^2 + (z - 1)^2 + (y - k)^2 + (if mod(k, 2) == 0 then (x - k / n)^4 else 0);
        }
        """;

    [Fact]
    public void Each_member_keeps_to_its_own_bounds()
    {
        var result = Solves.Solve(Mixed).Optimal();

        Assert.Equal(19, result.Variables["y"], 1e-5);
        Assert.All(Enumerable.Range(1, 37), k =>
        {
            Assert.Equal(k % 3 == 0 ? Math.Max(0.5, k / 37.0) : k / 37.0, result.Variables[$"Member[{k}].x"], 1e-3);
            Assert.Equal(k % 4 == 0 ? 0 : 1, result.Variables[$"Member[{k}].z"], 1e-3);
        });
    }

    [Fact]
    public void Members_that_start_on_a_maximum_leave_it()
    {
        var result = Solves.Solve("""
            shared y start 1;
            subsystem Member[k in 1..40] { var x start 0; minimize (y - 1)^2 + x^4 / 2 + (if mod(k, 5) == 0 then -1 else 1) * x^2; }
            """).Optimal();

        Assert.Equal(8 * -0.5, result.Objective, 1e-5);
    }

    [Fact]
    public void One_member_that_contradicts_itself_is_found() => Solves.Solve("""
        shared y;
        subsystem Member[k in 1..40] {
          var u; var v;
          minimize (u - y)^2 + v^2 + y^2;
          constraint u + v <= 1;
          constraint u + v >= (if k == 7 then 3 else 0);
        }
        """).Ending(SolveStatus.Infeasible);

    // The sines of the payloads bring many members within a millionth of setting the wing's area.
    [Fact]
    public void Members_whose_constraints_all_but_tie_share_the_load_in_few_rounds() =>
        Solves.Example("fleet", ("n", "3000")).Solve(new() { MaxRounds = 40 }).Optimal();

    [Fact]
    public void Members_that_are_asked_in_changing_company_give_the_same_bits()
    {
        var model = Solves.Example("fleet", ("n", "45"));

        var regrouped = Solver.Solve(
            model, Partitioner.Partition(model), new SolveOptions(), CancellationToken.None, (blocks, start, token) => new RotatingHost(new(blocks, start, threads: 2, token)));

        Assert.Equal(model.Solve().Optimal().Variables.Values, regrouped.Variables.Values);
    }

    [Fact]
    public void A_stop_within_a_round_leaves_every_member_at_the_round_before()
    {
        using CancellationTokenSource between = new(), within = new();
        var model = Solves.Example("fleet", ("n", "45"));
        var partition = Partitioner.Partition(model);
        var options = new SolveOptions { Progress = new Listener<Iteration>(iteration => CancelIf(iteration.Rounds == 5, between)) };

        var before = Solver.Solve(model, partition, options, between.Token);
        var stopped = Solver.Solve(model, partition, new SolveOptions(), within.Token, (blocks, start, token) =>
            new RotatingHost(new(blocks, start, threads: 1, token)) { Turn = 0, BeforeRequest = number => CancelIf(number == 6, within) });

        Assert.Equal(SolveStatus.Cancelled, stopped.Status);
        Assert.Equal(before.Variables.Values, stopped.Variables.Values);

        static void CancelIf(bool isDue, CancellationTokenSource source)
        {
            if (isDue)
                source.Cancel();
        }
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic", "0", "n=34", "steps=4")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128", "n=34", "steps=4")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0", "n=3", "steps=20")] // too few for lanes, and large enough for fronts
    public void Narrower_vectors_or_none_give_the_same_bits(string setting, string value, string members, string steps)
    {
        using var folder = new ScratchFolder();
        Alcc.Run("build", Alcc.Example("oscillator.alc"), "-o", folder["model.dll"]).Ending(ExitCode.Done);
        string[] solve = ["solve", folder["model.dll"], "--json", "--set", members, "--set", steps, "--set", "dt=0.1"];

        var narrow = Alcc.RunAsProcess(folder, solve, (setting, value)).Ending(ExitCode.Done);

        Assert.Equal(Alcc.Run(solve).WithoutTimes, narrow.WithoutTimes);
    }

    /// <summary>Asks the blocks in another order each time, as a worker is asked when subproblems move.</summary>
    private sealed class RotatingHost(LocalHost host) : ISubproblemHost
    {
        private int requests;

        public int Turn { get; init; } = 1;

        public Action<int> BeforeRequest { get; init; }

        public void Adopt(SettledScales scales) => host.Adopt(scales);

        public void Ask(Request request, int[] blocks, Effort[] efforts)
        {
            int first = Turn * ++requests % blocks.Length;
            BeforeRequest?.Invoke(requests);
            host.Ask(request, [.. blocks[first..], .. blocks[..first]], efforts);
        }

        public void Dispose() => host.Dispose();
    }
}
