using System.Text;
using AlcLang.Compiler;
using AlcLang.Compiler.Formatting;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Formatting;

public sealed class FormatterTests
{
    private const string Awkward = """
        model model;
        param start = 1; param scale[1..2, 1..2] = [[1, -.5], [- -1, 1e−3]];
        extern link(a) -> (owner) = process("a // b", "/* c");
        function f(a) { let under = -a ** -2; return -under; }
        shared y[i in -1...5 if not (i ≥ 2)] in [-start, +start] start start - 1 scale (scale[1, 1]);
        subsystem A[k in 1..2] under B[k - -1] { constraint [i in 1..2]: (y[i]) <= link(1).owner scale 2;; };
        coupling {}
        unit unit = -2 [1/* a *//unit^-2];
        param import: unit/(start*scale) = 2 [unit] / unit;
        coordination hybrid { link y[-1]: A[k - -1] -- master for k in 1..2 - -1; }
        """;

    public static TheoryData<string> Samples =>
        [nameof(Awkward), .. Directory.GetFiles(Alcc.Example(""), "*.alc").Select(Path.GetFileName)];

    [Theory]
    [InlineData("model  M ;param a=1;", "model M;\nparam a = 1;")]
    [InlineData("let e=- x ^ - 2*( a+b )/f ( a,- b )-A [ k ] . t [ 1 ];", "let e = -x^-2 * (a + b) / f(a, -b) - A[k].t[1];")]
    [InlineData("var x[i in 1 .. n-1 if(i>2)]in[-1,1]start(a)/2 scale+1;", "var x[i in 1..n - 1 if (i > 2)] in [-1, 1] start (a) / 2 scale +1;")]
    [InlineData("subsystem A{var n integer in[1,2];var g in{ -1,2*k for k in 1..2 }start 1;}", "subsystem A { var n integer in [1, 2]; var g in {-1, 2 * k for k in 1..2} start 1; }")]
    [InlineData("shared g in {\n1,\n2\n} start 1;", "shared g in {\n  1,\n  2\n} start 1;")]
    [InlineData("var start start start-1;minimize-start[1];", "var start start start - 1;\nminimize -start[1];")]
    [InlineData("constraint c [i in 1..2] :a<=b;constraint[i in 1..2]:(a)==b;", "constraint c[i in 1..2]: a <= b;\nconstraint [i in 1..2]: (a) == b;")]
    [InlineData("link y[k]:A[k--1]- -B for k in 1..n--1;", "link y[k]: A[k - -1] -- B for k in 1..n - -1;")]
    [InlineData("extern f (a,b)->(c)=process(\"a  b\",\"c\");", "extern f(a, b) -> (c) = process(\"a  b\", \"c\");")]
    [InlineData("subsystem A\n{\n\n\tvar x;minimize x\n;\n\n}", "subsystem A {\n  var x;\n  minimize x;\n}")]
    [InlineData("subsystem A{var x;minimize x;}coupling{ }", "subsystem A { var x; minimize x; }\ncoupling {}")]
    [InlineData("\n\nparam a = 1;\n\n\n\nparam b = 2;\n\n", "param a = 1;\n\nparam b = 2;")]
    [InlineData("coupling {// a  \n# b\nminimize(/*c*/x/*d*/+1);//e\n     // f\n}", "coupling { // a\n  # b\n  minimize (/*c*/ x /*d*/ + 1); //e\n  // f\n}")]
    [InlineData("let e = a // why\n;", "let e = a // why\n  ;")]
    [InlineData("let e = a\n+ sum(b\n* c for i in 1..2)\n- d;", "let e = a\n  + sum(b\n    * c for i in 1..2)\n  - d;")]
    [InlineData("constraint c:\na\n== b;", "constraint c:\n  a\n    == b;")]
    [InlineData("param m[1..2, 1..1] = [\n[1], // one\n[2]\n    ];", "param m[1..2, 1..1] = [\n  [1], // one\n  [2]\n];")]
    [InlineData("/* a\n     b */\nmodel M;", "/* a\n     b */\nmodel M;")]
    [InlineData("import\"a.alc\";unit USD ;unit knot=1852[ m / h ];", "import \"a.alc\";\nunit USD;\nunit knot = 1852 [m/h];")]
    [InlineData("var h[1..2] :W /( m ^ 2 * K )in[0,2*3[kW/m^2*K^ - 1]]start 1;", "var h[1..2]: W/(m^2*K) in [0, 2 * 3 [kW/m^2*K^-1]] start 1;")]
    [InlineData("param r:(1 / s)^( 1 / 2 )=x[i]/2[s];", "param r: (1/s)^(1/2) = x[i] / 2 [s];")]
    [InlineData("table t (head :m,flow:L / s)=excel(\"a\",\"b\");", "table t(head: m, flow: L/s) = excel(\"a\", \"b\");")]
    [InlineData("function f (v [1..n],a:m)=max(v[i]*unit for i in 1..n);", "function f(v[1..n], a: m) = max(v[i] * unit for i in 1..n);")]
    public void The_style_is(string written, string expected)
    {
        Assert.Equal(expected + "\n", Format(written));
        Assert.Equal(expected + "\n", Format(expected));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Scrambled_space_and_inserted_comments_leave_the_tokens_and_reach_a_fixed_point(string sample)
    {
        string[] gaps = [" ", " ", " ", "\t ", "\n", "\r\n\r\n\n  ", "\u00A0", " /* c */ ", " /* two\n lines */", " // line\n", "\n# hash\n\n", "\n/**/"];
        var tree = Parse(sample == nameof(Awkward) ? Awkward : File.ReadAllText(Alcc.Example(sample)));
        Assert.Empty(tree.Diagnostics);
        var random = new Random(6);
        for (int run = 0; run < 12; run++)
        {
            var text = new StringBuilder();
            foreach (var token in tree.Tokens)
                text.Append(tree.TextOf(token.Span)).Append(token.IsComment ? "\n" : random.Next(run + 1) == 0 ? gaps[random.Next(gaps.Length)] : " ");
            var scrambled = Parse(text.ToString());
            // A keyword that is used as a name may not open a line.
            if (scrambled.Diagnostics.Count > 0 && sample == nameof(Awkward))
                continue;

            string formatted = Formatter.Format(scrambled);

            Assert.Equal(Tokens(scrambled), Tokens(Parse(formatted)));
            Assert.Equal(formatted, Format(formatted));
        }
    }

    [Fact]
    public void A_long_sum_and_deep_brackets_are_formatted()
    {
        Assert.Equal($"let e = {string.Join(" + ", Enumerable.Repeat("x^2", 10_000))};\n", Format($"let e={string.Join("+", Enumerable.Repeat("x ^ 2", 10_000))};"));
        string deep = $"let e = {string.Concat(Enumerable.Repeat("(\n", 150))}x{new string(')', 150)};";
        Assert.Equal(Tokens(Parse(deep)), Tokens(Parse(Format(deep))));
        Assert.Throws<ModelException>(() => Format($"let e = {new string('(', 100_000)}x{new string(')', 100_000)};"));
    }

    [Fact]
    public void A_model_is_not_formatted_past_the_limit_on_its_length()
    {
        string text = $"let e=a+b;/*{new string('c', Limits.Characters - 14)}*/";

        Assert.Equal("ALC0130", Assert.Throws<ModelException>(() => Format(text)).Diagnostics[0].Code);
    }

    private static SyntaxTree Parse(string text) => SyntaxTree.Parse(new SourceText("model.alc", text));

    private static string Format(string text) => Formatter.Format(Parse(text));

    private static (int, string)[] Tokens(SyntaxTree tree) => [.. tree.Tokens.Select(token => (token.Kind, tree.TextOf(token.Span)))];
}
