using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Export;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class SnapshotTests
{
    [Fact]
    public Task Generated_code()
    {
        var files = Compilation.Of(new SourceText("rods.alc", """
            model Rods;
            param n = 3;
            param next[e in 1..n] = mod(e, n) + 1;
            function area(d) = pi * d^2 / 4;
            shared pull[1..n] in [0, inf] start 1;
            subsystem Rod[k in 1..n] {
              var d in [0.01, 1];
              let force = sum(pull[e] for e in 1..n if next[e] == k);
              minimize 2700 * area(d) + (if d > 0.5 then (d - 0.5)^1.5 else 0);
              constraint stress: force / area(d) <= 127e6;
            }
            coupling { constraint Rod[1].d == Rod[n].d; }
            """)).GenerateSource();
        return Snapshot(string.Join("\n", files.Select(file => $"// {file.FileName}\n{file.Text}")));
    }

    [Fact]
    public Task Each_slip_of_syntax_gets_one_diagnostic() => OneEach(
        "minimize x^2\nconstraint x >= 1;", "var z >= 0; minimize z;", "constraint x = 1;", "constraint x < 1;", "constraint x => 1;", "minimize 2x;",
        "minimize x²;", "minimize (x + 1;", "minimize x +\nconstraint c: x >= 1;", "minimise x;", "var if;", "var a, b;", "var z[1:3];", "var z[3];",
        "constraint x == if x > 1 then 1 else 2;", "constraint x >= 1 && x <= 2;", "constraint x >= i for i in 1..3;", "minimize sum{i in 1..3} x;",
        "subject to c: x >= 1;", "param p = 1,5;", "param p := 1;", "param p = 1e999;", "var z start 1 start 2;", "} subsystem B { var z;\nsubsystem C {", "} /*");

    [Fact]
    public Task Each_fault_of_meaning_gets_one_diagnostic() => OneEach(
        "minimize lenght; ", "minimize later; let later = x;", "var x;", "minimize sqrt(x, 2);", "minimize w;", "shared s;", "minimize x; maximize x;",
        "var z in [2, 1];", "var z in [x, 2];", "constraint x;", "constraint 0 <= x >= 1;", "minimize x <= 1;", "minimize w(1);", "minimize sum(x);",
        "param p = [1, 2];", "param p[1..2] = [[1, 2]];", "} subsystem B { minimize A.x;", "} coupling { minimize x;", "} function f(a) { return f(a);",
        "} shared s; function f(a) { return a * s;", "} function f(a) { let b = a;", "} table t = excel(\"t.xls\"); coupling {",
        "} extern f(a) -> (b, c) = process(\"tool\"); coupling { minimize f(1);", "} coordination distribued {", "} coordination atc { link length: A -- master;");

    [Fact]
    public Task Each_fault_of_data_gets_one_diagnostic() => OneEach(
        "minimize sum(w[i] * x for i in 1..3);", "var z[i in 1..3 if i != 2]; minimize z[2];", "var z[1..length];", "var z[i in 1..5] in [i, 2];",
        "var z start 0 / 0;", "var z scale -1;", "param p[1..3] = [1, 2];", "constraint x * sqrt(-length) <= 1;",
        "} table t = csv(\"absent.csv\"); coupling {", "} subsystem N[k in 1..2] under N[3 - k] {");

    [Fact]
    public Task Several_diagnostics_come_in_one_run() => Snapshot(string.Join('\n', Refusal("""
        model M;
        shared y
        subsystem A { var y; maximize abs(y) + z; }
        subsystem B { constraint y[1] <= 2 +; constraint y[1] <= 2; }
        """)));

    [Fact]
    public Task Export()
    {
        var model = Models.Bind(Model("""
            var linear in [0, inf]; var cost start 2; var x in [1, 5]; var y in [-inf, 3];
            let both = x * y;
            maximize both - cost^2 + 3 * linear + 1;
            constraint flat: linear + 2 * x == 4;
            constraint curved: 1 <= sqrt(both + x + 1) + linear <= 9;
            """));
        StringWriter nl = new(), row = new(), col = new();
        NlWriter.Write(model, nl, row, col);
        return Snapshot($"{nl}\n{row}\n{col}");
    }

    [Fact]
    public void Export_refuses_what_the_format_lacks_before_it_writes()
    {
        var model = Models.Bind(Model("var x;\nminimize erf(x);"));
        var nl = new StringWriter();
        var refusal = Assert.Single(Assert.Throws<ModelException>(() => NlWriter.Write(model, nl, nl, nl)).Diagnostics);
        Assert.Equal(("ALC0330", 5, ""), (refusal.Code, refusal.Location.Line, nl.ToString()));
    }

    private static Task OneEach(params string[] faults) => Snapshot(string.Join(
        "\n\n", faults.Select(fault => Assert.Single(Refusal(Model("var x;\n" + fault, "param length = 2.5; param w[1..2] = [1, 2];"))))));

    private static Task Snapshot(string text) => Verify(text).UseDirectory("Snapshots");
}
