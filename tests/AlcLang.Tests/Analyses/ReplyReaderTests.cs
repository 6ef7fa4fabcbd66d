using System.Diagnostics;
using System.Globalization;
using AlcLang.Runtime.Model.Analyses;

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
    [InlineData("inf")]
    [InlineData("null")]
    [InlineData("\"NaN\"")]
    [InlineData("1e999")]
    public void What_is_not_finite_is_NaN(string number) =>
        Assert.Equal([double.NaN, 2], ReplyReader.Read("""{"outputs": {"sum": """ + number + """, "product": 2}}""", Tool).Outputs);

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
    public void A_mutated_reply_is_read_or_refused()
    {
        string[] seeds = [WithPartials, """{"error": "mesh \"A\" failed \u00e9"}""", """{"outputs": {"sum": -Infinity, "product": NaN}}"""];
        string[] pieces = ["{", "}", "[", "]", "\"", "\\", ":", ",", "-", "e", "1e999", "nan", "null", "true", "\\ud800", "\ud800", "\0", "\uFEFF", "\"error\"", "\"sum\"", new('[', 100)];
        double seconds = double.Parse(Environment.GetEnvironmentVariable("ALC_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var random = new Random(5);
        var clock = Stopwatch.StartNew();
        int read = 0;
        for (int trial = 0; trial < 5000 || clock.Elapsed.TotalSeconds < seconds; trial++)
        {
            string line = seeds[trial % seeds.Length];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(line.Length + 1);
                line = line[..at] + (random.Next(3) == 0 ? "" : pieces[random.Next(pieces.Length)]) + line[Math.Min(line.Length, at + random.Next(6))..];
            }

            try
            {
                Assert.True(ReplyReader.Read(line, Tool).Outputs is [not (double.PositiveInfinity or double.NegativeInfinity), _], line);
                read++;
            }
            catch (FormatException)
            {
                // A refusal is the other good ending.
            }
        }

        Assert.NotEqual(0, read);
    }
}
