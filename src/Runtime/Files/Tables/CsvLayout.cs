using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Files;

/// <summary>How a table's first rows are laid out.</summary>
/// <param name="Delimiter">What parts its cells.</param>
/// <param name="Header">The row that names its columns.</param>
/// <param name="Units">The row under it that holds their units, if any.</param>
/// <param name="OtherHeaders">
/// Rows that may be the header instead, with the same data under them: <c>t,h</c> may be names below a title, or units below
/// names. A name that the header lacks is sought in these.
/// </param>
internal sealed record CsvLayout(char Delimiter, CsvRow Header, CsvRow? Units, CsvRow[] OtherHeaders)
{
    private const int SampleRows = 200;
    private const int MostComments = 5000;
    private const string Delimiters = "\t;,|";

    /// <summary>The number of the last row that is not data.</summary>
    public int End => (Units ?? Header).Number;

    /// <summary>The layout under the delimiter that gives the header the most names; null if there is no header.</summary>
    public static CsvLayout? Detect(string text, UnitScope scope)
    {
        (char Delimiter, List<CsvRow> Rows, CsvRow? Header) best = (Delimiters[0], [], null);
        int most = 0;
        // A tab is always tried: where there is none, that is the reading as one column.
        foreach (char delimiter in Delimiters.Where(delimiter => delimiter == '\t' || (text.Contains(delimiter) && !SheetText.IsSheet(text))))
        {
            var rows = Sample(text, delimiter);
            var header = HeaderSearch.Find(rows);
            int names = header?.Cells.Sum(cell => !CellNumber.IsText(cell) ? 0 : cell.AsSpan().ContainsAny(Delimiters) ? 1 : 3) ?? 0;
            bool replacesComment = names == most && names > 0 && TableComments.IsMarked(best.Header!) && !TableComments.IsMarked(header!);
            if (names > most || replacesComment)
                (best, most) = ((delimiter, rows, header), names);
        }

        if (best.Header is { Width: 1 } && !SheetText.IsSheet(text) && best.Rows.Exists(IsNumbersApart))
        {
            var rows = Sample(text, CsvRow.Spaces);
            if (HeaderSearch.Find(rows) is { Width: > 1 } header)
                best = (CsvRow.Spaces, rows, header);
        }

        return best.Header is null ? null : Around(best.Header, best.Delimiter, best.Rows, scope);
    }

    private static List<CsvRow> Sample(string text, char delimiter)
    {
        int plain = 0;
        var rows = CsvRow.Split(text, delimiter).Where(row => row.Width > 0).SkipWhile(IsDelimiterLine);
        return [.. rows.Take(MostComments).TakeWhile(row => TableComments.IsPlainlyComment(row) || ++plain <= SampleRows)];
    }

    // Some programs open the file with "sep=;".
    private static bool IsDelimiterLine(CsvRow row) =>
        row.Line == 1 && row.Width == 1 && row[0].Length <= 5 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    // "1 234" is one number, so only a row that is none shows that spaces part the columns.
    private static bool IsNumbersApart(CsvRow row) =>
        !row.HasNumber && !TableComments.IsMarked(row) && row[0].Split(' ').Count(CellNumber.IsNumber) > 1;

    private static CsvLayout Around(CsvRow header, char delimiter, List<CsvRow> rows, UnitScope scope)
    {
        int place = rows.IndexOf(header);
        var comments = rows.Skip(place + 1).TakeWhile(TableComments.IsPlainlyComment).ToList();
        var next = rows.Skip(place + 1 + comments.Count).Take(1).ToList();

        // The header's rivals are the comments about it, and the row above a commented one.
        int width = Math.Min(header.Width, next.FirstOrDefault(header).Width);
        var earlier = rows.Take(TableComments.IsPlainlyComment(header) ? place : 0).Reverse().ToList();
        var above = earlier.Take(earlier.TakeWhile(TableComments.IsPlainlyComment).Count() + 1);
        CsvRow[] others = [.. comments.Concat(above).Where(row => row.Width >= width && !row.Cells.All(CellNumber.IsNumber))];

        var below = comments.Where(comment => comment.Width == header.Width).Concat(next);
        if (below.FirstOrDefault(row => UnitRows.IsUnitRow(row, rows, scope)) is { } units)
            return new(delimiter, header, units, others);

        bool liesUnderNames = place > 0 && rows[place - 1].Width >= header.Width && UnitRows.IsUnitRow(header, rows, scope);
        return liesUnderNames ? new(delimiter, rows[place - 1], header, [header, .. others]) : new(delimiter, header, null, others);
    }
}
