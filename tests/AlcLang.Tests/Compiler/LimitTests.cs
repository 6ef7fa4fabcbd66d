using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class LimitTests
{
    [Theory]
    [InlineData("minimize ", "(", "x", ")", ";")]
    [InlineData("constraint x[", "(", "1", ")", "] <= 1;")]
    [InlineData("minimize ", "x^", "x", "", ";")]
    [InlineData("minimize ", "- ", "x", "", ";")]
    [InlineData("minimize if ", "not ", "x > 1", "", " then 1 else 2;")]
    [InlineData("minimize ", "if x > 1 then 1 else ", "x", "", ";")]
    [InlineData("param p[1..1] = ", "[", "1", "]", ";")]
    [InlineData("var y: ", "(", "m", ")", ";")]
    public void Deep_nesting_is_refused_once(string before, string open, string core, string close, string after)
    {
        var refusal = Assert.Single(Refusal(Model($"var x; {before}{Repeat(open, 100_000)}{core}{Repeat(close, 100_000)}{after}")));
        Assert.Equal(("ALC0121", 4), (refusal.Code, refusal.Location.Line));
    }

    [Theory]
    [InlineData("var y[1..1e12];", "ALC0323")]
    [InlineData("var y[1..1e9];", "ALC0322")]
    [InlineData("var y[1..2000, 1..2000];", "ALC0320")]
    [InlineData("var x; minimize sum(x for i in 1..2e7);", "ALC0321")]
    [InlineData("var x; minimize max(x for i in 1..2e7);", "ALC0321")]
    [InlineData("var x; minimize interpolate([i for i in 1..2e7], [1, 2], x);", "ALC0320")]
    [InlineData("var x; minimize twice40(x);", "ALC0241")]
    [InlineData("var y[1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1, 1..1];", "ALC0242")]
    public void Too_much_is_refused_at_its_line(string statements, string code)
    {
        string functions = "function twice0(a) = a^2;" + string.Concat(Enumerable.Range(0, 40).Select(i => $"function twice{i + 1}(a) = twice{i}(a) + twice{i}(a + 1);"));
        var refusal = Assert.Single(Refusal(Model(statements, functions)));
        Assert.Equal((code, 4), (refusal.Code, refusal.Location.Line));
    }

    [Fact]
    public void A_long_text_and_a_long_chain_of_functions_are_refused()
    {
        Assert.Equal("ALC0120", Assert.Single(Refusal("model M;" + new string(' ', Limits.Characters))).Code);
        Assert.Equal("ALC0240", Refusal("model M; function f0(a) = a;" + string.Concat(Enumerable.Range(0, 2000).Select(i => $"function f{i + 1}(a) = f{i}(a);")))[0].Code);
    }

    [Theory]
    [InlineData("minimize x", "+x", ";")]
    [InlineData("minimize max(x", ",x", ");")]
    public void Too_long_an_expression_is_refused_once(string before, string repeated, string after)
    {
        var refusal = Assert.Single(Refusal(Model($"var x; {before}{Repeat(repeated, Limits.Operations)}{after}")), found => found.IsError);
        Assert.Equal(("ALC0244", 4), (refusal.Code, refusal.Location.Line));
    }

    [Fact]
    public void Nesting_just_within_the_limit_compiles()
    {
        const int Depth = Limits.Nesting - 5;
        var model = Models.Bind(Model($"var x start 2; minimize {Repeat("(x + 1 * ", Depth)}0{Repeat(")", Depth)}^2;"));
        Assert.Equal(Math.Pow(2 * Depth, 2), model.Objective());
    }

    [Fact]
    public void Calls_on_constant_arrays_nest_deeply()
    {
        const int Depth = 60;
        var model = Models.Bind(Model($"let e = {Repeat("total([1 [ft], ", Depth)}0{Repeat("])", Depth)};", "function total(v[1..2]) = v[1] + v[2];"));
        Assert.Equal(0.3048 * Depth, model.Lets()["A.e"], 1e-12);
    }

    [Fact]
    public void A_sum_of_5000_terms_written_out_has_one_kernel()
    {
        string values = string.Join(", ", Enumerable.Range(1, 5000));
        string terms = string.Join(" + ", Enumerable.Range(1, 5000).Select(i => $"(y[{i}] - {i}.5)^2"));
        var model = Models.Bind(Model($"param at[1..5000] = [{values}]; var y[i in 1..5000] start at[i]; minimize {terms};"));
        Assert.Equal(5000 * 0.25, model.Objective());
        Assert.Single(model.KernelNodes().Select(model.Graph.KernelOf).Distinct());
    }

    [Fact]
    public void Steps_that_reuse_each_other_do_not_multiply()
    {
        string steps = string.Concat(Enumerable.Range(0, 100).Select(i => $"let t{i + 1} = (t{i} + 2 / t{i}) / 2;"));
        var model = Models.Bind(Model("var x start 1; minimize root(x);", $"function root(t0) {{ {steps} return t100; }}"));
        Assert.Equal(Math.Sqrt(2), model.Objective(), 1e-15);
        Assert.InRange(model.Graph.Count, 1, 400);
    }

    [Fact]
    public void A_filter_costs_its_matches()
    {
        // A scan for each node would take 10^10 steps, far past the limit.
        var model = Models.Bind(Model(
            "var x start 1; minimize sum(sum(x for e in 1..n if to[e] == i) for i in 1..n);", "param n = 100000; param to[e in 1..n] = mod(7 * e, n) + 1;"));
        Assert.Equal(100_000, model.Objective());
    }

    [Fact]
    public void Fuzzed_models_are_read_or_refused()
    {
        string[] seeds =
        [
            "model M; param n = 3; param w[1..2, 1..2] = [[1, 2], [3, 4]];\nfunction f(a, b) { let t = a^2; return t * w[1, b]; }\nshared y[i in 1..n] in [0, inf] start 1 / i scale 2;\n",
            "model M; shared y[1..3];\nsubsystem S[k in 1..2] {\n var x; // note\n minimize if k > 1 then x * y[k - 1] else abs(x);\n constraint c[i in 1..3 if i == k]: 0 <= sum(y[j]^2 for j in 1..i) <= x; }\n",
            "model M; shared y; subsystem A { var x; } subsystem B under A { let e = y^2; }\ncoupling { maximize A.x * B.e; }\ncoordination hybrid { link y: A -- master; owner y: B; }",
            "model M; param p[i in 1..3] = i; extern f(a) -> (b, c) = process(\"tool\");\nshared y; let d = f(y).b * prod(y for i in 1..2); let e = interpolate(p, p, y);",
            "model M; extern f(a[1..2, 1..2], s) -> (b[1..2], c) = python(\"f.py\", \"f\");\nshared y[1..2];\nsubsystem A { let r[k in 1..2] = f([y, [k for i in 1..2]], 1); }\ncoupling { let e = f([A.r[1].b, y], A.r[2].c).b[1]; }",
            "model M; extern f(a) -> (b[1..2]) = batch {\n copy \"m\";\n write \"d\" from \"t\";\n run \"p\", \"d\" stdin \"d\";\n read b from \"o\" after \"x\" skip 1 every 2;\n}\nlet e = f(1).b[2];",
            "model M; unit USD; unit k = 1e3 [USD/m^2];\nparam p[1..2]: k*ft = [1, 2 [USD/m]];\nshared t: degC in [-4 [degF], inf] scale 2 [K];\nlet e: (m/s)^(1/2) = sqrt(3 [m] / 1 [h]) * (t - 1 [degC]) / 1 [K];\ncoupling { minimize t; constraint p[1] * e^2 <= 0; }",
            "model M; param n = 2;\nfunction f(k, v[1..k]: m) { let a = min(v[i] for i in 1..k); return a^2; }\nshared y[1..n]: ft;\nlet s[i in 0..n] = if i == 0 then f(1, [2 [m]]) else s[i - 1] + f(n, y);\ncoupling { minimize max(abs(s[i]) for i in 1..n if i > 1); }",
            "model M; import \"a.alc\"; param p[i in 1..2]: s = i; shared y: h;\nlet e = interpolate(p, [0, 1], [[1, 2], [3, 4]], y, 0.5);",
        ];
        Mutations.Run([.. seeds.Select(System.Text.Encoding.UTF8.GetBytes)], count: 2000, bytes =>
        {
            var source = new SourceText("m.alc", System.Text.Encoding.UTF8.GetString(bytes));
            ModelAssembly.Load(Compilation.Of(source, Imported).EmitAssembly(), "m.dll", collectible: true).Bind(new BindSettings());
        });
    }

    private static SourceText Imported(string path) => new(path, "model Part; unit piece; param q: piece = 1;");

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
