namespace AlcLang.Runtime.Files;

/// <summary>Finds a table's delimiter and header from its first rows.</summary>
internal static class CsvLayout
{
    private const int SampleRows = 200;
    private const string Delimiters = "\t;,|";

    /// <summary>The delimiter under which the header has the most names; and that header, if there is one.</summary>
    public static (char Delimiter, CsvRow? Header) Detect(string text)
    {
        (char Delimiter, CsvRow? Header) best = (Delimiters[0], null);
        int most = 0;
        foreach (char delimiter in Delimiters)
        {
            // A tab is always tried: where there is none, that is the reading as one column.
            if (delimiter != '\t' && !text.Contains(delimiter))
                continue;
            var header = FindHeader([.. CsvRow.Split(text, delimiter).Take(SampleRows).SkipWhile(IsDelimiterLine)]);
            int names = header is null ? 0 : header.Cells.Sum(cell => !IsText(cell) ? 0 : cell.AsSpan().ContainsAny(Delimiters) ? 1 : 3);
            if (names > most)
                (best, most) = ((delimiter, header), names);
        }

        return best;
    }

    // Some programs open the file with "sep=;".
    private static bool IsDelimiterLine(CsvRow row) => row.Line == 1 && row.Width == 1 && row[0].Length <= 5 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    // Titles are narrower than the data. A wrong guess here cannot go unseen: the model's columns would be missing.
    private static CsvRow? FindHeader(List<CsvRow> rows)
    {
        if (rows.Count == 0)
            return null;

        int width = UsualWidth(rows);
        int header = rows.FindIndex(row => row.Width >= width);
        // Rows that are wider than their header are a fault of the rows.
        if (header > 0 && HasNumber(rows[header]) && !HasNumber(rows[header - 1]) && (rows[header - 1].Width > 1 || !rows[header].Cells.Any(IsText)))
            return rows[header - 1];

        int firstData = rows.FindIndex(header + 1, row => row.Width >= width && HasNumber(row));
        for (int next = header + 1; next < firstData; next++)
        {
            if (rows[next].Width >= width && IsTitleAbove(rows[header], rows[next]))
                header = next;
        }

        return rows[header].Cells.Any(IsText) ? rows[header] : null;
    }

    private static int UsualWidth(List<CsvRow> rows)
    {
        var counts = new Dictionary<int, int>();
        int usual = 0;
        foreach (var row in rows)
        {
            counts[row.Width] = counts.GetValueOrDefault(row.Width) + (HasNumber(row) ? SampleRows : 1);
            if (counts[row.Width] >= counts.GetValueOrDefault(usual))
                usual = row.Width;
        }

        return usual;
    }

    // Of two wide rows of text, the first is a title if the second reads more like names, or stands apart from it.
    private static bool IsTitleAbove(CsvRow first, CsvRow second)
    {
        int gain = second.Cells.Count(IsName) - first.Cells.Count(IsName);
        return gain > 0 || (gain == 0 && (second.Number > first.Number + 1 || second.Width == 1));
    }

    private static bool HasNumber(CsvRow row) => row.Cells.Any(CellNumber.IsNumber);

    private static bool IsText(string cell) => cell.Any(char.IsLetter) && !CellNumber.IsNumber(cell);

    private static bool IsName(string cell) => IsText(cell) && cell.All(character => char.IsLetterOrDigit(character) || character == '_');
}
