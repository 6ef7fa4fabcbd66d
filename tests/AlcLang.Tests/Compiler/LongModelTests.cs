using AlcLang.Compiler;
using AlcLang.Compiler.Emit;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class LongModelTests
{
    private const int RareFormulas = 400;

    public static TheoryData<string> Examples =>
    [
        "sellar.alc", "power-flow.alc", "footbridge.alc", "gauges.alc", "battery.alc", "ring.alc", "figure-7.alc",
        "oscillator.alc", "business-jet.alc", "aircraft/aircraft.alc",
    ];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Rows_bind_an_example_as_classes_do(string example) => AssertSameEitherWay(TextFile.Read(Alcc.Example(example)));

    [Theory]
    [InlineData("function row(list) = list^2; function Run(indices) = row(indices);", "var x[Scope in 1..Run(2)] start row(Scope);")]
    [InlineData("function f(a) { let b = a * sin(a); return b + b^2; }", "var x; minimize f(x + 1) + f(f(x)) - 3 * (x + f(2));")]
    [InlineData("param p = -0.0; param q = 1e-300 - -1e21;", "var x in [p, inf]; minimize if q > 0 then q * x else x^2;")]
    [InlineData("function total(v[1..2]) = v[1] + v[2];", "var x[1..2]; let e = total(x) * total([x[1], total([1, 2])]);")]
    [InlineData("", "var x[1..3]; minimize prod(x[i] for i in 1..3) + max(x[i] for i in 1..3) + sum(x[i]^2 for i in 1..2);")]
    [InlineData("extern f(a[1..2]) -> (b, c[1..2]) = process(\"t\");", "var x; let r = f([x, 1]); minimize r.b + f([2, x]).c[2];")]
    public void Rows_bind_each_construct_as_classes_do(string top, string statements) =>
        AssertSameEitherWay(new SourceText("m.alc", Model(statements, top)));

    // Nothing waits for a rehearsal, so nothing else would see it fail.
    [Fact]
    public void The_rehearsal_gets_as_far_as_an_assembly() =>
        Assert.Equal(2, ModelAssembly.Load(Rehearsal.Run(), "m.dll").Bind(new BindSettings()).Variables.Count);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_users_text_stays_text_in_a_row(bool sharesAssembly)
    {
        string[] texts = ["\"\"\"u8; }", "a\\", "; 1 2\t\u00e9 \U0001F600 \u0001", "\\u0041\\n", "plain"];
        string externs = string.Concat(texts.Select((text, i) =>
            $"extern f{i}(a) -> (b) = process(\"tool\", \"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\");\n"));

        var model = Bind(new SourceText("m.alc", Model("var x;", externs)), tabulates: true, sharesAssembly);

        Assert.Equal(texts, model.Analyses.Analyses.Select(analysis => analysis.Declaration.Arguments[1]));
    }

    [Theory]
    [InlineData(0, false, true)]
    [InlineData(0, true, false)]
    [InlineData(3_500_000, false, false)]
    public void Rows_are_a_string_only_where_the_assembly_has_room(int padding, bool sharesAssembly, bool isString)
    {
        var source = new SourceText("m.alc", Model("var x;") + new string(' ', padding));

        string code = Write(source, tabulates: true, sharesAssembly).First();

        Assert.Equal(!isString, code.Contains("u8;", StringComparison.Ordinal));
    }

    [Fact]
    public void The_code_of_equations_that_are_alike_does_not_grow_with_their_number()
    {
        static int FormsOf(int count) => Compilation.Of(new SourceText("m.alc", Model(string.Concat(Enumerable.Range(3, count).Select(
            i => $"var x{i} start {i}; constraint c{i}: x{i}^2 - {i} * sin(x3) <= {i};\n"))))).GenerateSource()[0].Text.Split("case ").Length;

        Assert.InRange(FormsOf(300), 2, 20);
        Assert.Equal(FormsOf(300), FormsOf(900));
    }

    [Fact]
    public void Rare_formulas_share_kernels_and_keep_their_values_and_derivatives()
    {
        var source = new SourceText("m.alc", WithRareFormulas());
        var (whole, cut) = (Bind(source, tabulates: false), Bind(source, tabulates: true));

        Assert.True(whole.Graph.Kernels.Count >= RareFormulas);
        Assert.InRange(cut.Graph.Kernels.Count, 200, 250);
        var lets = cut.Lets();
        Assert.All(whole.Lets(), let => Assert.Equal(let.Value, lets[let.Key], 1e-12));
        Assert.Empty(DerivativeCheck.Run(cut).Findings);
    }

    [Fact]
    public void A_worker_cuts_no_formula_of_an_assembly_of_the_first_version()
    {
        var compilation = Compilation.Of(new SourceText("m.alc", WithRareFormulas()), contractVersion: 1);
        var model = ModelAssembly.Load(compilation.EmitAssembly(), "m.dll").Bind(new BindSettings());

        Assert.Equal(RareFormulas, model.KernelNodes().Count());
    }

    [Fact]
    public Task Generated_code()
    {
        var files = Write(tabulates: true, source: new SourceText("rods.alc", """
            model Rods;
            shared pull in [0, inf] start 1;
            subsystem Rod[k in 1..3] {
              var d in [0.01, 1];
              var t in [0.02, 1];
              minimize k * d^2 - 3 * t^2;
              constraint stress: pull / (d * t) <= 127e6;
            }
            """));
        return Verify(string.Join("\n", files)).UseDirectory("Snapshots");
    }

    /// <summary>Lets that each nest the functions in an order of their own.</summary>
    private static string WithRareFormulas()
    {
        string[] functions = ["sin", "cos", "tanh", "atan", "erf"];
        return Model("var x start 0.3; var y start 0.7;\n" + string.Concat(Enumerable.Range(0, RareFormulas).Select(i =>
            $"let e{i} = {functions[i % 5]}(x * {functions[i / 5 % 5]}(y + {functions[i / 25 % 5]}(3 * {functions[i / 125]}(x) / y)));\n")));
    }

    private static IEnumerable<string> Write(SourceText source, bool tabulates, bool sharesAssembly = false)
    {
        var compilation = Compilation.Of(source);
        Assert.False(compilation.HasErrors, string.Join('\n', compilation.Diagnostics));
        var writer = new ModelWriter(compilation.Syntax, compilation.Model) { Tabulates = tabulates, SharesAssembly = sharesAssembly };
        return writer.Write().Select(file => file.Text);
    }

    private static BoundModel Bind(SourceText source, bool tabulates, bool sharesAssembly = false) => ModelAssembly
        .Load(AssemblyEmitter.Emit("Model", Write(source, tabulates, sharesAssembly)), "m.dll")
        .Bind(new BindSettings { Folder = Path.GetDirectoryName(source.Path) });

    private static void AssertSameEitherWay(SourceText source) =>
        Assert.Equal(Describe(Bind(source, tabulates: false)), Describe(Bind(source, tabulates: true)));

    private static List<string> Describe(BoundModel model) =>
    [
        .. Enumerable.Range(0, model.Graph.Count).Select(node => Describe(model.Graph, node)),
        .. model.Variables.Select(variable => $"{variable} {variable.Name.Declaration}"),
        .. model.Constraints.Select(constraint => $"{constraint} {constraint.Name.Declaration}"),
        .. model.Subsystems.Select(subsystem => $"{subsystem}"),
        .. model.Expressions.Select(let => $"{let} {model.Units.Of(let.Name.Declaration)}"),
        .. model.ObjectiveTerms.Select(term => $"{term}"),
        .. model.Links.Select(link => $"{link}"),
    ];

    private static string Describe(ExpressionGraph graph, int node)
    {
        string kernel = graph.KindOf(node) == NodeKind.Kernel && graph.KernelOf(node) is FormulaKernel known
            ? $"{known.Formula} {string.Join(',', known.HessianPattern)}"
            : "";
        string arguments = $"{string.Join(',', graph.OperandsOf(node).ToArray())} {string.Join(',', graph.NumbersOf(node).ToArray())}";
        return $"{graph.KindOf(node)} {graph.LineOf(node)} {kernel} {arguments}";
    }
}
