namespace AlcLang.Report.Charts;

/// <summary>The room that numbers take in a chart, in the widest font that a browser is likely to choose.</summary>
internal static class Lettering
{
    public const double Size = 12;
    public const double LineHeight = 16;

    private const double DigitWidth = 7.7;

    /// <summary>With the gap to its neighbour.</summary>
    public static double WidthOf(string number) => DigitWidth * (number.Length + (number.Contains('.') ? 0 : 0.5));
}
