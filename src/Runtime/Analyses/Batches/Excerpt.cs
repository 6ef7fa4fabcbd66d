using System.Globalization;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Points at a place in a template or in a tool's output.</summary>
internal static class Excerpt
{
    // A table's numbers often begin a few lines below the text that heads it.
    private const int LinesAfter = 4;

    public static int LineOf(string text, int offset) => text.AsSpan(0, offset).Count('\n') + 1;

    public static string Place(string file, string text, int offset) => string.Create(CultureInfo.InvariantCulture, $"{file}, line {LineOf(text, offset)}");

    public static string LineAt(string text, int offset) => LinesFrom(text, offset, 1)[0];

    public static string Of(string file, string text, int offset, int linesAfter = LinesAfter) =>
        AnalysisErrors.Quote(Place(file, text, offset), LinesFrom(text, offset, 1 + linesAfter));

    private static string[] LinesFrom(string text, int offset, int count)
    {
        int start = text.AsSpan(0, offset).LastIndexOf('\n') + 1;
        return [.. text[start..].TrimEnd().Split('\n', count + 1).Take(count)];
    }
}
