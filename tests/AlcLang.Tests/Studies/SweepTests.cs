using System.Collections.Concurrent;
using AlcLang.Compiler;
using AlcLang.Runtime.Studies.Sweeps;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Studies;

public sealed class SweepTests : IDisposable
{
    // x is the larger of the target and the floor, and a floor above 5 m leaves no design.
    private const string Text = """
        model Floor;
        param floor: m = 1; param target: m = 2; param n = 1; param steps[1..2] = 0;
        shared x: m in [0, 5];
        subsystem A { minimize (x - target)^2; }
        subsystem B { var spare[1..n] in [0, 1]; let twice: m = 2 * x; constraint x >= floor; }
        """;

    private static readonly AlcModel Model = ModelCompiler.Compile(Text);
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_grid_has_its_points_in_order_with_the_last_axis_fastest()
    {
        var sweep = Model.Sweep([SweepAxis.Between("floor", 0.5, 4.5, 5), new SweepAxis("target", [300, 100, 200], "cm")]);

        Assert.True(sweep.IsComplete);
        Assert.Equal([3, 1, 2], sweep.Axes[1].Values);
        Assert.Equal(
            from floor in (double[])[0.5, 1.5, 2.5, 3.5, 4.5] from target in (double[])[3, 1, 2] select (floor, target),
            sweep.Points.Select(point => (point.Set["floor"], point.Set["target"])));
        Assert.All(sweep.Points, point => Assert.Equal(2 * point.Set.Values.Max(), point.Expressions["B.twice"], 1e-4));
    }

    [Fact]
    public void A_point_without_an_optimum_is_a_row_like_any_other()
    {
        var run = Sweep("--over", "floor=6,3,7,4", "--over", "n=1,1.5,3", "--json", "--csv", folder["s.csv"]).Ending(0);

        string[] statuses = [.. run.Json.GetProperty("points").EnumerateArray().Select(point => point.GetProperty("status").GetString())];
        string[] table = File.ReadAllLines(folder["s.csv"]);
        Assert.Equal(["infeasible", "evaluation-error", "infeasible", "optimal", "evaluation-error", "optimal"], statuses[..6]);
        Assert.Equal("floor (m),n,status,objective (m^2),x (m),B.spare[1],B.spare[2],B.spare[3],B.twice (m)", table[0]);
        Assert.Equal("3,1.5,evaluation-error,,,,,,", table[5]);
        Assert.Equal(13, table.Length);
    }

    [Fact]
    public void Neighbours_save_rounds_and_threads_change_nothing()
    {
        string[] over = ["--over", "floor=2.5..4:40", "--json"];
        var sweep = Sweep([.. over, "--threads", "1"]);
        int alone = Model.Clone().Set("floor", 3).Solve().Counts.Rounds;

        Assert.Equal(sweep.WithoutTimes, Sweep([.. over, "--threads", "5"]).WithoutTimes);
        Assert.InRange(sweep.Json.GetProperty("counts").GetProperty("rounds").GetInt32(), 40, 40 * alone - 1);
    }

    [Fact]
    public void Each_point_starts_from_one_that_is_solved_before_it()
    {
        var grid = new SweepGrid([SweepAxis.Between("a", 0, 1, 11), SweepAxis.Between("b", 0, 1, 6), new SweepAxis("c", [1])]);
        HashSet<int> solved = [];
        foreach (int[] level in grid.Levels)
        {
            Assert.All(level, point => Assert.Equal(point > 0, grid.NeighboursOf(point).Any()));
            Assert.Subset(solved, level.SelectMany(grid.NeighboursOf).ToHashSet());
            solved.UnionWith(level);
        }

        Assert.Equal(66, solved.Count);
    }

    [Fact]
    public void Even_steps_are_the_numbers_that_were_meant() =>
        Assert.Equal([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], SweepAxis.Between("a", 0.1, 0.7, 7).Values);

    [Fact]
    public void An_interrupted_sweep_keeps_its_rows_and_fails()
    {
        var run = Alcc.Run(["sweep", folder.Write("m.alc", Text), "--over", "floor=1..3:3"], interrupted: true).Ending(3);
        Assert.Contains("3 points, 3 cancelled", run.Out);
    }

    [Fact]
    public void Points_share_their_calls_and_a_resumed_sweep_makes_none()
    {
        ConcurrentQueue<double> calls = [];
        var model = ModelCompiler.Compile("""
            model M; param cap = 1; extern tool(a) -> (f) = process("unused");
            subsystem S { var a in [0, 9] start 1; minimize tool(a); constraint a <= cap; }
            """).SetExtern("tool", (double a) =>
        {
            calls.Enqueue(a);
            return (a - 3) * (a - 3);
        });
        SweepAxis[] axes = [new("cap", [4, 5, 6, 2])];

        var sweep = model.Sweep(axes, new SolveOptions { Checkpoint = folder["c"] });
        var again = model.Sweep(axes, new SolveOptions { Resume = folder["c"] });

        Assert.Equal([3, 3, 3, 2], sweep.Points.Select(point => Math.Round(point.Variables["S.a"], 3)));
        Assert.Equal((calls.Count, calls.Count), (calls.Distinct().Count(), sweep.Counts.ExternCalls));
        Assert.Equal(sweep.Points.Select(point => point.Objective), again.Points.Select(point => point.Objective));
    }

    [Fact]
    public void A_sweep_of_a_limit_is_the_front_that_enumeration_gives()
    {
        var sweep = ModelCompiler.CompileFile(Alcc.Example("footbridge.alc")).Sweep([SweepAxis.Between("max_sag", 4, 40, 7)]);

        Assert.All(sweep.Points, point => Assert.Equal(LightestBridge(point.Set["max_sag"] / 1000), point.Objective, 0.01));
    }

    [Theory]
    [InlineData(2, "needs --over")]
    [InlineData(2, "needs a name", "floor")]
    [InlineData(2, "FROM..TO:COUNT", "floor=1..2")]
    [InlineData(2, "FROM..TO:COUNT", "floor=1...5:3")]
    [InlineData(2, "from 2 to", "floor=1..2:0.5")]
    [InlineData(2, "not a finite number", "floor=1,,2")]
    [InlineData(2, "not a finite number", "floor=1..inf:3")]
    [InlineData(2, "one unit", "floor=1 ft..2 m:3")]
    [InlineData(2, "swept twice", "floor=1", "floor=2")]
    [InlineData(2, "the limit is 1,000,000", "floor=1..2:1000000", "target=1..2:1000000")]
    [InlineData(1, "did you mean 'floor'", "flor=1,2")]
    [InlineData(1, "is an array", "steps=1,2")]
    [InlineData(1, "cannot be swept in kg", "floor=1,2 kg")]
    public void A_wrong_axis_is_refused_with_a_cure(int code, string words, params string[] axes) =>
        Assert.Contains(words, Sweep([.. axes.SelectMany(axis => new[] { "--over", axis })]).Ending(code).Error);

    // For given parts, the least depth follows from the sag and from the stress.
    private static double LightestBridge(double sag) => (
        from girders in Enumerable.Range(2, 7)
        from thickness in (double[])[0.022, 0.028, 0.034, 0.045, 0.058, 0.07]
        from breadth in (double[])[0.09, 0.115, 0.14, 0.165]
        let load = 5e3 * 2.4 / girders
        let depth = Math.Max(Math.Cbrt(5 * load * 4096 / (32 * 11e9 * breadth * sag)), Math.Sqrt(0.75 * load * 64 / (breadth * 12e6)))
        where depth <= Math.Min(0.8, 5 * breadth) && 1.5 * 2e3 * 2.4 / (girders - 1) / (0.15 * thickness * thickness) <= 12e6
        select 500 * 8 * (2.4 * thickness + girders * breadth * depth)).Min();

    private Alcc Sweep(params string[] options) => Alcc.Run(["sweep", folder.Write("m.alc", Text), "--quiet", .. options]);
}
