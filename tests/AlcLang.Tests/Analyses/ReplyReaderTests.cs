using System.Text;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public class ReplyReaderTests
{
    private const string WithPartials = """{"outputs": {"product": 6, "sum": 5e0, "more": "x"}, "partials": {"product": {"b": 2}}, "error": null}""";

    private static readonly AnalysisDeclaration Tool = Externs.Declaration();

    [Fact]
    public void Outputs_and_partials_are_matched_by_name()
    {
        var reply = ReplyReader.Read(WithPartials, Tool);

        Assert.Equal([5, 6], reply.Outputs);
        Assert.Equal([double.NaN, double.NaN, double.NaN, 2], reply.Partials);
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("-nan")]
    [InlineData("-Infinity")]
    [InlineData("-nan(ind)")]
    [InlineData("1.#QNAN0")]
    [InlineData("-1.#INF")]
    [InlineData("********")]
    [InlineData("inf")]
    [InlineData("null")]
    [InlineData("\"NaN\"")]
    [InlineData("1e999")]
    public void What_is_not_finite_is_NaN(string number) =>
        Assert.Equal([double.NaN, 2], ReplyReader.Read("""{"outputs": {"sum": """ + number + """, "product": 2}}""", Tool).Outputs);

    [Theory]
    [InlineData("1.5D+01", 15)]
    [InlineData("-.25", -0.25)]
    [InlineData("+5.", 5)]
    [InlineData("0.1000-119", 1e-120)]
    [InlineData("1.5e+002", 150)]
    public void Numbers_may_be_spelt_as_Fortran_does(string number, double value) =>
        Assert.Equal([value, 2], ReplyReader.Read("""{"outputs": {"sum": """ + number + """, "product": 2}}""", Tool).Outputs);

    [Theory]
    [InlineData(" PANEL CODE 2.1", null)]
    [InlineData("""{"level": "info", "iteration": 3}""", null)]
    [InlineData("error: retrying {mesh}", null)]
    [InlineData("""meshing...{"outputs": {}} """, """{"outputs": {}}""")]
    [InlineData("""{"seconds": 2, "outputs": {}}""", """{"seconds": 2, "outputs": {}}""")]
    [InlineData("""{"result": "converged"}""", null)]
    public void Only_an_answer_is_taken_from_the_log(string line, string answer) => Assert.Equal(answer, ReplyReader.AnswerIn(line));

    [Fact]
    public void An_error_keeps_its_words_and_beats_outputs()
    {
        var reply = ReplyReader.Read("""{"outputs": {"sum": 1, "product": 2}, "error": "\"inf\" in NaN"}""", Tool);

        Assert.Equal("\"inf\" in NaN", reply.Error);
        Assert.Equal([double.NaN, double.NaN], reply.Outputs);
    }

    [Theory]
    [InlineData("[1, 2]", "is not a JSON object")]
    [InlineData("""{"sum": 1, "product": 2}""", "has neither")]
    [InlineData("""{"outputs": {"sum": "1,5", "product": 2}}""", "other than a number for 'sum'")]
    [InlineData("""{"outputs": {"sum": 1, "sum": 3, "product": 2}}""", "is not JSON")]
    [InlineData("""{"outputs": {"sum": 1, "product": 2}, "partials": {"sum": [1, 1]}}""", "not an object by input")]
    [InlineData("""{"error": "\ud800"}""", "is not JSON")]
    public void Anything_else_is_refused(string line, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => ReplyReader.Read(line, Tool)).Message);

    [Fact]
    public void Fuzzed_replies_are_read_or_refused()
    {
        string[] seeds = [WithPartials, """{"error": "mesh \"A\" failed \u00e9"}""", """{"outputs": {"sum": -Infinity, "product": NaN}}"""];
        Mutations.Run([.. seeds.Select(Encoding.UTF8.GetBytes)], 5000, bytes => ReadFinite(Encoding.UTF8.GetString(bytes), Tool));
    }

    [Fact]
    public void Fuzzed_lines_with_arrays_are_read_or_refused()
    {
        var arrays = Externs.Declaration("a[1] a[2]", "s[1] s[2] t") with
        {
            InputPorts = [new("a", 0, [1], [2])],
            OutputPorts = [new("s", 0, [1], [2]), new("t", 2, [], [])],
        };
        string[] seeds =
        [
            """mesh...{"outputs": {"s": [1.5D+01, .25], "t": 0.1000-119}}""",
            """{"outputs": {"s": null, "t": ****}, "partials": {"s": {"a": [[1, 2], null]}, "t": {"a": [1.#INF, "NaN"]}}}""",
        ];

        Mutations.OfText(seeds, ["[]", "1,", "\"error\":", "\"s\":", "D", "-nan(", "***", "\\"], 3000, line =>
            ReadFinite(ReplyReader.AnswerIn(line) ?? "", arrays));
    }

    // A search for the end from each opening would take 10^11 steps.
    [Fact]
    public void A_long_line_of_answers_that_never_close_is_log() =>
        Assert.Null(ReplyReader.AnswerIn(string.Concat(Enumerable.Repeat(".{\"outputs\":", 200_000))));

    private static void ReadFinite(string line, AnalysisDeclaration tool)
    {
        try
        {
            Assert.DoesNotContain(ReplyReader.Read(line, tool).Outputs, double.IsInfinity);
        }
        catch (FormatException refusal)
        {
            throw new ModelException(new AnalysisErrors(Externs.Source, tool).Rubbish([1, 2], refusal.Message, line, "").Diagnostic);
        }
    }
}
