using System.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Embedding;

public class AlcModelTests
{
    [Fact]
    public void A_result_has_the_warnings_that_depend_on_the_data()
    {
        var model = ModelCompiler.Compile("model M; param sign = 1; subsystem S { var x in [1, 2]; minimize sign * abs(x); }");

        Assert.Empty(model.Solve().Warnings);
        Assert.Equal("ALC0230", Assert.Single(model.Set("sign", -1).Solve().Warnings).Code);
    }

    [Fact]
    public void Params_are_set_read_and_reset()
    {
        var model = Samples.Open(Samples.Mean);
        Assert.Equal(6, model.Get("shift"));
        Assert.Equal(10, model.Set("n", 5).Get("shift"));
        Assert.Equal([1, 2, 3, 4, 5], model.GetArray("target"));

        double[] targets = [2, 10];
        model.Set("n", 2).Set("target", targets).Set("Part.weight", 3);
        targets[0] = 99;
        var result = model.Solve();
        Assert.Equal(3 * (16 + 16), result.Objective, 1e-4);
        Assert.Equal(6 + 4, result.Variables["Part[2].x"], 1e-4);

        Assert.Equal(2, model.Reset("n").Reset("target").Solve().Variables["y"], 1e-5);
    }

    [Theory]
    [InlineData("shfit", new[] { 1.0 }, "ALC0307")]
    [InlineData("shift", new[] { double.NaN }, "ALC0308")]
    [InlineData("target", new[] { 1.0, 2.0 }, "ALC0306")]
    public void Data_that_does_not_fit_is_refused(string name, double[] values, string code)
    {
        var model = Samples.Open(Samples.Mean).Set(name, values);
        Assert.Equal(code, Assert.Single(Assert.Throws<ModelException>(() => model.Solve()).Diagnostics).Code);
    }

    [Fact]
    public void Reading_an_unknown_param_names_the_nearest() =>
        Assert.Contains("'shift'", Assert.Throws<ArgumentException>(() => Samples.Open(Samples.Mean).Get("shfit")).Message);

    [Fact]
    public void Tables_come_from_the_models_folder_or_from_where_they_are_set()
    {
        using var folder = new ScratchFolder();
        folder.Write("t.csv", "v\n1\n3\n");
        var model = ModelCompiler.CompileFile(folder.Write("m.alc", """
            model M; table t = csv("t.csv"); subsystem S { var x; minimize sum((x - t.v[i])^2 for i in 1..rows(t)); }
            """));
        Assert.Equal(2, model.Solve().Variables["S.x"], 1e-5);
        Assert.Equal(7, model.SetTable("t", folder.Write("other.csv", "v\n6\n7\n8\n")).Solve().Variables["S.x"], 1e-5);
    }

    [Fact]
    public void An_extern_needs_permission_or_a_delegate()
    {
        var model = Samples.Open(Samples.Outside);
        var refusal = Assert.Single(Assert.Throws<ModelException>(() => model.Solve()).Diagnostics);
        Assert.Equal(("ALC0601", 2), (refusal.Code, refusal.Location.Line));
        Assert.Contains(nameof(AlcModel.AllowExtern), refusal.Cure);
        Assert.Contains("ALC0609", Assert.Throws<ModelException>(() => model.Clone().SetExtern("prob", Probe).Solve()).Message);

        var differenced = model.SetExtern("probe", Probe).Solve();
        var derived = model.SetExtern("probe", (double a, double b, double[,] partials) =>
        {
            (partials[0, 0], partials[0, 1], partials[1, 0], partials[1, 1]) = (2 * (a - 1), 2 * (b - 2), 1, 1);
            return Probe(a, b);
        }).Solve();

        Assert.All([differenced, derived], result => Assert.Equal(SolveStatus.Optimal, result.Status));
        Assert.All([differenced, derived], result => Assert.Equal(0.5, result.Objective, 1e-5));
        Assert.True(derived.Counts.ExternCalls < differenced.Counts.ExternCalls);

        static (double Gap, double Total) Probe(double a, double b) => ((a - 1) * (a - 1) + (b - 2) * (b - 2), a + b);
    }

    [TheoryNeeding("sh")]
    [InlineData(false)]
    [InlineData(true)]
    public void No_child_outlives_a_solve(bool progressThrows)
    {
        using var folder = new ScratchFolder();
        folder.Write("tool.sh", """
            echo $$ >> pids
            while read line; do echo '{"outputs": {"c": 1}}'; done
            """);
        var model = Samples.Open("""model M; extern f(x) -> (c) = process("sh", "tool.sh"); subsystem S { var x start 3; minimize x^2 + f(x).c; }""");
        (model.Folder, model.AllowExtern) = (folder.Root, true);

        if (progressThrows)
            Assert.Throws<InvalidDataException>(() =>
                model.Solve(new() { Progress = new Listener<Iteration>(_ => throw new InvalidDataException()) }));
        else
            Assert.Equal(1, model.Solve().Objective, 1e-6);

        Assert.All(File.ReadAllLines(folder["pids"]).Select(int.Parse), pid => Assert.Throws<ArgumentException>(() => Process.GetProcessById(pid)));
    }

    [Fact]
    public void Progress_hears_each_iteration_and_may_cancel()
    {
        var model = Samples.Open(Samples.Sellar);
        List<Iteration> heard = [];
        Assert.Equal(model.Solve(new() { Progress = new Listener<Iteration>(heard.Add) }).History, heard);
        Assert.True(heard.Count > 1);

        using var cancellation = new CancellationTokenSource();
        var stopped = model.Solve(
            new() { Progress = new Listener<Iteration>(_ => cancellation.Cancel()) }, cancellation.Token);
        Assert.Equal(SolveStatus.Cancelled, stopped.Status);
        Assert.Equal(5, stopped.Variables.Count);
        Assert.Equal(SolveStatus.Cancelled, model.Solve(null, cancellation.Token).Status);
    }

    [Fact]
    public async Task Concurrent_solves_each_keep_the_data_that_they_began_with()
    {
        var model = Samples.Open(Samples.Mean);
        var results = await Task.WhenAll(Enumerable.Range(1, 12).Select(n => model.Set("n", n).SolveAsync()).ToList());
        Assert.All(results.Index(), each => Assert.Equal((each.Index + 2) / 2.0, each.Item.Variables["y"], 1e-5));

        Parallel.For(1, 13, n => Assert.Equal(results[n - 1].Objective, model.Clone().Set("n", n).Solve().Objective));
        Assert.Equal(12, model.Get("n"));
    }

    [Fact]
    public void A_saved_result_starts_a_later_solve()
    {
        using var folder = new ScratchFolder();
        var model = Samples.Open(Samples.Sellar);
        var cold = model.Solve();
        cold.Save(folder["result.json"]);
        var read = SolveResult.FromFile(folder["result.json"]);
        Assert.Equal(cold.Variables, read.Variables);

        var warm = model.Solve(new() { Start = read });
        Assert.Equal(Samples.SellarOptimum, warm.Objective, 1e-5);
        Assert.True(warm.Counts.Rounds < cold.Counts.Rounds);
    }

    [Fact]
    public void A_built_assembly_is_solved_at_any_size()
    {
        using var folder = new ScratchFolder();
        var source = TextFile.Read(Path.Combine(Models.Root, "examples", "cantilever.alc"));
        string assembly = folder.Write("cantilever.dll", AlcLang.Compiler.Compilation.Of(source).EmitAssembly());
        Assert.Equal(65419.66, AlcModel.FromAssembly(assembly).Set("n", 5).Solve().Objective, 0.1);
        Assert.Equal("ALC0701", Assert.Throws<ModelException>(() => AlcModel.FromAssembly(folder.Write("other.dll", "text"))).Diagnostics[0].Code);
    }

    [Fact]
    public void Compiling_text_throws_its_errors_and_keeps_its_warnings()
    {
        var error = Assert.Throws<ModelException>(() => ModelCompiler.Compile("model M;\r\nsubsystem S { var x; minimize z; }", "typed.alc"));
        Assert.StartsWith("typed.alc(2,31): error ALC02", error.Message);

        var model = ModelCompiler.Compile("model M; subsystem S { var x in [1, 2]; maximize abs(x); }");
        Assert.False(Assert.Single(model.Warnings).IsError);
        Assert.Equal(2, model.Solve().Objective, 1e-5);
    }
}
