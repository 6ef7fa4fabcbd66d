using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Embedding;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class ArrayTests
{
    private const string Head = """
        model M;
        param n = 2;
        extern times(m[1..n, 1..3], v[0..2]) -> (product[1..n], trace) = process("none");
        param p[1..3] = [1, 10, 100];
        param short[1..2] = [1, 2];
        shared m[i in 1..2, j in 1..3] start 3 * (i - 1) + j;
        shared x start 7;

        """;

    [Theory]
    [InlineData("let e = times(m, p).product[2];", 654)]
    [InlineData("let r = times(m, [x, 0, 2 * x]); let e = r.product[1] + r.trace;", 49 + 6)]
    [InlineData("let e = times([p, [x, x, 1]], p).product[2];", 177)]
    [InlineData("let e = times([m[3 - i, j] for i in 1..2, j in 1..3], p).product[1];", 654)]
    [InlineData("let e = times([[i * j for j in 1..3] for i in 1..2], [k for k in 1..5 if k != 2 and k != 4]).product[2];", 44)]
    [InlineData("let r[k in 1..2] = times(m, [k, 0, 0]); let e = r[2].product[2];", 8)]
    [InlineData("function f(a) { let r = times([p, p], [a, a, 0]); return r.product[1]; } let e = f(x);", 77)]
    [InlineData("subsystem S { var v[1..3] start 1; let r = times(m, v); } coupling { let e = S.r.product[1] + times(m, S.v).product[2]; }", 21)]
    [InlineData("extern total(v[1..2]) -> (all) = process(\"none\"); let t = total(times(m, p).product); let e = t + t.all;", 2 * 975)]
    public void Arrays_reach_the_tool_in_order(string statements, double expected)
    {
        var delegates = new Dictionary<string, Delegate> { ["times"] = Times, ["total"] = (double[] v) => v.Sum() };
        var model = Models.Define(Head + statements).Bind(new BindSettings { Analyses = new AnalysisSettings { Delegates = delegates } });

        double[] values = DerivativeCheck.ValuesAt(model, [.. model.Variables.Select(variable => variable.Start)], runsAnalyses: true);

        Assert.Equal(expected, values[model.Expressions[^1].Node]);
    }

    [Theory]
    [InlineData("let r = times(m, short);", "ALC0312", "takes v[0..2], but is given short[1..2]")]
    [InlineData("let r = times([p, [1, 2]], p);", "ALC0312", "a list of 2 where 3 are needed")]
    [InlineData("let r = times(m, x);", "ALC0226", "'v' needs an array of 1 index")]
    [InlineData("let r = times(p, p);", "ALC0226", "'m' needs an array of 2 indices")]
    [InlineData("let e = sin([1, 2]);", "ALC0226", "a number is needed")]
    [InlineData("param q[1..2] = [i for i in 1..2];", "ALC0226", "'for'")]
    [InlineData("let r = times(m, p); let e = r + 1;", "ALC0222", "names a call of 'times'")]
    [InlineData("let r = times(m, p); let e = r.product;", "ALC0207", "takes 1 index")]
    [InlineData("let r = times(m, p); let e = r.product[3];", "ALC0301", "outside the range 1..2")]
    [InlineData("let r = times(m, p); let e = r.trace.more;", "ALC0217", "no parts")]
    [InlineData("extern f(a[i in 1..3 if i > 1]) -> (b) = process(\"none\");", "ALC0225", "filter")]
    [InlineData("extern f(a[1..0]) -> (b) = process(\"none\");", "ALC0312", "without elements")]
    [InlineData("extern f(a[1..1e9, 1..1e9]) -> (b) = process(\"none\");", "ALC0320", "inputs of one extern")]
    public void A_misfit_is_one_located_error(string statements, string code, string words)
    {
        var error = Assert.Single(Assert.Throws<ModelException>(() => Models.Bind(Head + statements)).Diagnostics);

        Assert.Equal((code, 8), (error.Code, error.Location.Line));
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void A_typed_class_has_arrays_in_its_delegates_and_members_for_named_calls()
    {
        using var project = new UserProject(("fit.alc", """
            model Fit;
            extern tool(v[1..2], k[1..1, 1..2]) -> (miss[1..2], size) = python("none.py", "f");
            subsystem Part[j in 1..2] {
              var v[1..2] in [-9, 9];
              let run[c in 1..2] = tool(v, [[j, 2 * c]]);
              minimize run[1].miss[1]^2 + run[1].miss[2]^2;
            }
            """));

        double[] found = project.Run("""
            var result = new Fit { Tool = (v, k) => (new[] { v[0] - k[0, 0], v[1] - k[0, 1] }, v[0] + v[1]) }.Solve();
            return [result.Part[2].Run[1].Size, result.Part[1].Run[2].Miss[2]];
            """);

        Assert.Equal([4, -2], found.Select(value => Math.Round(value, 4)));
    }

    private static (double Trace, double[] Product) Times(double[] v, double[,] m) =>
        (m[0, 0] + m[1, 1], [.. Enumerable.Range(0, 2).Select(row => v.Select((factor, column) => factor * m[row, column]).Sum())]);
}
