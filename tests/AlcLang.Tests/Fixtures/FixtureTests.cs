using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Fixtures;

/// <summary>Files that format version 1 stored. Every later release must open them, so they are never written again.</summary>
public sealed class FixtureTests
{
    // The model falls into parts that can be solved by hand:
    //   power: the least sum of rate * power^2 with a total of d is d^2 / sum(1 / rate) = d^2 / 1.75, at 8, 4 and 2 for d = 14;
    //   level: (y - 4)^2 + (y - 3)^2 + (y - 2)^2 + (y - 3)^2 is 2 at y = 3;
    //   spare: a^2 + b^2 with a * b = 1 is 2;
    //   trim:  the spline through points on 1 + 2 t is that line, and meets 4 at t = 1.5.
    private const double Optimum = (14 * 14 / 1.75) + 2 + 2;

    private readonly List<double> calls = [];

    [Fact]
    public void The_assembly_solves_with_its_own_data_and_with_other_data()
    {
        AssertOptimum(Plant().Solve(new() { Threads = 1 }));
        Assert.Equal((7 * 7 / 1.75) + 2 + 2, Plant().Set("demand", 7).Solve(new() { Threads = 1 }).Optimal().Objective, 1e-4);
    }

    [Fact]
    public void The_checkpoint_resumes_with_its_state_and_its_analyses()
    {
        var checkpoint = CheckpointFile.Read(Stored("plant.checkpoint"));
        var result = Plant().Solve(new() { Resume = Stored("plant.checkpoint"), Threads = 1 });

        AssertOptimum(result);
        Assert.Equal(checkpoint.State.History, result.History.Take(checkpoint.State.History.Length));
        Assert.True(result.History.Count > checkpoint.State.History.Length);
        Assert.True(result.History[^1].IsTrial);
        Assert.NotEmpty(checkpoint.Records);
        Assert.All(checkpoint.Records, record =>
        {
            Assert.Equal([Wear(record.Inputs[0])], record.Reply.Outputs);
            Assert.DoesNotContain(record.Inputs[0], calls);
        });
    }

    [Fact]
    public void The_result_is_read_whole_and_starts_a_solve()
    {
        var stored = SolveResult.FromFile(Stored("plant.json"));

        AssertOptimum(stored);
        Assert.Equal(("Plant", SolveMethod.Auto, CoordinationKind.Hybrid, 1e-6), (stored.Model, stored.Method, stored.Coordination, stored.Tolerance));
        Assert.Equal((8, 3, 7, 3), (stored.Variables.Count, stored.Expressions.Count, stored.Constraints.Count, stored.Links.Count));
        Assert.Equal(stored.Counts.OuterIterations, stored.History.Count);
        Assert.InRange(stored.Kkt.Stationarity, 0, 1e-6);

        var warm = Plant().Solve(new() { Start = stored, Threads = 1 });
        AssertOptimum(warm);
        Assert.Equal(stored.Variables["level"], calls[0]);
    }

    // With x = y - 1/2 the objective is |y - 1| + (y - 3)^4 + 3 y - 1/4, which is least at y = 2.
    [Fact]
    public void The_files_of_a_model_with_a_kink_serve_its_assembly_and_its_source()
    {
        var saved = CheckpointFile.Read(Stored("kinked.checkpoint")).State.History;
        foreach (var model in new[] { AlcModel.FromAssembly(Stored("kinked.dll")), ModelCompiler.CompileFile(Stored("kinked.alc")) })
        {
            var resumed = model.Solve(new() { Resume = Stored("kinked.checkpoint") });
            var started = model.Solve(new() { Start = SolveResult.FromFile(Stored("kinked.json")) });

            Assert.Equal(saved, resumed.History.Take(saved.Length));
            Assert.Equal(7.75, resumed.Optimal().Objective, 1e-5);
            Assert.Equal(7.75, started.Optimal().Objective, 1e-5);
        }
    }

    // The limit holds the launch 15 and 5 seconds from the two wishes.
    [Fact]
    public void A_checkpoint_from_before_origins_begins_afresh()
    {
        var model = ModelCompiler.CompileFile(Stored("dated.alc"));
        var resumed = model.Solve(new() { Resume = Stored("dated.checkpoint") });

        Assert.NotNull(CheckpointFile.Read(Stored("dated.checkpoint")).State);
        Assert.Equal(250, resumed.Optimal().Objective, 1e-3);
        Assert.Equal(model.Solve().History, resumed.History);
    }

    private static string Stored(string name) => Path.Combine(Models.Root, "tests", "AlcLang.Tests", "Fixtures", "Version1", name);

    private static double Wear(double level) => (level - 3) * (level - 3);

    private static void AssertOptimum(SolveResult result)
    {
        Assert.Equal(Optimum, result.Optimal().Objective, 1e-4);
        Assert.Equal(3, result.Variables["level"], 1e-4);
        Assert.Equal(1.5, result.Variables["Zone[1].trim"], 1e-4);
        Assert.Equal(2, result.Variables["Zone[2].power[3]"], 1e-4);
        Assert.Equal(6, result.Expressions["Zone[2].output"], 1e-4);
        Assert.Equal(2 * 14 / 1.75, result.Constraints["supply"].Multiplier, 1e-3);
    }

    private AlcModel Plant() => AlcModel.FromAssembly(Stored("plant.dll")).SetExtern("wear", (double level) =>
    {
        calls.Add(level);
        return Wear(level);
    });
}
