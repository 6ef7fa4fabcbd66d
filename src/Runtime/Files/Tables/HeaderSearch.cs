namespace AlcLang.Runtime.Files;

/// <summary>Finds the header among a table's first rows, below any titles and comments.</summary>
internal static class HeaderSearch
{
    /// <summary>Some programs write the header as a comment, so it is sought both with comments and without.</summary>
    public static CsvRow? Find(List<CsvRow> rows)
    {
        var header = AmongTitles(rows);
        var plain = rows.FindAll(row => !TableComments.IsPlainlyComment(row));
        if (plain.Count == rows.Count)
            return header;

        int width = UsualWidth(plain);
        if (AmongTitles(plain) is { } uncommented && uncommented.Width >= width && !IsData(uncommented, header, plain))
            return header?.Number > uncommented.Number && IsTitle(uncommented, header, plain) ? header : uncommented;

        if (header is not null && !TableComments.IsPlainlyComment(header))
            return header;
        var comments = rows.SkipWhile(row => row.Number < header?.Number).TakeWhile(TableComments.IsPlainlyComment);
        return comments.Where(row => row.Width >= width && row.Cells.Any(CellNumber.IsText)).Reverse()
            .MaxBy(row => row.Cells.Count(cell => IsName(TableComments.Unmark(cell)))) ?? header;
    }

    // A header may hold numbers, but it names some column of numbers. Under a comment as wide as itself, they must be years.
    private static bool IsData(CsvRow row, CsvRow? comment, List<CsvRow> rows)
    {
        bool namesNumbers = row.Cells.Index().Any(
            cell => CellNumber.IsText(cell.Item) && !CellNumber.IsMissing(cell.Item) && CellNumber.IsNumber(rows[^1][cell.Index]));
        bool hasRival = comment?.Number < row.Number && comment.Width >= row.Width;
        return row.HasNumber && (!namesNumbers || (hasRival && !row.Cells.Where(CellNumber.IsNumber).All(IsYear)));
    }

    private static bool IsYear(string number) => number is ['1' or '2', _, _, _] && number.All(char.IsAsciiDigit);

    // Whether a row is a title above a later header: other rows stand between them, or only that one fits the data.
    private static bool IsTitle(CsvRow row, CsvRow header, List<CsvRow> plain) =>
        plain.Exists(other => other.Number > row.Number && other.Number < header.Number)
        || (header.Width != row.Width && plain.TrueForAll(data => data.Number < header.Number || data.Width <= header.Width));

    // Titles are narrower than the data. A wrong guess here cannot go unseen: the model's columns would be missing.
    private static CsvRow? AmongTitles(List<CsvRow> rows)
    {
        if (rows.Count == 0)
            return null;

        int width = UsualWidth(rows);
        int header = rows.FindIndex(row => row.Width >= width);
        // Rows that are wider than their header are a fault of the rows.
        if (header > 0 && rows[header].HasNumber && !rows[header - 1].HasNumber && (rows[header - 1].Width > 1 || !rows[header].Cells.Any(CellNumber.IsText)))
            return rows[header - 1];

        int firstData = rows.FindIndex(header + 1, row => row.Width >= width && row.HasNumber);
        for (int next = header + 1; next < firstData; next++)
        {
            if (rows[next].Width >= width && !rows[next].Cells.All(CellNumber.IsMissing) && IsTitleAbove(rows[header], rows[next]))
                header = next;
        }

        return rows[header].Cells.Any(CellNumber.IsText) ? rows[header] : null;
    }

    private static int UsualWidth(List<CsvRow> rows)
    {
        var counts = new Dictionary<int, int>();
        int usual = 0;
        foreach (var row in rows)
        {
            counts[row.Width] = counts.GetValueOrDefault(row.Width) + (row.HasNumber ? rows.Count : 1);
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

    private static bool IsName(string cell) => CellNumber.IsText(cell) && cell.All(character => char.IsLetterOrDigit(character) || character == '_');
}
