namespace AlcLang.Runtime.Files;

/// <summary>
/// Says what <c>1.234</c> or <c>1,234</c> means, from the other cells of a table. A lone mark is never taken for thousands:
/// a wrong guess would be off a thousandfold.
/// </summary>
/// <param name="rows">The table's data.</param>
/// <param name="width">Its number of columns.</param>
/// <param name="presumesPoint">Whether nothing else about the file hints at a decimal comma.</param>
internal sealed class DecimalEvidence(List<CsvRow> rows, int width, bool presumesPoint)
{
    private readonly Dictionary<int, DecimalMarks> marks = [];
    private DecimalMarks? tableMarks;

    /// <summary>The decimal mark that the column proves, else the one that the table proves, else a presumed point.</summary>
    public DecimalMarks MarkFor(int column)
    {
        if (!marks.TryGetValue(column, out var mark))
            marks.Add(column, mark = Judge(column));
        return mark;
    }

    private DecimalMarks Judge(int column)
    {
        if (ProvenMarks(column) is not DecimalMarks.None and var proven)
            return proven;
        tableMarks ??= Enumerable.Range(0, width).Aggregate(DecimalMarks.None, (all, other) => all | ProvenMarks(other));
        return tableMarks == DecimalMarks.None && presumesPoint && !ContradictsFractions(column) ? DecimalMarks.Point : tableMarks.Value;
    }

    // A column of remarks proves nothing, even if one of them looks like a number.
    private DecimalMarks ProvenMarks(int column) => Texts(column).All(CellNumber.IsNumber)
        ? Texts(column).Aggregate(DecimalMarks.None, (all, cell) => all | CellNumber.MarkOf(cell))
        : DecimalMarks.None;

    // Whatever writes 1.250 for a fraction writes 980.000, not 980. But whatever groups thousands would not write 1250.
    private bool ContradictsFractions(int column)
    {
        const int GroupDigits = 3;
        var digits = Texts(column).Select(cell => cell.TrimStart('+', '-', '\u2212')).ToList();
        var wholes = digits.FindAll(cell => cell.All(char.IsAsciiDigit));
        return wholes.Count > 0
            && wholes.TrueForAll(cell => cell.Length <= GroupDigits)
            && digits.Exists(cell => cell.Contains('.') && cell.EndsWith('0'));
    }

    private IEnumerable<string> Texts(int column) =>
        rows.Where(row => row[column].Length > 0 && row.KindOf(column) == CellKind.Text).Select(row => row[column]);
}
