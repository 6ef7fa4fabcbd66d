using System.Globalization;

namespace AlcLang.Runtime.Diagnostics;

/// <summary>A number as people read it, and as a model may write it.</summary>
internal static class Numeral
{
    public static string Of(double value, int digits)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
        var culture = CultureInfo.InvariantCulture;
        string text = (value == 0 ? 0 : value).ToString("G" + digits.ToString(culture), culture);
        return text.Split('E') is [string mantissa, string exponent] ? string.Create(culture, $"{mantissa}e{int.Parse(exponent, culture)}") : text;
    }
}
