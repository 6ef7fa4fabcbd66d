using AlcLang.Runtime.Analyses.Batches;

namespace AlcLang.Tests.Analyses;

public class DeckNumberTests
{
    [Theory]
    [InlineData("1.0D+00 .25 -5. +3 1e3", new double[] { 1, 0.25, -5, 3, 1000 })]
    [InlineData("0.1000-119 0.5+100", new double[] { 1e-120, 0.5e100 })]
    [InlineData("1.0E+00-2.0E+00-3.5-100.25", new double[] { 1, -2, -3.5, -100.25 })]
    [InlineData("0.1E+010.2E+01", new double[] { 1, 2 })]
    [InlineData("-123.456789.012 7", new double[] { -123.456, 789.012, 7 })]
    [InlineData("S11 x_2 v2.1 info=4, 12mm", new double[] { 4, 12 })]
    [InlineData("mass.....25.3 kg", new double[] { 25.3 })]
    [InlineData("NaN -nan(ind) 1.#INF00 ***** 2", new double[] { double.NaN, double.NaN, double.NaN, double.NaN, 2 })]
    public void Numbers_are_found_in_print(string text, double[] numbers) =>
        Assert.Equal(numbers, NumberScanner.From(text, 0).Select(number => number.Value));

    // Each text is what C's printf gives.
    [Theory]
    [InlineData("%12.4e", -1234.567, " -1.2346e+03", 0.1)]
    [InlineData("%.2E", 9.999e-100, "1.00E-99", 1e-102)]
    [InlineData("%-8.3f", 2.5, "2.500   ", 0.001)]
    [InlineData("%+08.2f", 3.14159, "+0003.14", 0.01)]
    [InlineData("%#.0f", 12, "12.", 1)]
    [InlineData("%g", 0.00012345678, "0.000123457", 1e-9)]
    [InlineData("%.3g", 1500, "1.5e+03", 10)]
    [InlineData("%g", 100, "100", 0.001)]
    [InlineData("%5d", 42, "   42", 1)]
    public void Formats_are_those_of_printf(string text, double value, string printed, double quantum)
    {
        var format = NumberFormat.Parse(text);

        Assert.Equal(printed, format.Print(value));
        Assert.Equal(1, format.QuantumAt(value) / quantum, 1e-12);
    }

    [Fact]
    public void A_decks_own_braces_stay()
    {
        var template = new Template("""R1 {{{a}}} {{ b : %.1f }} {{"{{"}} }}""", Externs.Declaration());

        Assert.Equal("R1 {0.5} 2.0 {{ }}", template.Fill([0.5, 2]));
    }
}
