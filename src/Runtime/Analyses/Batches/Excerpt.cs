using System.Globalization;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Points at a place in a template or in a tool's output.</summary>
internal static class Excerpt
{
    // A table's numbers often begin a few lines below the text that heads it.
    private const int LinesAfter = 4;

    // More than a message quotes of a line, however deeply it is indented.
    private const int LongestLine = 1000;

    public static string Place(string file, int line) => string.Create(CultureInfo.InvariantCulture, $"{file}, line {line}");

    /// <summary>Of a very long line, only a part, since every number of an output may stand on it.</summary>
    public static string LineAt(string text, int offset)
    {
        int earliest = Math.Max(0, offset - LongestLine);
        int start = earliest + text.AsSpan(earliest..offset).LastIndexOf('\n') + 1;
        var rest = text.AsSpan(start, Math.Min(LongestLine, text.Length - start));
        return (rest.IndexOf('\n') is >= 0 and var end ? rest[..end] : rest).ToString();
    }

    public static string Of(string file, string text, int offset, int linesAfter = LinesAfter) =>
        AnalysisErrors.Quote(Place(file, new LineCounter(text).LineOf(offset)), LinesFrom(text, offset, 1 + linesAfter));

    private static string[] LinesFrom(string text, int offset, int count)
    {
        int start = text.AsSpan(0, offset).LastIndexOf('\n') + 1;
        return [.. text[start..].TrimEnd().Split('\n', count + 1).Take(count)];
    }
}
