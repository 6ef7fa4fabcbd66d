using AlcLang.Runtime.Export;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

/// <summary>Exports of lets that have a value only where a condition leads to them.</summary>
public sealed class GuardedExportTests
{
    [Theory]
    [InlineData("let r = sqrt(x); minimize (x + 2)^2 + (if x > 0 then r + r^3 else 0);", -1, 1, 36 + 2 + 8)]
    [InlineData("let r = 1 / x; let s = 4 * r + 1; minimize if x < 1 then 7 else s * s^2;", 0, 7, 8)]
    [InlineData("let r = sqrt(x); let s = r * r; minimize (if x > 0 then s else 1) + (if x > 1 then s * r else 2);", -1, 3, 4 + 8)]
    [InlineData("let r = sqrt(x); minimize if x > 0 and r * r > 3 then x^2 else 5;", -1, 5, 16)]
    [InlineData("let r = sqrt(x); minimize if x < 0 or r * r < 3 then 5 else x^2;", -1, 5, 16)]
    [InlineData("minimize if x > 0 then cube(sqrt(x)) else 0;", -1, 0, 8)]
    [InlineData("let t[i in 0..50] = if i == 0 then sqrt(x) else t[i - 1] * x / 4; minimize if x > 0 then t[50] else 0;", -1, 0, 2)]
    public void A_reader_evaluates_nothing_in_an_untaken_branch(string statements, double outside, double there, double atFour)
    {
        var (file, warnings) = Export(statements);

        Assert.Equal(there, new NlReader(file, [outside]).Objective(), 1e-12);
        Assert.Equal(atFour, new NlReader(file, [4]).Objective(), 1e-12);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("let r = sin(x); minimize if x > 0 then r + r^3 else 0;")]
    [InlineData("let r = log(x); minimize r^2 + (if x > 1 then r + r^3 else 0);")]
    [InlineData("let r = log(x); minimize if r > 1 then r^3 else 0;")]
    public void What_cannot_fail_or_is_read_anyway_is_still_written_once(string statements) =>
        Assert.Single(Export(statements).File.Split('\n'), line => line is "o41" or "o43");

    // Heron's iteration for the root of x, which written out would have 2^60 terms; and a chain too deep for a stack.
    [Theory]
    [InlineData(60, "(t[i - 1] + x / t[i - 1]) / 2")]
    [InlineData(5000, "sqrt(2 * t[i - 1])")]
    public void What_is_too_long_to_write_out_is_defined_with_a_warning(int steps, string step)
    {
        var (file, warnings) = Export($"let t[i in 0..{steps}] = if i == 0 then x else {step}; minimize if x > 0 then t[{steps}] else 0;");

        Assert.Equal(2, new NlReader(file, [4]).Objective(), 1e-12);
        Assert.Equal(("ALC0333", false, 2), (Assert.Single(warnings).Code, warnings[0].IsError, warnings[0].Location.Line));
    }

    private static (string File, Diagnostic[] Warnings) Export(string statements)
    {
        using var file = new StringWriter();
        var model = Models.Bind($"model M; function cube(a) = a * a * a;\nsubsystem S {{ var x start 4; {statements} }}");
        var warnings = NlWriter.Write(model, file, TextWriter.Null, TextWriter.Null);
        return (file.ToString(), warnings);
    }
}
