using System.Globalization;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

/// <summary>Damaged and outsize templates, and the same of what programs print.</summary>
public sealed class BatchReaderTests : IDisposable
{
    private static readonly AnalysisDeclaration Tool = Externs.Declaration("w k[1,1] k[1,2]", "f", AnalysisKind.Batch) with
    {
        InputPorts = [new("w", 0, [], []), new("k", 1, [1, 1], [1, 2])],
    };

    private static readonly BatchErrors Faults = new(Tool, new AnalysisErrors(Externs.Source, Tool));
    private static readonly double[] Inputs = [-0.25, double.Epsilon, double.MaxValue];

    private readonly RunFolder run = RunFolder.Temporary();

    public void Dispose() => run.Dispose();

    [Fact]
    public void Fuzzed_templates_are_filled_or_refused()
    {
        string[] seeds = ["*NODE\n{{w}}, {{ k[1, 2] :%10.4e}}\n", "R1 {{{w:%-+8.3f}}}\n{{\"{{\"}}", "{{k[1,1]:%#.9G}}{{w:%05d}}"];
        string[] words = ["{{", "}}", "{{w}}", ":", "%", "#", "0", "99", ".0", "l", "g", "k"];

        Mutations.OfText(seeds, words, 3000, text =>
        {
            var template = Parse(text);
            int lines = text.Split('\n').Length;

            Assert.Equal(lines, template.Fill(Inputs).Split('\n').Length);
            Assert.All(template.LinesWithFields, line => Assert.InRange(line, 1, lines));
            Assert.All(template.Fields.Where(field => field.Input >= 0), field =>
                Assert.False(double.IsNaN(double.Parse(field.Print(Inputs), CultureInfo.InvariantCulture))));
        });
    }

    [Fact]
    public void Fuzzed_outputs_are_read_or_refused()
    {
        // The text of 'after', a bar, and the file.
        string[] seeds =
        [
            "S11 at|S11   at\n 1 1.0D+00 2 -.25\n 3 0.1000-119 5.",
            "F (N) =|F (N) = 0\nF (N) =....0.1E+010.2E+01 123.456789.012 v2.1 7mm",
            "|NaN 1e3 -nan(ind) 1.0E+00-2.0E+00 1.#INF 4",
        ];
        string[] words = ["***", "inf", "nan(", "E", "d+", "+100", "1", ".5.5", "..", "_", "٣", "\\", "("];

        Mutations.OfText(seeds, words, 3000, text =>
        {
            string[] parts = text.Split('|', 2);
            var numbers = Read(new ReadStep("f", "out", parts.Length == 2 ? parts[0] : "") { Skip = 1, Every = 2 }, parts[^1], count: 2);

            Assert.All(numbers, number => Assert.True(double.IsFinite(number.Value)));
            Assert.All(numbers, number => Assert.Equal(number.Text, parts[^1].Substring(number.Offset, number.Text.Length)));
            Assert.All(numbers, number => Assert.Contains(number.Text, Excerpt.LineAt(parts[^1], number.Offset), StringComparison.Ordinal));
        });
    }

    [Fact]
    public void A_template_is_refused_at_its_first_field_past_the_limit()
    {
        string most = string.Concat(Enumerable.Repeat("{{w}}\n", Template.MostFields));

        Assert.Equal(Enumerable.Range(1, Template.MostFields), Parse(most).LinesWithFields);
        Assert.Contains("limit of 100,000\n  deck, line 100001", Assert.Throws<ModelException>(() => Parse(most + most)).Message);
    }

    [Fact]
    public void A_long_faulty_field_is_quoted_in_part() =>
        Assert.InRange(Assert.Throws<ModelException>(() => Parse("{{" + new string('x', 1_000_000) + "}}")).Message.Length, 0, 1000);

    // A search that tried each part of the blanks would take 10^12 steps.
    [Fact]
    public void A_padded_label_is_found_before_a_million_blanks() =>
        Assert.Equal(3, Assert.Single(Read(new ReadStep("f", "out", "F = "), "F   = 3" + new string(' ', 1_000_000), count: 1)).Value);

    [FactNeeding("truncate")]
    public void An_output_past_the_limit_is_refused_unread()
    {
        using var folder = new ScratchFolder();
        const string Model = """
            model M;
            extern tool(x) -> (f) = batch { run "truncate", "-s", "257M", "out", "{{x}}"; read f from "out"; }
            subsystem S { var x start 1; minimize tool(x); }
            """;

        Assert.Contains("out is larger than 256 MB", folder.Check(Model, "--allow-extern").Ending(1).Error);
    }

    private static Template Parse(string text)
    {
        try
        {
            return new Template(text, Tool);
        }
        catch (TemplateException fault)
        {
            throw new ModelException(Faults.BadTemplate(new WriteStep("in", "deck"), "deck", text, fault).Diagnostic);
        }
    }

    private List<ScannedNumber> Read(ReadStep step, string text, int count)
    {
        try
        {
            return new OutputReader(step, text, Inputs, Faults).Read(count, run);
        }
        catch (AnalysisException refusal)
        {
            throw new ModelException(refusal.Diagnostic);
        }
    }
}
