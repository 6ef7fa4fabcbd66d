using System.Globalization;
using System.Text.RegularExpressions;

namespace AlcLang.Report.Markup;

/// <summary>Numbers and names as the page shows them.</summary>
internal static partial class Print
{
    // Ten times the default tolerance of a solve.
    private const double Negligible = 1e-5;

    // What arithmetic leaves of a zero, as a share of the numbers beside it.
    private const double Rounding = 1e-14;

    public static string Number(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "no value" : value > 0 ? "∞" : "−∞";
        string format = value == 0 || Math.Abs(value) is >= 1e-4 and < 1e7 ? "0.##################" : $"0.{new string('#', digits - 1)}e0";
        double rounded = double.Parse(value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return (rounded + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>A residual or a tolerance, whose order of magnitude is what matters.</summary>
    public static string Small(double value) =>
        value != 0 && Math.Abs(value) < 0.01 ? value.ToString("0.#e0", CultureInfo.InvariantCulture).Replace('-', '−') : Number(value, 3);

    /// <summary>The least and greatest of a family's values, or the one that they all show.</summary>
    public static string Range(IEnumerable<double> values, int digits = 4)
    {
        var known = values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NaN).ToList();
        string least = End(known.Min(), known.Max()), greatest = End(known.Max(), known.Min());
        return least == greatest ? least : $"{least} to {greatest}";

        string End(double end, double other) =>
            double.IsFinite(other) && Math.Abs(end) < Rounding * Math.Abs(other) ? "0" : Number(end, digits);
    }

    /// <summary>A short label among values of this size, beside which the solver's remainder of a zero is 0.</summary>
    public static string Beside(double value, double size) => IsNegligible(value, size) ? "0" : Number(value, 4);

    public static bool IsNegligible(double value, double size) => Math.Abs(value) < Negligible * Math.Abs(size);

    /// <summary>A name, and its unit in brackets if it has one.</summary>
    public static string Titled(string name, string? unit) => unit is null ? name : $"{name} ({unit})";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Seconds(double seconds) => seconds switch
    {
        < 1 => Number(seconds * 1000, 3) + " ms",
        < 120 => Number(seconds, 3) + " s",
        < 7200 => Number(seconds / 60, 3) + " min",
        _ => Number(seconds / 3600, 3) + " h",
    };

    /// <summary>The first few names, and how many are left.</summary>
    public static string Some(IReadOnlyCollection<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {Count(names.Count - most)} more" : "");

    /// <summary>What the members of a family have in common: <c>Beam[*].d</c>.</summary>
    public static string Family(string name) => Indices().Replace(name, "[*]");

    [GeneratedRegex(@"\[[^\]]*\]")]
    private static partial Regex Indices();
}
