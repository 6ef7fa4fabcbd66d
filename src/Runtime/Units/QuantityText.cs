using System.Globalization;

namespace AlcLang.Runtime.Units;

/// <summary>Reads a value as a command line gives it: <c>12</c>, <c>2700 lbf</c>, <c>2700lbf</c> or <c>2700 [lbf]</c>.</summary>
internal static class QuantityText
{
    // More than the digits of a double, its sign, point and exponent.
    private const int LongestNumber = 400;

    /// <summary>Null unless the text is one number, and then at most what may be a unit.</summary>
    public static (double Value, string? Unit)? Parse(string text)
    {
        text = text.Trim().Replace('\u2212', '-');
        for (int end = Math.Min(text.Length, LongestNumber); end > 0; end--)
        {
            if (Number(text[..end]) is not { } value)
                continue;
            return text[end..].Trim() switch
            {
                _ when double.IsNaN(value) => null,
                "" => (value, null),
                ['[', .. var unit, ']'] => (value, unit),
                var unit => StartsUnit(unit) ? (value, unit) : null,
            };
        }

        return null;
    }

    // NaN for a number that no double holds, so that no shorter one is tried.
    private static double? Number(string text) => text switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => double.IsFinite(value) ? value : double.NaN,
        _ => null,
    };

    // Not "1 200" or "1,5", which are numbers badly written.
    private static bool StartsUnit(string text) =>
        (text is ['1', '/', .. var below] ? below : text.TrimStart('/')) is [var first, ..] && (first == '(' || UnitParser.StartsName(first));
}
