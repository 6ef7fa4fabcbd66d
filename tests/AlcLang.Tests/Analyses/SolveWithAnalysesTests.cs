using System.Diagnostics;
using System.Globalization;
using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class SolveWithAnalysesTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [FactNeeding("python3")]
    public void Sellar_with_a_process_that_gives_no_partials_takes_at_most_a_hundred_calls()
    {
        var run = Alcc.Run("solve", Alcc.Example("analyses/sellar-process.alc"), "--allow-extern", "--tolerance", "1e-5", "--json").Ending(0);

        Assert.Equal(3.18339, run.Objective, 2e-5);
        Assert.InRange(run.ExternCalls, 1, 100);
    }

    [Fact]
    public void The_tank_example_reaches_its_closed_form_and_its_partials_pass()
    {
        // The bay and the volume fix the radius, and the stress the wall.
        double radius = Math.Sqrt(2 / (3 * Math.PI)), wall = 2e6 * radius / 180e6;
        string model = Alcc.Example("analyses/tank.alc");

        Assert.Equal(7850 * wall * 2 * Math.PI * radius * (3 + radius), Alcc.Run("solve", model, "--allow-extern", "--json").Ending(0).Objective, 1e-3);
        Alcc.Run("check", model, "--derivatives", "--allow-extern").Ending(0);
    }

    [Fact]
    public void The_glider_example_finds_the_best_ratio_of_its_polar() =>
        Assert.Equal(0.5 / Math.Sqrt(0.02 * 0.05), Alcc.Run("solve", Alcc.Example("analyses/glider.alc"), "--json").Ending(0).Objective, 2e-3);

    [FactNeeding("python3")]
    public void Check_names_a_wrong_partial_and_runs_nothing_unasked()
    {
        folder.Write("tool.py", """
            import json, sys
            open("ran", "w")
            for line in sys.stdin:
                a, b = json.loads(line)["inputs"].values()
                print(json.dumps({"outputs": {"f": a * a * b}, "partials": {"f": {"a": a * b, "b": a * a}}}))
            """);
        string model = folder.Write("m.alc", """
            model M;
            extern tool(a, b) -> (f) = process("python3", "tool.py");
            subsystem S { var a start 2; var b start 3; minimize tool(a, b).f + tool(1, 1).f; }
            """);
        foreach (string[] command in (string[][])[["check", "--derivatives"], ["explain"], ["build", "-o", folder["m.dll"]], ["solve"]])
            Alcc.Run([.. command, model]).Ending(command[0] == "solve" ? 1 : 0);
        Assert.False(File.Exists(folder["ran"]));

        string error = Alcc.Run("check", model, "--derivatives", "--allow-extern").Ending(1).Error;

        Assert.Contains("ALC0608: tool(a = 2, b = 3) gives the partial of 'f' by 'a' as 6, but differences give 12", error);
        Assert.DoesNotContain("by 'b'", error);
    }

    [Fact]
    public void Members_with_a_constant_input_solve_alike_on_any_number_of_threads()
    {
        const string text = """
            model M;
            extern cost(case, x, y) -> (f) = process("unused");
            shared y start 0;
            subsystem S[k in 1..5] { var x start 0; minimize cost(k, x, y).f; }
            """;
        static double Cost(double @case, double x, double y) => double.IsInteger(@case) ? Math.Cosh(x - y) + Math.Pow(y - @case, 2) : double.NaN;

        var (one, four) = (Solve(text, "cost", Cost, threads: 1), Solve(text, "cost", Cost, threads: 4));

        Assert.Equal(SolveStatus.Optimal, one.Status);
        Assert.Equal(5 + 4 + 1 + 0 + 1 + 4, one.Objective, 1e-6);
        Assert.Equal(one.Variables, four.Variables);
        Assert.Equal(one.Counts, four.Counts);
    }

    [Fact]
    public void A_failed_call_shortens_the_step()
    {
        // From 4 the slope points at where there is no value, which begins just beyond the minimum.
        int failures = 0;
        double Cost(double x) =>
            x > 2.5 ? 2 * x - Math.Log(x - 2.5) : throw new InvalidOperationException($"failure {++failures}");

        var result = Solve("""model M; extern cost(x) -> (f) = process("unused"); subsystem S { var x start 4; minimize cost(x).f; }""", "cost", Cost);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(3, result.Variables["S.x"], 1e-5);
        Assert.NotEqual(0, failures);
    }

    [TheoryNeeding("setsid")]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void A_hung_tool_and_its_children_do_not_outlive_the_solver(string signal)
    {
        folder.Write("tool.sh", "trap '' HUP INT TERM; read call; sleep 600 & echo $$ $! > new; mv new ids; wait");
        string model = folder.Write("m.alc", """model M; extern f(x) -> (y) = process("sh", "tool.sh"); subsystem S { var x; minimize f(x).y; }""");
        using var solver = Process.Start(new ProcessStartInfo("dotnet", [Alcc.Assembly, "solve", model, "--allow-extern"])
        {
            RedirectStandardOutput = true,
            Environment = { ["XDG_CACHE_HOME"] = folder.Root },
        });
        bool hung = SpinWait.SpinUntil(() => File.Exists(folder["ids"]), TimeSpan.FromSeconds(120));

        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", signal, solver.Id.ToString(CultureInfo.InvariantCulture)]);

        Assert.True(hung && solver.WaitForExit(TimeSpan.FromSeconds(60)));
        Assert.All(File.ReadAllText(folder["ids"]).Split(' '), id => Assert.True(ProcessTests.Ends(int.Parse(id, CultureInfo.InvariantCulture))));
    }

    [Fact]
    public void What_a_method_prints_stays_out_of_the_json()
    {
        string assembly = typeof(Talkative).Assembly.Location.Replace('\\', '/');
        string model = folder.Write("m.alc", $$"""
            model M; extern f(x) -> (y) = dotnet("{{assembly}}", "{{typeof(Talkative).FullName.Replace('+', '.')}}.Parabola");
            subsystem S { var x; minimize f(x); }
            """);
        var run = Alcc.RunAsProcess(folder, "solve", model, "--allow-extern", "--json").Ending(0);

        Assert.Equal(1, run.Objective, 1e-8);
        Assert.Contains("meshing", run.Error, StringComparison.Ordinal);
    }

    internal static SolveResult Solve(string text, string name, Delegate code, int threads = 1, string path = "model.alc")
    {
        var model = Models.Define(text).Bind(new BindSettings { Path = path, Analyses = new() { Delegates = new Dictionary<string, Delegate> { [name] = code } } });
        return Solver.Solve(model, Partitioner.Partition(model), new SolveOptions { Threads = threads }, CancellationToken.None);
    }

    public static class Talkative
    {
        public static double Parabola(double x)
        {
            Console.WriteLine("meshing");
            return 1 + ((x - 2) * (x - 2));
        }
    }
}
