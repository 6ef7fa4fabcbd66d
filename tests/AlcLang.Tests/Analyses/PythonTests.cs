using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class PythonTests : IDisposable
{
    private const string Model = """
        model M;
        extern tool(v[1..2], s) -> (total, scaled[1..2]) = python("tool.py", "f");
        subsystem Part {
          var v[i in 1..2] in [-9, 9] start i;
          var s in [1, 5] start 3;
          let r = tool(v, s);
          minimize r.total + s;
          constraint r.scaled[2] >= 1;
        }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TheoryNeeding("python3")]
    [InlineData("{'scaled': [s * a for a in v], 'total': sum(v), 'mesh': object()}")]
    [InlineData("sum(v), tuple(s * a for a in v)")]
    public void A_function_returns_by_name_or_in_order_and_may_print(string result)
    {
        folder.Write("tool.py", $"import os\ndef f(s, v):\n    os.write(1, b'{{\"outputs\": 0}}\\n')\n    return {result}\n");

        string shown = folder.Check(Model, "--allow-extern").Ending(0).Out;

        Assert.StartsWith("tool(v = [1, 2], s = 3)\n  total = 3\n  scaled = [3, 6]\n", shown);
    }

    [FactNeeding("python3")]
    public void Partials_nest_as_output_then_input()
    {
        folder.Write("tool.py", """
            def f(v, s):
                partials = {"total": {"v": [2 * v[0], 2 * v[1]], "s": 0}, "scaled": {"v": [[s, 1], [0, s]], "s": v}}
                return {"total": v[0]**2 + v[1]**2, "scaled": [s * v[0] + v[1], s * v[1]], "partials": partials}
            """);

        Assert.Contains("agree with differences: 9", folder.Check(Model, "--allow-extern", "--derivatives").Ending(0).Out);

        // The least of 1 / s^2 + s is where s^3 = 2.
        Assert.Equal(1.5 * Math.Cbrt(2), folder.Solve(Model).Ending(0).Objective, 1e-5);
    }

    [TheoryNeeding("python3")]
    [InlineData("def f(v, s):\n    raise ValueError('mesh é')", "ValueError: mesh é (tool.py, line 2: raise")]
    [InlineData("def f(v, s):\n    return totl, v", "NameError: name 'totl' is not defined (tool.py, line 2")]
    [InlineData("def f(v, s):\n    return sum(range(s)), v", "write round(n)")]
    [InlineData("def f(v, s): return {'totl': 1, 'scaled': v}", "totl")]
    [InlineData("import no_such_module", "ModuleNotFoundError")]
    [InlineData("def f(v, s)\n    pass", "SyntaxError")]
    [InlineData("def g(v, s): pass", "has no function 'f'; it has: g")]
    [InlineData("def f(v, t): pass", "called with the inputs as keywords")]
    [InlineData("def f(v, s): return 1, 2, 3", "3 values for 2 outputs")]
    [InlineData("def f(v, s): return 1, [2]", "a list of 1 for 'scaled', where a list of 2 is needed")]
    public void A_fault_reaches_the_user_in_words(string code, string words)
    {
        folder.Write("tool.py", code);

        var run = folder.Solve(Model).Ending(3);

        Assert.Equal("evaluation-error", run.Status);
        Assert.Contains(words, run.Message());
        Assert.DoesNotContain("Traceback", run.Message());
    }

    [FactNeeding("sh")]
    public void The_chosen_interpreter_comes_before_the_environments()
    {
        Directory.CreateDirectory(folder["bin"]);
        File.Copy(Programs.OnPath("sh"), folder["bin/python"]);
        var errors = new AnalysisErrors(Externs.Source, Externs.Declaration());
        var environment = new Dictionary<string, string> { ["VIRTUAL_ENV"] = folder.Root };

        Assert.Equal(folder["bin/python"], PythonShim.Interpreter(environment.GetValueOrDefault, Programs.Search, errors));
        environment["ALC_PYTHON"] = "sh";
        Assert.Equal(Programs.OnPath("sh"), PythonShim.Interpreter(environment.GetValueOrDefault, Programs.Search, errors));
    }
}
