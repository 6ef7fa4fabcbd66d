using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class LanguageTests
{
    private const string Helpers = """
        param w[1..3] = [1, 2, 4];
        param m[0..1, 1..2] = [[1, 2], [3, 4]];
        param triangle[i in 1..3, j in 1..i] = [[1], [2, 3], [4, 5, 6]];
        param cube[i in 1..2, j in 1..2, k in 1..2] = 100 * i + 10 * j + k;
        param to[1..5] = [2, 1, 2, 3, 2];
        function steps(a) { let t = a^2; let u = t + 1; return t * u; }
        function polynomial(a) = sum(w[i] * a^i for i in 1..3);
        function entering(node, shift, a) = sum(e * a for e in 1..5 if to[e] + shift == node);
        function odd(i) = mod(i, 2) == 1;
        """;

    private static readonly (string Text, double Value)[] Cases =
    [
        ("-x^2", -9), ("2^-1 * x", 1.5), ("2^x^2", 512), ("x - 1 - 1", 1), ("x / 2 / 3", 0.5), ("+x * -.5", -1.5), ("x --1", 4), ("1e-1 * x", 0.3),
        ("2 × x ** 2 − 1", 17), ("if x ≥ 3 and not x ≠ 3 or x < 0 then 1 else 2", 1), ("if 1 <= x <= 2 then 1 else 2", 2),
        ("max(x, 1, 7) + min(x, 2) + abs(-x)", 12), ("atan2(x, x)", Math.PI / 4), ("log10(x + 97)", 2), ("erf(x - 2)", 0.8427007929497149),
        ("mod(-1, 5) + floor(2.5) + ceil(2.5)", 9), ("m[1, 1] + triangle[3, 2] + cube[2, 1, 2]", 220), ("w[0.3 / 0.1]", 4),
        ("steps(x)", 90), ("steps(2)", 20), ("polynomial(x)", 129), ("polynomial(polynomial(x - 2))", 1477), ("sqrt(polynomial(x) + 15)", 12),
        ("prod(x + i for i in 1..3)", 120), ("prod(x for i in 1..0) + sum(x for i in 1..0)", 1), ("prod(i for i in 1..5 if odd(i))", 15),
        ("sum(i * j * x for i in 1..3, j in 1..i if i != j)", 33), ("x * sum(if i > 1 then w[i - 1] * x else 0 for i in 1..3)", 27),
        ("sum(if i > 1 and w[i - 1] * x > 4 then 1 else 0 for i in 1..3)", 1),
        ("sum(i * entering(i, 0, x) for i in 1..3)", 96), ("sum(entering(i, 0, x) + 100 * entering(i, 1, x) for i in 1..3)", 3345),
        ("sum(sum(e for e in 1..5 if to[e] == i or e == i) for i in 1..3)", 21),
        ("sum(sum(e for e in 1..5 if e > 1 and to[e - 1] == i) for i in 1..3)", 14),
        ("sum(sum(e for e in 1..5 if e > i and to[e - i] == 2) for i in 1..2)", 14),
        ("interpolate(w, w, x) + interpolate(w, w, 1.5)", 4.5),
        (string.Concat(Enumerable.Repeat("x - 2 * x + ", 50)) + "0", -150), ("x" + string.Concat(Enumerable.Repeat(" / x * x", 50)), 3),
    ];

    [Fact]
    public void Expressions_have_their_values()
    {
        var lets = Models.Bind(Model("var x start 3;\n" + string.Concat(Cases.Select((each, i) => $"let e{i} = {each.Text};\n")), Helpers)).Lets();
        Assert.All(Cases, (each, i) => Assert.Equal(each.Value, lets[$"A.e{i}"], 1e-12));
    }

    [Fact]
    public void Words_of_CSharp_and_keywords_of_one_position_are_names()
    {
        string[] names = ["class", "return", "extern", "start", "scale", "table", "master", "max", "model", "top", "Id", "Math", "Kernels", "Build", "ASubsystem", "ToString", "_", "λ", "𝑥", "𝑦", "terms"];
        var model = Models.Bind(Model(string.Concat(names.Select(name => $"var {name} start 2; minimize max({name}, 0)^2;\n"))));
        Assert.Equal(names.Select(name => "A." + name), Enumerable.Range(0, names.Length).Select(model.NameOfVariable));
        Assert.Equal(4 * names.Length, model.Objective());
    }

    [Fact]
    public void Text_of_the_model_stays_text_in_generated_code()
    {
        const string Argument = "\"); } */ \\u0022 {x}";
        string text = Model("var x; /* \u2028 \" */ minimize f(x); # \0 \ud800", "extern f(a) -> (b) = process(\"tool\", \"\\\"); } */ \\\\u0022 {x}\");");
        var model = Models.Bind(text);
        Assert.Equal(text, model.Source.Text);
        Assert.Equal(["tool", Argument], model.Analyses.Analyses[0].Declaration.Arguments);
    }

    [Fact]
    public void Constraints_become_rows()
    {
        var model = Models.Bind(Model("""
            var x start 3; var y in [4, 9] scale 5;
            constraint x <= 1;
            constraint named[i in 1..3 if i != 2]: x * y >= i scale 10;
            constraint 7 >= x >= 2;
            constraint band: x <= y <= 2 * x;
            constraint x <= inf;
            """));
        double[] values = model.Values();
        const double Infinity = double.PositiveInfinity;
        Assert.Equal(
            [
                ("A.constraint#1", -Infinity, 2, 0, false), ("A.named[1]", 0, 11, Infinity, false), ("A.named[3]", 0, 9, Infinity, false),
                ("A.constraint#2", 2, 3, 7, false), ("A.band", 0, 1, Infinity, false), ("A.band", -Infinity, -2, 0, true), ("A.constraint#3", -Infinity, 3, Infinity, false),
            ],
            model.Constraints.Select((row, i) => (model.NameOfConstraint(i), row.Lower, values[row.Node], row.Upper, row.ContinuesPrevious)));
        Assert.Equal((5, 10), (model.Variables[1].Scale, model.Constraints[1].Scale));
    }

    [Fact]
    public void Terms_stay_apart_and_equal_formulas_share_a_kernel()
    {
        var model = Models.Bind(Model("var x; var y; minimize 6 * ((x - 3)^2 + (y - 4)^2 - y) / 2 + 7;"));
        Assert.Equal([3, 3, -3, 7], model.Graph.NumbersOf(model.ObjectiveTerms[0].Node).ToArray());
        Assert.Single(model.KernelNodes().Select(model.Graph.KernelOf).Distinct());
    }

    [Fact]
    public void Coordination_is_resolved_to_subsystems_and_elements()
    {
        var model = Models.Bind("""
            model M;
            shared y[1..2];
            subsystem Bay[1..2] { }
            subsystem Panel[k in 1..3] under Bay[ceil(k / 2)] { }
            coordination hybrid {
              link y[k]: Panel[k] -- Panel[k + 1] for k in 1..2;
              link y: master -- Bay[2];
              link Bay[1] -- Bay[2];
              owner y[2]: Panel[3];
            }
            """);
        Assert.Equal(CoordinationKind.Hybrid, model.Coordination);
        Assert.Equal([-1, -1, 0, 0, 1], model.Subsystems.Select(subsystem => subsystem.Parent));
        Assert.Equal([("0", 2, 3), ("1", 3, 4), ("0 1", BoundModel.Master, 1), ("", 0, 1)], model.Links.Select(link => (string.Join(' ', link.Variables ?? []), link.From, link.To)));
        Assert.Equal((1, 4), (model.Owners[0].Variables.Single(), model.Owners[0].Owner));
    }

    [Fact]
    public void Binding_runs_no_analysis_even_on_constants()
    {
        var model = Models.Bind(Model("let d = aero(1, 2).drag;", """extern aero(span, area) -> (lift, drag) = process("no-such-program");"""));
        Assert.True(model.Graph.KernelOf(model.Expressions[0].Node).IsAnalysis);
        Assert.Equal(0, model.Analyses.Meter.Calls);
    }

    [Fact]
    public void A_half_typed_file_keeps_its_symbols_references_and_comments()
    {
        const string Text = "model M; // note\nshared y;\nsubsystem A {\n  var x in [0, \n  let a = y * (x + \n  minimize a;\n";
        var compilation = Compilation.Of(new SourceText("m.alc", Text));
        Assert.Equal(["ALC0105", "ALC0101", "ALC0101"], compilation.Diagnostics.Select(found => found.Code));
        Assert.Equal(["y", "A", "x", "a"], compilation.Model.Symbols.Select(symbol => compilation.Syntax.TextOf(symbol.Span)));
        Assert.Equal(["y", "x", "a"], compilation.Model.References.Select(reference => reference.Symbol.Name));
        Assert.Equal("// note", compilation.Syntax.TextOf(compilation.Syntax.Tokens.Single(token => token.IsComment).Span));
    }

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\u2028")]
    public void Any_line_end_ends_a_comment_and_counts_once(string end)
    {
        var found = Assert.Single(Refusal($"\uFEFFmodel\u00A0M; // one{end}# two{end}\tparam n = m;"));
        Assert.Equal(new SourceLocation(3, 12, 1), found.Location);
    }
}
