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
    public Task Generated_code_of_imports_units_arrays_and_maps()
    {
        const string Engine = """
            table deck(mach, height: ft, thrust: lbf) = excel("deck.xlsx", "Cruise");
            extern nozzle(area[1..2]: inch^2) -> (loss: lbf, mass: lb) = python("nozzle.py", "run");
            """;
        var main = new SourceText("flight.alc", """
            model Flight;
            import "teams/engine.alc";
            unit USD;
            unit cent = 0.01 [USD];
            param legs[1..2]: nmi = [100, 300];
            function total(v[1..2]) = v[1] + v[2];
            param range: km = total(legs);
            subsystem Cruise {
              var height[1..2]: m in [0, 40000 [ft]];
              var area[1..2]: cm^2;
              let call = nozzle(area);
              let thrust: kN = interpolate(deck.mach, deck.height, deck.thrust, 0.8, height[1]);
              let climb[i in 0..2] = if i == 0 then 0 else climb[i - 1] + height[i];
              minimize max(abs(height[i] - 9 [km]) for i in 1..2);
              constraint total([height[i] for i in 1..2]) <= range;
            }
            """);
        return Snapshot(Compilation.Of(main, path => new SourceText(path, Engine)).GenerateSource()[0].Text);
    }

    [Fact]
    public Task Generated_code_of_whole_numbers_and_catalogues() => Snapshot(Compilation.Of(new SourceText("parts.alc", """
        model Parts;
        shared count integer in [2, 8];
        subsystem Catalogue {
          var gauge[k in 1..2]: mm in {1 [inch], k * size for size in 1..3 if size != 2} in [0, 30] start 2;
          minimize count * gauge[1];
        }
        """)).GenerateSource()[0].Text);

    [Fact]
    public Task Each_fault_of_a_catalogue_gets_one_diagnostic() => OneEach(
        "var z in {};", "var z in {1..5};", "var z in {1, 2;", "var z in {1 2}; minimize z;", "var z in [1, 2, 3];", "var z binary;", "var z int in [0, 1];",
        "var z integer integer;", "var z in {1} in {2};", "var z integer in {1, 2};", "var z in {1, x};", "var z in {w};", "var z: m in {1 [s]};",
        "var z integer in [0.2, 0.8];", "var z in {k for k in 1..0};", "var z in {1, 2} in [3, 4];", "var z in {1, inf};",
        "var z in {k for k in 1..2000000};", "var z start 10n;");

    [Fact]
    public Task Export_of_whole_numbers_and_catalogues()
    {
        var model = Models.Bind(Model("""
            var count integer in [0, 9]; var switch integer in [0, 1]; var curved integer in [0, 1]; var x; var gauge in {2, 5} start 4;
            minimize (curved - x)^2 + count + switch + gauge;
            """));
        StringWriter nl = new(), row = new(), col = new();
        NlWriter.Write(model, nl, row, col);
        return Snapshot($"{nl}\n{row}\n{col}");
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
        "} shared s; function f(a) { return a * s;", "} function f(a) { let b = a;", "} table t = json(\"t.json\"); coupling {",
        "} extern f(a) -> (b, c) = process(\"tool\"); coupling { minimize f(1);", "} coordination distribued {", "} coordination atc { link length: A -- master;");

    [Fact]
    public Task Each_fault_of_data_gets_one_diagnostic() => OneEach(
        "minimize sum(w[i] * x for i in 1..3);", "var z[i in 1..3 if i != 2]; minimize z[2];", "var z[1..length];", "var z[i in 1..5] in [i, 2];",
        "var z start 0 / 0;", "var z scale -1;", "param p[1..3] = [1, 2];", "constraint x * sqrt(-length) <= 1;",
        "} table t = csv(\"absent.csv\"); coupling {", "} subsystem N[k in 1..2] under N[3 - k] {");

    [Fact]
    public Task Each_misplaced_filter_is_told_its_place() => OneEach(
        "minimize sum(x if i > 1 for i in 1..3);", "minimize sum(x for i in 1..3) if length > 1;", "minimize sum(x for i in 1..3 if i > 1, j in 1..3);",
        "minimize sum(x for i in 1..3, if i > 1);", "minimize sum(x for i in 1..3, i != 2);", "minimize sum(x for i in 1..3 where i > 1);",
        "minimize sum(x for i in 1..3 if i > 1 if i < 3);", "minimize sum(x for i in 1..3 and i != 2);", "var z[i in 1..3 | i > 1];",
        "var z[i in 1..3] if i > 1;", "var z[i in 1..3] in [0, 1] if i > 1;", "let z[i in 1..3] = x if i > 1;", "constraint c[i in 1..3] if i > 1: x >= i;",
        "constraint c[i in 1..3]: x >= i if i > 1;", "} subsystem B[k in 1..3] if k > 1 {", "minimize x if length > 1 else 0;");

    [Fact]
    public Task Each_fault_of_units_gets_one_diagnostic() => OneEach(
        "var d: in in [0, 1];", "var d: ;", "var d: m^x;", "var d: 1000*m;", "var d: %;", "var d [m];", "var d in [0, 1]: m;", "param p = 5 kg;", "param p = 5 [N m];",
        "param p = (1 + 2) [m];", "param p = length [m];", "param p = pi [rad];", "var d: Mpa; minimize d + x;", "var d: m^1e9;",
        "} unit USD; unit USD; coupling {", "} unit u = length * 1 [m]; coupling { param p: u = 1;", "} unit u = 2 [degC]; coupling {",
        "} unit u = nmi / h; coupling {", "var d: m; let e = (d^0.557)^0.557;", "unit USD;",
        "param f: kN = 12; constraint f <= 250 [MPa];", "var d: mm; minimize d + 1;", "var f: lbf; minimize f - 3 [lb];",
        "var d: mm; let s: MPa = 3 [kN] / d;", "let d: m = 3;", "var d in [0, 3 [m]];", "var d: m start 30 [deg];", "param p[1..2] = [1 [m], 2 [s]];",
        "var d: m; minimize if length > 1 then d else x;", "var d: m; minimize d; minimize d^2;", "var d: m; constraint d <= 1 [m] scale 1 [s];",
        "var d: m; minimize exp(d);", "minimize w[1 [m]];", "minimize 2^1 [s];", "var d: m; minimize prod(d for i in 1..2);", "var d: m; minimize d^length;",
        "var d: mm; minimize (d^100)^100;", "var t: degC; constraint t - 20 [degC] <= 5 [degC];", "var t: degF; let rise: degC = t - 20 [degC];",
        "var t: degC; let hot = t + 10 [degC];", "var t: degC; var most: K; constraint t + 10 [degC] <= most;",
        "} function f(a) = a + 1 [m];\ncoupling { minimize f(2 [s]);", "} function f(a) = a * (1 [s] + 1 [m]);\ncoupling { minimize f(2);",
        "} extern f(a: ft) -> (b, c) = process(\"tool\"); coupling { minimize f(3).b;",
        "} extern f(a) -> (b, c) = process(\"tool\"); coupling { let r: m = f(3);", "} table t(head[1..2]: m) = csv(\"t.csv\"); coupling {",
        "var d: m; minimize interpolate(w, w, d);", "let s[i in 0..2] = if i == 0 then 1 [m] else s[i - 1] * 1 [m];");

    [Fact]
    public Task Each_fault_of_arrays_gets_one_diagnostic() => OneEach(
        "} function f(v[1..3]) = v[1]; coupling { minimize f(w);", "} function f(v[1..3]) = v[1]; coupling { minimize f([1, A.x]);",
        "} function f(v[1..2]) = v[3]; coupling { minimize f(w);", "} function f(v[1..2]) = v[1]; coupling { minimize f(A.x);",
        "} function f(v[1..2]) = v[1]; coupling { minimize f(i for i in 1..2);", "} function f(v[1..2]) = v; coupling {",
        "} function f(v[i in 1..2 if i > 1]) = 1; coupling {", "} function f(a) = a; coupling { minimize f(w);", "minimize lenght(w);",
        "let a = [x, x];", "let a[1..3] = [x, x];", "let a[i in 1..2, j in 1..i] = [[x], [x, x]];",
        "minimize max(w);", "let a[i in 1..3] = x + a[i + 1];", "param a[i in 1..3] = a[i];", "let a[i in 1..3] = x + a[i - 1];",
        "let a = x + a;", "let a[i in 1..3] = x + a;", "minimize interpolate(w, w, x, x);", "var z[1..2]; minimize interpolate(w, z, x);",
        "minimize interpolate(w, w, [[1, 2], [3]], x, x);", "} table t = excel(\"t.xlsx\", \"One\", \"Two\"); coupling {");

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
