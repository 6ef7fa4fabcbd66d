using System.Globalization;

namespace AlcLang.Runtime.Files;

/// <summary>What a cell holds. In a text file it is always text.</summary>
internal enum CellKind : byte
{
    Text,
    Number,

    /// <summary>A number that the sheet shows as a percentage, and stores as a fraction.</summary>
    Percentage,
}

/// <summary>
/// A sheet as text: a line for each row, with tabs between cells. A control character after a cell tells a stored number from
/// text that looks like one, and a NUL at the end, which no text file may hold, tells the whole from a CSV file.
/// </summary>
internal static class SheetText
{
    public const char End = '\0';

    private const char NumberTag = '\u0001';
    private const char PercentageTag = '\u0002';

    public static bool IsSheet(string text) => text.EndsWith(End);

    public static string Number(double value, bool isPercentage) =>
        value.ToString("R", CultureInfo.InvariantCulture) + (isPercentage ? PercentageTag : NumberTag);

    public static string Text(string text) =>
        Accents.Compose(string.Concat(text.Select(character => char.IsControl(character) || char.IsWhiteSpace(character) ? ' ' : character)).Trim());

    public static IEnumerable<CsvRow> Split(string text)
    {
        using var lines = new StringReader(text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            string[] cells = line.TrimEnd(End).Split('\t');
            yield return new CsvRow(number, number, Array.ConvertAll(cells, cell => cell.TrimEnd(NumberTag, PercentageTag)))
            {
                Kinds = Array.ConvertAll(cells, KindOf),
            };
        }
    }

    private static CellKind KindOf(string cell) => cell switch
    {
        [.., NumberTag] => CellKind.Number,
        [.., PercentageTag] => CellKind.Percentage,
        _ => CellKind.Text,
    };
}
