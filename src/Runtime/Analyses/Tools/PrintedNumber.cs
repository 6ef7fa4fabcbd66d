using System.Globalization;
using System.Text.RegularExpressions;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Numbers as C, Fortran and Microsoft's libraries print them.</summary>
internal static partial class PrintedNumber
{
    /// <summary>What is printed in place of a number that is not finite: <c>NaN</c>, <c>-nan(ind)</c>, <c>1.#INF</c>.</summary>
    public const string NotFinite = @"[-+]?(?:1\.\#(?:INF|IND|QNAN|SNAN|IO|QO|J|R)[0-9]*(?:e[-+][0-9]+)?|(?:nan[qs]?(?:\([a-z0-9]*\))?|inf(?:inity)?)(?![\p{L}0-9_]))";

    /// <summary>What Fortran prints for a number that does not fit its field.</summary>
    public const string Stars = @"\*{3,}";

    // Where fields run together, as in 0.1E+010.2E+01, the exponent stops short of the next one's leading digit.
    private const string Exponent = @"[edq][-+]?(?:[0-9]{2,3}(?=[0-9]\.[0-9])|[0-9]+)";

    // Fortran drops the letter from an exponent of three digits: 0.1000-119.
    private const string BareExponent = @"(?<=\.[0-9]+)[-+][0-9]{3}(?![0-9.])";

    public const string Finite = $@"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:{Exponent}|{BareExponent})?";

    /// <summary>The value of a text that matches <see cref="Finite"/>; NaN if it is too large.</summary>
    public static double Parse(string text) =>
        AnalysisReply.FiniteOrNaN(double.Parse(ExponentMark().Replace(text, "e"), NumberStyles.Float, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"[dqDQ]|(?<=[0-9])(?=[-+])")]
    private static partial Regex ExponentMark();
}
