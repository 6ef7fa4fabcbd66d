using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Files;

/// <summary>Picks the rows of data from those below a header, and refuses rows that would be misread.</summary>
internal static class TableBody
{
    public static List<CsvRow> Read(SourceText source, CsvLayout layout, List<Diagnostic> warnings)
    {
        var header = layout.Header;
        bool isOneColumn = header.Cells.Count(name => name.Length > 0) == 1;
        var rows = RowsBelow(source, layout, keepsEmpty: isOneColumn);
        var isComment = TableComments.Among(rows);
        if (rows.Find(row => isComment(row) && TableComments.MayBeData(row, header.Width)) is { } doubtful)
            warnings.Add(TableErrors.CommentedRow(source, doubtful));
        if (isOneColumn && FirstGap(rows, isComment) is { } gap)
            warnings.Add(TableErrors.BlankLine(source, gap));

        rows.RemoveAll(row => row.Cells.Length == 0 || isComment(row));
        if (SheetText.IsSheet(source.Text))
        {
            // In a sheet no cell can slip, so notes beside the table do no harm.
            rows = rows.ConvertAll(row => row.Width <= header.Width ? row : new(row.Number, row.Line, row.Cells[..header.Width]) { Kinds = row.Kinds });
            rows.RemoveAll(row => row.Width == 0 && !isOneColumn);
        }
        else
        {
            rows = rows.ConvertAll(row => TableComments.WithoutTrailer(row, header.Width));
            CheckWidths(source, layout, rows);
        }

        int end = rows.FindLastIndex(row => row.Width > 0) + 1;
        rows.RemoveRange(end, rows.Count - end);
        return SummaryRows.Find(rows) is var (summary, label) ? throw new ModelException(TableErrors.TotalRow(source, summary, label)) : rows;
    }

    // In a table of one column, an empty row is an empty cell. Of a run of them, the first is enough to report.
    private static List<CsvRow> RowsBelow(SourceText source, CsvLayout layout, bool keepsEmpty)
    {
        List<CsvRow> rows = [];
        foreach (var row in CsvRow.Split(source.Text, layout.Delimiter))
        {
            if (row.HasOpenQuote)
                throw new ModelException(TableErrors.OpenQuote(source, row));
            bool repeatsEmpty = rows is [.., { Width: 0 } last] && last.Cells.Length == row.Cells.Length;
            if (row.Number > layout.End && (row.Width > 0 || (keepsEmpty && !repeatsEmpty)))
                rows.Add(row);
        }

        return rows;
    }

    // A spreadsheet saves an empty cell as a blank line, and people leave one to part their rows: the file cannot say which.
    // Beside a comment, or between all the rows, it is plainly spacing.
    private static CsvRow? FirstGap(List<CsvRow> rows, Predicate<CsvRow> isComment)
    {
        var gaps = Enumerable.Range(0, Math.Max(0, rows.FindLastIndex(row => row.Width > 0)))
            .Where(place => rows[place].Cells.Length == 0 && !isComment(rows[place + 1]) && !(place > 0 && isComment(rows[place - 1])))
            .ToList();
        bool isDoubleSpaced = gaps.Count > 1 && gaps.Count == rows.Count(row => row.Width > 0);
        return gaps.Count == 0 || isDoubleSpaced ? null : rows[gaps[0]];
    }

    private static void CheckWidths(SourceText source, CsvLayout layout, List<CsvRow> rows)
    {
        // A row may stop short of columns of remarks. If it lacks a number, any of its cells may have slipped.
        int width = layout.Header.Width;
        int least = layout.Delimiter == CsvRow.Spaces || !rows.Exists(row => row.Cells.Length < width)
            ? width
            : Math.Min(width, rows.Max(row => Array.FindLastIndex(row.Cells, CellNumber.IsNumber) + 1));
        foreach (var row in rows)
        {
            if (row.Width > width)
                throw new ModelException(TableErrors.WrongWidth(source, row, row.Width, width, layout.Delimiter));
            if (row.Cells.Length < least && row.Width > 0)
                throw new ModelException(TableErrors.WrongWidth(source, row, row.Cells.Length, width, layout.Delimiter));
        }
    }
}
