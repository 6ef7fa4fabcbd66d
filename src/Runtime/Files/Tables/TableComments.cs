using System.Text;

namespace AlcLang.Runtime.Files;

/// <summary>Tells comments from data that starts with <c>#</c> too: a bar of size <c>#4</c>, or a formula's <c>#N/A</c>.</summary>
internal static class TableComments
{
    /// <summary>After an empty cell, only words can be a comment.</summary>
    public static bool IsMarked(CsvRow row) => row.First.StartsWith('#') && !IsErrorValue(row.First) && (row[0].Length > 0 || !row.HasNumber);

    /// <summary>Whether it is marked, and is neither a numbered row nor a header whose first column is called <c>#</c>.</summary>
    public static bool IsPlainlyComment(CsvRow row) => IsMarked(row) && !IsNumbered(row) && !(row.First == "#" && row.Width > 1);

    public static string Unmark(string cell) => cell.TrimStart('#').TrimStart();

    /// <summary>Which of the rows below the header are comments.</summary>
    public static Predicate<CsvRow> Among(List<CsvRow> rows)
    {
        var unmarked = rows.FindAll(row => !IsMarked(row) && row.Width > 0);
        bool hasLabels = unmarked.Exists(row => !CellNumber.IsNumber(row.First));
        bool areAllNamedSo = unmarked.Count == 0 && !rows.Exists(IsNumbered);
        return row => IsMarked(row) && !(row.HasNumber && (IsNumbered(row) ? hasLabels || unmarked.Count == 0 : areAllNamedSo));
    }

    /// <summary>A comment such as <c>#South,2</c> may as well be a row with an odd name.</summary>
    public static bool MayBeData(CsvRow comment, int width) =>
        comment.First is ['#', var next, ..] && char.IsLetter(next) && comment.Width == width && comment.HasNumber;

    /// <summary>Cuts off a comment that follows the last column, with any delimiters in it.</summary>
    public static CsvRow WithoutTrailer(CsvRow row, int width)
    {
        string last = row[width - 1];
        int mark = last.IndexOf(" #", StringComparison.Ordinal);
        if (mark > 0)
            return new CsvRow(row.Number, row.Line, [.. row.Cells[..(width - 1)], last[..mark].TrimEnd()]);
        return row[width].StartsWith('#') && !IsErrorValue(row[width]) ? new CsvRow(row.Number, row.Line, row.Cells[..width]) : row;
    }

    /// <summary>Blanks the quotes of comments, where an unpaired one would swallow the rows after it.</summary>
    public static string WithoutOpenQuotes(string text)
    {
        if (!text.Contains('"') || !text.Contains('#'))
            return text;

        var safe = new StringBuilder(text.Length);
        bool isWithinCell = false;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range);
            bool isOpen = line.Count('"') % 2 == 1;
            bool isComment = !isWithinCell && line is ['#', not (>= '0' and <= '9'), ..];
            isWithinCell ^= isOpen && !isComment;
            safe.Append(isComment && (isOpen || line[1] == ' ') ? line.ToString().Replace('"', ' ') : line).Append('\n');
        }

        return safe.ToString(0, text.Length);
    }

    private static bool IsNumbered(CsvRow row) => row.First is ['#', >= '0' and <= '9', ..];

    // Spreadsheets translate these, but keep their capitals: #N/A, #NV, #DIV/0!, #WERT!, #NAME?, #¡REF!
    private static bool IsErrorValue(string cell) =>
        cell is "#N/A" or "#NV" or "#N/D" or "#N/B" or "#Н/Д" || (cell is ['#', not ' ', .., '!' or '?'] && !cell.Any(char.IsLower));
}
