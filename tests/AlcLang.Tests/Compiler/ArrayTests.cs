using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Kinks;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

/// <summary>Arrays as arguments of functions, recurrences, and <c>min</c> and <c>max</c> over an index.</summary>
public class ArrayTests
{
    private const string Functions = """
        param n = 3;
        function squares(v[1..n]) = sum(v[i]^2 for i in 1..n);
        function dot(k, a[1..k], b[1..k]) = sum(a[i] * b[i] for i in 1..k);
        function trace(m[0..1, 0..1]) { let first = m[0, 0]; return first + 10 * m[1, 1]; }
        function norm(v[1..n]) = sqrt(squares(v));
        function pair(a, b) = dot(2, [a, b], [1, 10]);
        function count(v[1..n], k) = sum(1 for i in 1..n if v[i] == k);
        param w[1..n] = [1, 2, 2];
        """;

    [Theory]
    [InlineData("squares(x)", 14)]
    [InlineData("squares(w)", 9)]
    [InlineData("squares(shifted)", 4 + 9 + 16)]
    [InlineData("squares(odd)", 1 + 9 + 25)]
    [InlineData("norm(w) + norm([x[1], 2, x[2]])", 6)]
    [InlineData("squares([2 * x[i] for i in 1..n])", 56)]
    [InlineData("squares([i for i in 1..6 if mod(i, 2) == 0])", 56)]
    [InlineData("dot(n, x, w)", 11)]
    [InlineData("dot(0, [], [x[i] for i in 1..0])", 0)]
    [InlineData("trace(m)", 11 + 220)]
    [InlineData("trace([[x[1], 0], [0, x[3]]])", 31)]
    [InlineData("trace([x[i] * j for i in 1..2, j in 1..2])", 41)]
    [InlineData("pair(1, 2) + pair(x[3], 1)", 34)]
    [InlineData("sum(x[i] for i in 1..n if dot(2, [i, 1], [1, 1]) == 3)", 2)]
    [InlineData("sum(10^k * count([k, 2, 3], 2) for k in 1..2) + count(w, 2)", 212)]
    [InlineData("x[norm(w)] * x[2]^norm(w)", 24)]
    [InlineData("interpolate([0, 1, 2], [2 * i for i in 0..2], x[1] / 4)", 0.5)]
    [InlineData("interpolate([0, 1], [0, 2], [[1, 3], [2, 4]], 0.5, x[1])", 2.5)]
    [InlineData("interpolate([1, 2], [1, 2], m, 2, 1.5)", 21.5)]
    [InlineData("max(x[i] - w[i] for i in 1..n)", 1)]
    [InlineData("min(x[i] * j for i in 2..n, j in 1..2 if j > 1)", 4)]
    [InlineData("max(w[i] for i in 1..n) + 10 * min(w[i] for i in 1..n if i > 1)", 22)]
    [InlineData("max(x[i] for i in 1..0)", double.NegativeInfinity)]
    [InlineData("min(x[i] for i in 1..0)", double.PositiveInfinity)]
    [InlineData("min(w[i] for i in 1..0)", double.PositiveInfinity)]
    public void An_expression_has_its_value(string expression, double value)
    {
        var model = Models.Bind(Model(
            $"""
            var x[i in 1..n] start i;
            var shifted[i in 0..2] start i + 2;
            var odd[i in 1..5 if mod(i, 2) == 1] start i;
            param m[i in 1..2, j in 1..2] = 10 * i + j;
            let e = {expression};
            """,
            Functions));
        Assert.Equal(value, model.Lets()["A.e"], 1e-12);
    }

    [Fact]
    public void A_let_may_list_its_values()
    {
        var lets = Models.Bind(Model("""
            var x: ft start 2;
            let row[0..1]: inch = [x, 1 [ft]];
            let both[1..2, 1..2] = [row, [i * x for i in 2..3]];
            let fixed[1..2] = [1, 2];
            var z[1..fixed[2]];
            """)).Lets();
        Assert.Equal((24, 12, 2), (lets["A.row[0]"], lets["A.row[1]"], lets["A.fixed[2]"]));
        Assert.Equal(0.3048, lets["A.both[1,2]"], 1e-15);
        Assert.Equal(6 * 0.3048, lets["A.both[2,2]"], 1e-15);
    }

    [Fact]
    public void Coupling_passes_the_arrays_of_subsystems()
    {
        var model = Models.Bind($$"""
            model M; {{Functions}}
            subsystem P[k in 1..n] { var x[i in 1..n] start i * k; }
            coupling { let row = squares(P[2].x); let column = squares([P[k].x[1] for k in 1..n]); }
            """);
        Assert.Equal((56, 14), (model.Lets()["row"], model.Lets()["column"]));
    }

    [Fact]
    public void The_worst_of_a_family_is_restated_in_the_coupling()
    {
        // Work of 1 is shared so that each k * x is the same: 1 / (1 + 1/2 + 1/3 + 1/4).
        var result = Solves.Solve("""
            subsystem Worker[k in 1..4] { var x in [0, 1]; let time = k * x; }
            coupling { minimize max(Worker[k].time for k in 1..4); constraint sum(Worker[k].x for k in 1..4) == 1; }
            """).Optimal();
        Assert.Equal(12.0 / 25, result.Objective, 1e-6);
    }

    [Fact]
    public void A_subsystem_copies_only_the_elements_that_a_function_reads()
    {
        var model = Models.Bind("model M; shared y[1..3]; function first(v[1..3]) = v[1]; subsystem A { minimize first(y)^2; }");
        var readers = new AlcLang.Runtime.Decomposition.Dependence(model).Readers;
        Assert.Equal([1, 0, 0], Enumerable.Range(0, 3).Select(variable => readers[variable].Length));
    }

    [Fact]
    public void Recurrences_read_their_earlier_elements()
    {
        var lets = Models.Bind(Model("""
            param fibonacci[i in 1..20] = if i <= 2 then 1 else fibonacci[i - 1] + fibonacci[i - 2];
            param pascal[i in 0..6, j in 0..i] = if j == 0 or j == i then 1 else pascal[i - 1, j - 1] + pascal[i - 1, j];
            let doubled[i in 0..5] = 1 + sum(doubled[j] for j in 0..i - 1);
            var z[1..doubled[2]];
            var root start 1;
            var speed: km/h start 36;
            let newton[i in 0..6] = if i == 0 then root else (newton[i - 1] + 2 / newton[i - 1]) / 2;
            let way[i in 0..3] = if i == 0 then 0 else way[i - 1] + speed * 1 [min];
            let max[i in 1..3] = if i == 1 then root else max(max[i - 1], 2 * root / i);
            param seen[i in 1..5] = sum(1 for j in 1..5 if j < i and seen[j] == 0);
            let constants = seen[5] * fibonacci[20] + pascal[6, 3];
            """)).Lets();
        Assert.Equal((6765 + 20, 32, 1), (lets["A.constants"], lets["A.doubled[5]"], lets["A.max[3]"]));
        Assert.Equal(Math.Sqrt(2), lets["A.newton[6]"], 1e-15);
        Assert.Equal(1800, lets["A.way[3]"], 1e-9);
    }

    [Fact]
    public void A_name_that_hides_another_still_reads_that_one()
    {
        var model = Models.Bind(Model("param w[i in 1..2] = 10 * w[3 - i]; let pi[i in 1..1] = pi; let e = w[1];", "param w[1..2] = [1, 2];"));
        Assert.Equal((20, Math.PI), (model.Lets()["A.e"], model.Lets()["A.pi[1]"]));
    }

    [Fact]
    public void A_recurrence_may_chain_the_calls_of_a_tool()
    {
        var model = Models.Bind(Model(
            "var x; let stage[i in 1..3] = step(if i == 1 then x else stage[i - 1].next);",
            "extern step(state) -> (next, cost) = process(\"tool\");"));
        Assert.Equal(6, model.KernelNodes().Count());
    }

    [Fact]
    public void A_long_recurrence_needs_no_deep_stack()
    {
        var model = Models.Bind(Model("var x start 1; let total[i in 0..100000] = if i == 0 then 0 else total[i - 1] + i * x;"));
        Assert.Equal(100_000.0 * 100_001 / 2, model.Lets()["A.total[100000]"]);
    }

    [Theory]
    [InlineData("minimize max(abs(a + b * i - i^2) for i in 1..3);", 0.5)]
    [InlineData("maximize min(-abs(a + b * i - i^2) for i in 1..3);", -0.5)]
    [InlineData("minimize max(0.7, max(abs(a + b * i - i^2) for i in 1..3));", 0.7)]
    [InlineData("minimize worst([a + b * i - i^2 for i in 1..3]);", 0.5)]
    [InlineData("minimize total([abs(a - i^2) for i in 1..3]) + b^2;", 8)]
    [InlineData("let peak[i in 0..3] = if i == 0 then 0 else max(peak[i - 1], abs(a + b * i - i^2)); minimize peak[3];", 0.5)]
    [InlineData("let parts[1..2] = [abs(a - 1), abs(b) + 3]; minimize parts[1] + parts[2];", 3)]
    [InlineData("maximize a; constraint min(i - a - b * (i - 2) for i in 1..3) >= 0; constraint b == 0;", 1)]
    [InlineData("minimize a^2 + b^2; constraint max(a + i for i in 1..0) <= -1;", 0)]
    public void An_extreme_over_an_index_is_restated_exactly(string statements, double optimum)
    {
        string text = Model("var a; var b; " + statements, """
            function worst(v[1..3]) = max(abs(v[i]) for i in 1..3);
            function total(v[1..3]) = sum(v[i] for i in 1..3);
            """);
        Assert.Empty(Warnings(text));
        Assert.Equal(optimum, Models.Bind(text).Solve().Optimal().Objective, 1e-5);
    }

    [Theory]
    [InlineData("maximize max(x[i] for i in 1..2);")]
    [InlineData("constraint min(x[i] for i in 1..2) == 1;")]
    [InlineData("param sign = -1; minimize sign * max(x[i] for i in 1..2);")]
    [InlineData("let s[i in 0..2] = if i == 0 then 0 else abs(x[i]) - s[i - 1]; minimize s[2];")]
    public void An_extreme_that_remains_warns_once(string statements) =>
        Assert.Equal("ALC0230", Assert.Single(Warnings(Model("var x[1..2] in [0, 1]; " + statements))).Code);

    private static Diagnostic[] Warnings(string text) =>
        [.. Compilation.Of(new SourceText("m.alc", text)).Diagnostics, .. KinkWarnings.Of(Models.Bind(text))];
}
