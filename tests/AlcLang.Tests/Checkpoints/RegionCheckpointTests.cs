using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Analyses;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Checkpoints;

/// <summary>Checkpoints of models whose optimum depends on tools.</summary>
public sealed class RegionCheckpointTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Path => folder["run.checkpoint"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Alternating)]
    [InlineData(SolveMethod.AllInOne)]
    public void A_solve_stopped_at_any_call_goes_on_to_the_same_bits_with_the_same_calls(SolveMethod method)
    {
        var (options, uninterrupted) = (new SolveOptions { Method = method }, new Team());
        var whole = uninterrupted.Solve(options).Optimal();
        var states = new HashSet<int>();

        for (int budget = 0; budget < whole.Counts.ExternCalls; budget += 2)
        {
            var team = new Team();
            team.Solve(options with { Checkpoint = Path, MaxCalls = budget }).Ending(SolveStatus.Limit);
            if (CheckpointFile.Read(Path).State is { Regions.Length: > 0 } state)
                states.Add(state.History.Length);
            var resumed = team.Solve(options with { Resume = Path }).Optimal();

            Assert.Equal(whole.Variables, resumed.Variables);
            Assert.Equal(whole.History, resumed.History);
            Assert.Equal(uninterrupted.Calls.Order(), team.Calls.Order());
        }

        Assert.InRange(states.Count, 2, whole.History.Count);
    }

    [Fact]
    public void A_warm_start_stopped_in_its_first_differences_resumes_from_that_start()
    {
        var start = new Team().Solve().Optimal();
        Team uninterrupted = new(), team = new();
        uninterrupted.Solve(new() { Start = start }).Optimal();

        team.Solve(new() { Start = start, Checkpoint = Path, MaxCalls = 5 }).Ending(SolveStatus.Limit);
        team.Solve(new() { Resume = Path }).Optimal();

        Assert.Equal(uninterrupted.Calls.Order(), team.Calls.Order());
    }

    [Fact]
    public void A_slow_call_is_written_even_when_writing_takes_most_of_the_time()
    {
        // Answers from an earlier run make each write far slower than a call.
        const int Ballast = 50_000, Calls = 12;
        var lengths = new HashSet<long>();
        var model = new Team { DuringCall = () => Thread.Sleep(20) }.Bind();
        for (int record = 0; record < Ballast; record++)
            model.Analyses.Preload(new("right", [100, record], new([0])));
        var formulation = new Formulation(model, Partitioner.Partition(model), FormulationKind.Targets);
        using var writer = new CheckpointWriter(Path, Checkpoint.Empty(formulation.Model, SolveMethod.Auto, formulation.Partition.Kind), formulation.Model.Analyses, warn: null);

        for (int call = 0; call < Calls; call++)
        {
            model.Analyses.Analyses[0].Call([call, 0], subsystem: 0);
            lengths.Add(new FileInfo(Path).Length);
        }

        Assert.Equal(Calls, lengths.Count);
        Assert.Equal(Ballast + Calls, CheckpointFile.Read(Path).Records.Count);
    }

    [Fact]
    public void Damaged_regions_under_a_good_checksum_are_refused_and_the_file_is_left_alone()
    {
        var checkpoint = Saved();
        byte[][] regions = checkpoint.State.Regions;
        List<byte[][]> damages = [regions[1..], regions[..1], [.. regions.Reverse()]];
        foreach (var (index, region) in regions.Index())
        {
            foreach (byte[] bad in (byte[][])[[], region[..^1], region[..(region.Length / 2)], [.. region, 0]])
                damages.Add([.. regions[..index], bad, .. regions[(index + 1)..]]);
        }

        var options = new SolveOptions { Resume = Path, Checkpoint = Path };
        Assert.All(damages, damaged =>
        {
            CheckpointFile.Write(Path, checkpoint with { State = checkpoint.State with { Regions = damaged } });
            byte[] before = File.ReadAllBytes(Path);
            var refusal = Assert.Throws<ModelException>(() => new Team().Solve(options));
            Assert.Equal("ALC0771", refusal.Diagnostics[0].Code);
            Assert.Equal(before, File.ReadAllBytes(Path));
        });
    }

    [Fact]
    public void A_region_whose_last_array_is_missing_or_of_another_length_is_refused()
    {
        var checkpoint = Saved();
        byte[][] regions = checkpoint.State.Regions;

        // A subsystem's part ends with the sizes of its tool's two inputs, after their count.
        byte[] head = regions[0][..^(sizeof(int) + (2 * sizeof(double)))];
        Assert.Equal(2, BitConverter.ToInt32(regions[0], head.Length));

        Assert.All([-1, 0, 1, 3], count =>
        {
            regions[0] = [.. head, .. BitConverter.GetBytes(count), .. Enumerable.Repeat(1.0, Math.Max(0, count)).SelectMany(BitConverter.GetBytes)];
            CheckpointFile.Write(Path, checkpoint);
            Assert.Equal("ALC0771", Assert.Throws<ModelException>(() => new Team().Solve(new() { Resume = Path })).Diagnostics[0].Code);
        });
    }

    [Fact]
    public void Fuzzed_regions_are_resumed_or_refused()
    {
        var checkpoint = Saved();
        byte[][] regions = checkpoint.State.Regions;
        int run = 0;

        Mutations.Run(regions, 400, region =>
        {
            byte[][] damaged = [.. regions];
            damaged[run++ % regions.Length] = region;
            CheckpointFile.Write(Path, checkpoint with { State = checkpoint.State with { Regions = damaged } });
            new Team().Solve(new() { Resume = Path, MaxRounds = 200, Threads = 1 });
        });
    }

    [Fact]
    public void A_negative_scale_of_the_objective_is_refused()
    {
        var checkpoint = Saved();

        // The loop's part ends with that scale, a count and a number. This is its sign.
        checkpoint.State.Regions[^1][^(sizeof(int) + sizeof(double) + 1)] |= 0x80;
        CheckpointFile.Write(Path, checkpoint);

        Assert.Equal("ALC0771", Assert.Throws<ModelException>(() => new Team().Solve(new() { Resume = Path })).Diagnostics[0].Code);
    }

    [Fact]
    public void A_change_of_sign_in_any_number_of_the_loop_is_resumed_or_refused()
    {
        var checkpoint = Saved();
        byte[] loop = checkpoint.State.Regions[^1];

        var endings = Enumerable.Range(0, loop.Length).Select(place =>
        {
            loop[place] ^= 0x80;
            CheckpointFile.Write(Path, checkpoint);
            loop[place] ^= 0x80;
            return Record.Exception(() => new Team().Solve(new() { Resume = Path, MaxRounds = 100, Threads = 1 }));
        }).ToList();

        Assert.Contains(null, endings);
        Assert.All(endings.OfType<Exception>(), error => Assert.IsType<ModelException>(error));
    }

    private Checkpoint Saved()
    {
        new Team().Solve(new() { Checkpoint = Path, MaxCalls = 20 }).Ending(SolveStatus.Limit);
        return CheckpointFile.Read(Path);
    }
}
