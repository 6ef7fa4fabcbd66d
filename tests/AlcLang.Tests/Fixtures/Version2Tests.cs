using System.Text.Json.Nodes;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Fixtures;

/// <summary>Files that release 0.2.0 stored. Every later release must open them, so they are never written again.</summary>
public sealed class Version2Tests
{
    // (height - 3)^2 + (height - 5)^2 is 2 at 4, and (depth - 2)^4 + 4 depth is 5 at 1.
    private const double ToolsOptimum = 2 + 5;

    // The tariff 1 + 2 load + speed + load speed is least at 1 kN and 1 m/s. Four trucks and 1 mm are nearest, and the stop costs nothing.
    private const double DepotOptimum = ToolsOptimum + 5 + (0.4 * 0.4) + 1;

    [FactNeeding("python3")]
    public void The_assembly_solves_with_its_own_data_and_with_other_data()
    {
        AssertDepot(Depot().Solve());
        Assert.Equal(9, Depot().Set("reach", 3).Solve().Optimal().Variables["Haulage.stop"], 1e-4);
    }

    // Each of 170 terms is least at its bound, where it is 1.
    [Fact]
    public void The_assembly_of_a_long_model_solves() =>
        Assert.Equal(170, AlcModel.FromAssembly(Stored("long.dll")).Solve().Optimal().Objective, 1e-3);

    [FactNeeding("python3")]
    public void The_checkpoint_of_a_model_with_tools_resumes_from_its_regions()
    {
        var model = ModelCompiler.CompileFile(Stored("tools.alc"));
        model.AllowExtern = true;
        var saved = CheckpointFile.Read(Stored("tools.checkpoint")).State;

        var resumed = model.Solve(new SolveOptions { Resume = Stored("tools.checkpoint") });

        Assert.NotEmpty(saved.Regions);
        Assert.Equal(ToolsOptimum, resumed.Optimal().Objective, 1e-5);
        Assert.Equal(saved.History, resumed.History.Take(saved.History.Length));
        Assert.True(resumed.Counts.ExternCalls < model.Solve().Counts.ExternCalls);
    }

    [FactNeeding("python3")]
    public void The_checkpoint_of_a_search_keeps_its_finished_solves()
    {
        var resumed = Depot().Solve(new SolveOptions { Resume = Stored("depot.checkpoint") });

        Assert.NotEmpty(CheckpointFile.Read(Stored("depot.checkpoint")).State.Findings);
        AssertDepot(resumed);
        Assert.True(resumed.Counts.Rounds < Depot().Solve().Counts.Rounds);
    }

    [FactNeeding("python3")]
    public void The_result_is_read_whole_and_starts_a_solve()
    {
        var stored = SolveResult.FromFile(Stored("depot.json"));

        AssertDepot(stored);
        Assert.Equal(0, stored.Search.Open);
        Assert.Equal(0, stored.Sensitivities["reach"].Derivative, 1e-3);
        AssertDepot(Depot().Solve(new SolveOptions { Start = stored }));
    }

    [FactNeeding("python3")]
    public void A_sweep_still_has_every_field_that_it_had()
    {
        var stored = JsonNode.Parse(File.ReadAllText(Stored("depot.sweep.json")));

        var run = Alcc.Run("sweep", Stored("depot.dll"), "--over", "reach=2,3", "--allow-extern", "--json", "--quiet").Ending(0);

        Assert.Subset(FieldsOf(JsonNode.Parse(run.Out)).ToHashSet(), FieldsOf(stored).ToHashSet());
    }

    private static IEnumerable<string> FieldsOf(JsonNode node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => FieldsOf(field.Value)),
        JsonArray elements => elements.SelectMany(FieldsOf),
        null => [],
        _ => [$"{node.GetPath()} {node.GetValueKind()}"],
    };

    private static string Stored(string name) => Path.Combine(Models.Root, "tests", "AlcLang.Tests", "Fixtures", "Version2", name);

    private static AlcModel Depot()
    {
        var model = AlcModel.FromAssembly(Stored("depot.dll"));
        model.AllowExtern = true;
        return model;
    }

    private static void AssertDepot(SolveResult result)
    {
        Assert.Equal(DepotOptimum, result.Optimal().Objective, 1e-4);
        Assert.Equal((4, 1), (result.Variables["Haulage.trucks"], result.Variables["Haulage.gauge"]));
        Assert.Equal(6, result.Variables["Haulage.stop"], 1e-4);
        Assert.Equal(("USD", "mi"), (result.ObjectiveUnit, result.Units["Haulage.stop"]));

        // The tariff's slope by the load.
        Assert.Equal(3, result.Bounds["Haulage.load"].Price, 1e-3);
    }
}
