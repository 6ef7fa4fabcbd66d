using System.Text.RegularExpressions;
using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>One field of a tool's output. Its value is NaN if it is stars, or is not finite.</summary>
internal readonly record struct ScannedNumber(int Offset, string Text, double Value)
{
    public bool IsStars => Text[0] == '*';
}

/// <summary>Finds the numbers in text that was printed for people.</summary>
internal static partial class NumberScanner
{
    // S11, or v2.1.
    private const string Word = @"[\p{L}_][\p{L}0-9_]*(?:(?<=[0-9])\.[0-9]+)*";

    // The dots that lead from a label to its value, the last of which is no decimal point.
    private const string Leader = @"\.{2,}";

    // Fields of fixed decimals that have run together: 123.456789.012.
    private const string Joined = @"[-+]?[0-9]*(?:\.[0-9]+){2,}(?![0-9]|[edq][-+0-9])";

    public static IEnumerable<ScannedNumber> From(string text, int start)
    {
        for (var match = Token().Match(text, start); match.Success; match = match.NextMatch())
        {
            if (match.Groups["joined"].Success)
            {
                foreach (var part in Split(match))
                    yield return part;
            }
            else if (!match.Groups["word"].Success)
            {
                yield return new(match.Index, match.Value, match.Groups["finite"].Success ? PrintedNumber.Parse(match.Value) : double.NaN);
            }
        }
    }

    /// <summary>The last field shows how many decimals each has.</summary>
    private static IEnumerable<ScannedNumber> Split(Match joined)
    {
        string text = joined.Value;
        int decimals = text.Length - 1 - text.LastIndexOf('.');
        for (int start = 0, end; start < text.Length; start = end)
        {
            int point = text.IndexOf('.', start), next = text.IndexOf('.', point + 1);
            end = next < 0 ? text.Length : Math.Min(next, point + 1 + decimals);
            yield return new(joined.Index + start, text[start..end], PrintedNumber.Parse(text[start..end]));
        }
    }

    [GeneratedRegex(
        $"{PrintedNumber.NotFinite}|{PrintedNumber.Stars}|(?<word>{Word}|{Leader})|(?<joined>{Joined})|(?<finite>{PrintedNumber.Finite})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Token();
}
