using System.Globalization;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using CsvHelper;
using CsvHelper.Configuration;

namespace AlcLang.Runtime.Files;

/// <summary>One row of a table that is not empty.</summary>
/// <param name="Number">The row's number in a spreadsheet.</param>
/// <param name="Line">The line on which it starts; a quoted cell may hold line ends.</param>
/// <param name="Cells">Its cells, unquoted and trimmed.</param>
/// <param name="HasOpenQuote">Whether a stray quote made it swallow the lines after it.</param>
internal sealed record CsvRow(int Number, int Line, string[] Cells, bool HasOpenQuote)
{
    /// <summary>The number of cells up to the last that is filled.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public SourceLocation Start => new(Line, 1, 1);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static IEnumerable<CsvRow> Split(string text, char delimiter)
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
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var cells = new string[parser.Count];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = parser[i].Trim();
            var row = new CsvRow(parser.Row, line, cells, openQuote);
            if (row.Width > 0)
                yield return row;
        }
    }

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
}
