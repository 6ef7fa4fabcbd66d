using System.Globalization;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using CsvHelper;
using CsvHelper.Configuration;

namespace AlcLang.Runtime.Files;

/// <summary>One row of a table.</summary>
/// <param name="Number">The row's number in a spreadsheet.</param>
/// <param name="Line">The line on which it starts; a quoted cell may hold line ends.</param>
/// <param name="Cells">Its cells, unquoted and trimmed. A blank line has none.</param>
internal sealed record CsvRow(int Number, int Line, string[] Cells)
{
    /// <summary>As a delimiter: any run of spaces.</summary>
    public const char Spaces = ' ';

    /// <summary>The number of cells up to the last that is filled.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>Whether a stray quote made it swallow the lines after it.</summary>
    public bool HasOpenQuote { get; init; }

    /// <summary>For the row of a sheet, what each cell holds.</summary>
    public CellKind[] Kinds { get; init; } = [];

    /// <summary>The first cell that is filled.</summary>
    public string First => Array.Find(Cells, cell => cell.Length > 0) ?? "";

    public bool HasNumber => Array.Exists(Cells, CellNumber.IsNumber);

    public SourceLocation Start => new(Line, 1, 1);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static IEnumerable<CsvRow> Split(string text, char delimiter) =>
        SheetText.IsSheet(text) ? SheetText.Split(text)
        : delimiter == Spaces ? SplitAtSpaces(text)
        : !text.Contains('"') ? SplitWithoutQuotes(text, delimiter)
        : SplitAt(TableComments.WithoutOpenQuotes(text), delimiter);

    public CellKind KindOf(int column) => column < Kinds.Length ? Kinds[column] : CellKind.Text;

    /// <summary>Where a cell stands in the row's first line, or the row's start if it is not there as such.</summary>
    public SourceLocation Locate(SourceText source, int column)
    {
        int number = 0;
        foreach (var line in source.Text.AsSpan().EnumerateLines())
        {
            if (++number < Line)
                continue;
            for (int i = 0, from = 0; from <= line.Length; i++)
            {
                int offset = line[from..].IndexOf(this[i]);
                if (offset < 0)
                    break;
                if (i == column)
                    return new SourceLocation(Line, from + offset + 1, this[i].Length);
                from += offset + this[i].Length + 1;
            }

            break;
        }

        return Start;
    }

    private static IEnumerable<CsvRow> SplitAt(string text, char delimiter)
    {
        bool openQuote = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            // A quote within a line, as in 5" pipe, loses nothing.
            BadDataFound = bad => openQuote |= bad.Field.AsSpan().TrimEnd('\n').Contains('\n'),
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        bool isBlank = false;
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            // One row stands for a run of blank lines, of which a file may hold millions.
            bool followsBlank = isBlank;
            isBlank = parser.Count == 1 && string.IsNullOrWhiteSpace(parser[0]) && !parser.RawRecord.Contains('"');
            if (isBlank && followsBlank)
                continue;

            var cells = new string[isBlank ? 0 : parser.Count];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = parser[i].Trim();
            yield return new CsvRow(parser.Row, line, cells) { HasOpenQuote = openQuote };
        }
    }

    /// <summary>As <see cref="SplitAt"/>, whose parser takes longer to load than most tables take to read.</summary>
    private static IEnumerable<CsvRow> SplitWithoutQuotes(string text, char delimiter)
    {
        using var lines = new StringReader(text);
        bool followsBlank = false;
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            string[] cells = line.Split(delimiter, StringSplitOptions.TrimEntries);
            bool isBlank = cells is [""];
            if (!isBlank || !followsBlank)
                yield return new CsvRow(number, number, isBlank ? [] : cells);
            followsBlank = isBlank;
        }
    }

    private static IEnumerable<CsvRow> SplitAtSpaces(string text)
    {
        using var lines = new StringReader(text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            List<string> cells = [];
            foreach (string word in line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                // A unit in brackets belongs to the name before it, and a comment's mark to the word after it.
                if (cells is [.., var last] && (last == "#" || (word[0] is '(' or '[' && char.IsLetterOrDigit(last[^1]))))
                    cells[^1] = $"{last} {word}";
                else
                    cells.Add(word);
            }

            yield return new CsvRow(number, number, [.. cells]);
        }
    }
}
