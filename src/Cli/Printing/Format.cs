using System.Globalization;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cli.Printing;

/// <summary>Numbers and lists as people read them.</summary>
internal static class Format
{
    public static string Number(double value, int digits = 7) => Numeral.Of(value, digits);

    public static string Whole(long count) => count.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Seconds(double seconds) => seconds.ToString(seconds < 1 ? "0.000" : "0.0", CultureInfo.InvariantCulture) + " s";

    /// <summary>The time of a call, which may be anything from microseconds to hours.</summary>
    public static string Duration(double seconds) => seconds < 1
        ? (1000 * seconds).ToString(seconds < 0.01 ? "0.##" : "0", CultureInfo.InvariantCulture) + " ms"
        : Seconds(seconds);

    /// <summary>The names of the items, or of the first few and the last if there are more than <paramref name="most"/>.</summary>
    public static string List<T>(IReadOnlyList<T> items, Func<T, string> name, int most) => items.Count <= most
        ? string.Join(", ", items.Select(name))
        : $"{string.Join(", ", items.Take(most / 2).Select(name))}, ..., {name(items[^1])} ({Whole(items.Count)} in all)";
}
