using System.Diagnostics.CodeAnalysis;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Files;

/// <summary>A table of numbers as people save it. A column is judged only when the model reads it.</summary>
internal sealed class CsvTable
{
    private const int MostErrors = 10;

    private static readonly string[] SummaryLabels = ["total", "totals", "grandtotal", "subtotal", "sum", "average"];

    private readonly SourceText source;
    private readonly char delimiter;
    private readonly CsvRow header;
    private readonly List<CsvRow> rows = [];
    private readonly Dictionary<int, double[]> columns = [];
    private readonly Dictionary<int, DecimalMarks> marks = [];
    private DecimalMarks? tableMarks;

    private CsvTable(SourceText source, char delimiter, CsvRow header)
    {
        (this.source, this.delimiter, this.header) = (source, delimiter, header);
        foreach (var row in CsvRow.Split(source.Text, delimiter))
        {
            if (row.HasOpenQuote)
                throw new ModelException(TableErrors.OpenQuote(source, row));
            if (row.Number > header.Number)
                rows.Add(row);
        }

        ColumnNames = [.. header.Cells.Where(name => name.Length > 0)];
    }

    /// <summary>The number of rows of data. Titles, the header and empty rows do not count.</summary>
    public int Rows => rows.Count;

    public IReadOnlyList<string> ColumnNames { get; }

    public static CsvTable Parse(SourceText source)
    {
        var (delimiter, header) = CsvLayout.Detect(source.Text);
        var table = new CsvTable(source, delimiter, header ?? throw new ModelException(TableErrors.NoHeader(source)));
        table.CheckRows();
        return table;
    }

    /// <summary>False if there is no such column. Throws if a cell of it is not plainly one number.</summary>
    public bool TryGetColumn(string name, [NotNullWhen(true)] out double[]? values)
    {
        int column = Find(name, cell => cell == name);
        if (column < 0)
            column = Find(name, cell => Simplify(cell) == Simplify(name));

        values = null;
        if (column >= 0 && !columns.TryGetValue(column, out values))
            columns.Add(column, values = ReadColumn(column));
        return values is not null;
    }

    // "Max Load", "max_load" and "maxLoad" are one name. Some programs write '#' before the header.
    private static string Simplify(string name) =>
        string.Concat(name.TrimStart('#').Where(character => !char.IsWhiteSpace(character) && character != '_')).ToLowerInvariant();

    private int Find(string name, Predicate<string> matches)
    {
        int column = Array.FindIndex(header.Cells, cell => cell.Length > 0 && matches(cell));
        if (column >= 0 && Array.FindLastIndex(header.Cells, matches) != column)
            throw new ModelException(TableErrors.RepeatedColumn(source, header, name));
        return column;
    }

    private void CheckRows()
    {
        // A row may stop short of columns of remarks. If it lacks a number, any of its cells may have slipped.
        int least = rows.Exists(row => row.Cells.Length < header.Width)
            ? rows.Max(row => Array.FindLastIndex(row.Cells, CellNumber.IsNumber) + 1)
            : 0;
        foreach (var row in rows)
        {
            if (row.Width > header.Width)
                throw new ModelException(TableErrors.WrongWidth(source, row, row.Width, header.Width, delimiter));
            if (row.Cells.Length < Math.Min(least, header.Width))
                throw new ModelException(TableErrors.WrongWidth(source, row, row.Cells.Length, header.Width, delimiter));
        }

        if (rows is [_, .., var last] && Array.Find(last.Cells, cell => cell.Length > 0) is { } label && SummaryLabels.Contains(Simplify(label).TrimEnd(':')))
            throw new ModelException(TableErrors.TotalRow(source, last, label));
    }

    private double[] ReadColumn(int column)
    {
        var values = new double[rows.Count];
        var errors = new List<Diagnostic>();
        string name = header[column];
        for (int i = 0; i < rows.Count && errors.Count < MostErrors; i++)
        {
            string cell = rows[i][column];
            var (withPoint, withComma) = CellNumber.Read(cell);
            if ((withPoint ?? withComma) is not { } value)
                errors.Add(cell.Length == 0 ? TableErrors.EmptyCell(source, rows[i], column, name) : TableErrors.NotANumber(source, rows[i], column, name));
            else if (withComma is null || withComma == value)
                values[i] = value;
            else if (cell.Contains(',') && MarkFor(column) == DecimalMarks.Comma)
                values[i] = withComma.Value;
            else if (cell.Contains('.') && MarkFor(column) == DecimalMarks.Point)
                values[i] = value;
            else
                errors.Add(TableErrors.AmbiguousNumber(source, rows[i], column, name));
        }

        return errors.Count == 0 ? values : throw new ModelException(errors);
    }

    // The decimal mark that the column proves, else the one that the table proves. Semicolons hint at a comma, so there
    // the point needs proof too. A lone mark is never taken for thousands: a wrong guess would be off a thousandfold.
    private DecimalMarks MarkFor(int column)
    {
        if (ProvenMarks(column) is not DecimalMarks.None and var proven)
            return proven;
        tableMarks ??= Enumerable.Range(0, header.Width).Aggregate(DecimalMarks.None, (all, other) => all | ProvenMarks(other));
        return tableMarks == DecimalMarks.None && delimiter != ';' ? DecimalMarks.Point : tableMarks.Value;
    }

    private DecimalMarks ProvenMarks(int column)
    {
        if (!marks.TryGetValue(column, out var proven))
        {
            // A column of remarks proves nothing, even if one of them looks like a number.
            if (rows.TrueForAll(row => row[column].Length == 0 || CellNumber.IsNumber(row[column])))
                rows.ForEach(row => proven |= CellNumber.MarkOf(row[column]));
            marks.Add(column, proven);
        }

        return proven;
    }
}
