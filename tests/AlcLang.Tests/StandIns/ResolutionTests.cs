using System.Globalization;
using AlcLang.Runtime;
using AlcLang.Tests.Support;
using static AlcLang.Tests.StandIns.CallCostTests;

namespace AlcLang.Tests.StandIns;

/// <summary>Tools that are less precise than doubles. Near a least value, an error e in it hides a move of about sqrt(e).</summary>
public class ResolutionTests
{
    private const string Alone = "subsystem S { var a start 2; var b start 1.5; minimize tool(a, b).f; }";

    private static readonly double Least = Valley(Math.Log(2), Math.Log(2));

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(7)]
    public void Few_printed_digits_are_named_and_not_chased(int digits)
    {
        var tool = new RecordedTool((a, b) => Printed(Valley(a, b), digits));

        var result = tool.Solve(Alone).Ending(SolveStatus.Stalled);

        Assert.Contains($"printed to {digits} digits", result.Message, StringComparison.Ordinal);
        Assert.InRange(Excess(result), 0, Math.Pow(10, 1 - digits));
        Assert.InRange(tool.Calls.Count, 1, 100);
    }

    [Fact]
    public void Few_digits_still_meet_a_tolerance_that_suits_them()
    {
        var result = new RecordedTool((a, b) => Printed(Valley(a, b), 7)).Solve(Alone, new() { Tolerance = 1e-3 }).Optimal();

        Assert.InRange(Excess(result), 0, 1e-4);
    }

    [Fact]
    public void A_tool_that_rounds_its_inputs_is_not_taken_for_flat()
    {
        var result = new RecordedTool((a, b) => Valley(Math.Round(a, 3), Math.Round(b, 3))).Solve(Alone).Ending(SolveStatus.Stalled);

        Assert.Contains("has noise", result.Message, StringComparison.Ordinal);
        Assert.InRange(Excess(result), 0, 1e-4);
    }

    [Fact]
    public void Nor_is_one_that_reads_a_single_decimal()
    {
        var result = new RecordedTool((a, b) => Valley(Math.Round(a, 1), Math.Round(b, 1))).Solve(Alone);

        Assert.InRange(Excess(result), 0, 0.1);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-4)]
    public void Noise_is_measured_and_allowed_for(double width)
    {
        double Scatter(double a, double b) => new Random(unchecked((int)((BitConverter.DoubleToInt64Bits(a) * 31) + BitConverter.DoubleToInt64Bits(b)))).NextDouble();

        var result = new RecordedTool((a, b) => Valley(a, b) + (width * (Scatter(a, b) - 0.5))).Solve(Alone).Ending(SolveStatus.Stalled);

        Assert.Contains("The output 'f' of 'tool' has noise", result.Message, StringComparison.Ordinal);
        Assert.InRange(Excess(result), 0, 10 * width);
    }

    [Fact]
    public void A_large_offset_does_not_drown_the_slope() =>
        Assert.InRange(Excess(new RecordedTool((a, b) => 1e7 + Valley(a, b)).Solve(Alone)), 0, 1e-6);

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e8)]
    public void Steps_follow_the_units_of_the_inputs(double unit)
    {
        var result = new RecordedTool((a, b) => Valley(a / unit, b / unit))
            .Solve(FormattableString.Invariant($"subsystem S {{ var a start {2 * unit}; var b start {1.5 * unit}; minimize tool(a, b).f; }}")).Optimal();

        Assert.Equal(Math.Log(2), result.Variables["S.a"] / unit, 1e-4);
    }

    private static double Printed(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double Excess(SolveResult result) => Valley(result.Variables["S.a"], result.Variables["S.b"]) - Least + 1e-14;
}
