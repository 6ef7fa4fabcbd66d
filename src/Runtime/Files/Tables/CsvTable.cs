using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Files;

/// <summary>A table of numbers as people save it, from a CSV file or a sheet. A column is judged only when the model reads it.</summary>
internal sealed class CsvTable
{
    private const int MostErrors = 10;

    private readonly SourceText source;
    private readonly UnitScope units;
    private readonly CsvLayout layout;
    private readonly List<CsvRow> rows;
    private readonly DecimalEvidence decimals;

    private CsvTable(SourceText source, UnitScope units, CsvLayout layout)
    {
        (this.source, this.units, this.layout) = (source, units, layout);
        rows = TableBody.Read(source, layout, Warnings);
        // Semicolons hint at a decimal comma. So does a number that a sheet holds as text: its program did not know it for one.
        decimals = new DecimalEvidence(rows, layout.Header.Width, presumesPoint: layout.Delimiter != ';' && !SheetText.IsSheet(source.Text));
    }

    /// <summary>The number of rows of data. Titles, the header, comments and empty rows do not count.</summary>
    public int Rows => rows.Count;

    /// <summary>The names by which a model reads the columns: those of the header, without their units.</summary>
    public IReadOnlyList<string> ColumnNames =>
        [.. layout.Header.Cells.Where(cell => cell.Length > 0).Select(cell => Heading.Of(cell, units).Name)];

    public List<Diagnostic> Warnings { get; } = [];

    /// <param name="source">What <see cref="TableFile"/> read.</param>
    /// <param name="units">The model's units, which the file may name.</param>
    public static CsvTable Parse(SourceText source, UnitScope? units = null)
    {
        units ??= new UnitScope();
        return new CsvTable(source, units, CsvLayout.Detect(source.Text, units) ?? throw new ModelException(TableErrors.NoHeader(source)));
    }

    /// <summary>False if there is no such column. Throws if a cell of it is not plainly one number.</summary>
    /// <param name="name">The column's name in the model.</param>
    /// <param name="values">Its numbers.</param>
    /// <param name="unit">The unit that the model declares, to which they are converted; null to take them as they are.</param>
    public bool TryGetColumn(string name, [NotNullWhen(true)] out double[]? values, string? unit = null)
    {
        values = null;
        foreach (var header in layout.OtherHeaders.Prepend(layout.Header))
        {
            if (Find(name, header) is not var (column, heading))
                continue;
            values = ReadColumn(column, heading.Cell);
            if (unit is not null)
                Convert(values, column, ConversionOf(header, column, heading, unit), unit);
            return true;
        }

        return false;
    }

    private HeadedColumn? Find(string name, CsvRow header)
    {
        List<HeadedColumn> headings = [];
        for (int column = 0; column < header.Width; column++)
        {
            if (header[column].Length > 0)
                headings.Add(new HeadedColumn(column, Heading.Of(header[column], units)));
        }

        foreach (var matches in Heading.Matches)
        {
            var found = headings.FindAll(headed => matches(headed.Heading, name));
            if (found.Count > 0)
                return found.Count == 1 ? found[0] : throw new ModelException(TableErrors.RepeatedColumn(source, header, name));
        }

        return null;
    }

    private double[] ReadColumn(int column, string name)
    {
        var values = new double[rows.Count];
        var errors = new List<Diagnostic>();
        for (int i = 0; i < rows.Count && errors.Count < MostErrors; i++)
        {
            string cell = rows[i][column];
            if (rows[i].KindOf(column) != CellKind.Text && double.TryParse(cell, CultureInfo.InvariantCulture, out values[i]))
                continue;

            var (withPoint, withComma) = CellNumber.Read(cell);
            if ((withPoint ?? withComma) is not { } value)
                errors.Add(cell.Length == 0 ? TableErrors.EmptyCell(source, rows[i], column, name) : TableErrors.NotANumber(source, rows[i], column, name));
            else if (withComma is null || withComma == value)
                values[i] = value;
            else if (cell.Contains(',') && decimals.MarkFor(column) == DecimalMarks.Comma)
                values[i] = withComma.Value;
            else if (cell.Contains('.') && decimals.MarkFor(column) == DecimalMarks.Point)
                values[i] = value;
            else
                errors.Add(TableErrors.AmbiguousNumber(source, rows[i], column, name));
        }

        return errors.Count == 0 ? values : throw new ModelException(errors);
    }

    // Where a row gives the unit, brackets in the header may hold a remark.
    private UnitConversion ConversionOf(CsvRow header, int column, Heading heading, string declared)
    {
        var unitRow = header == layout.Units ? null : layout.Units;
        if (unitRow is null || UnitRows.UnitIn(unitRow, column) is not { } below)
            return string.IsNullOrEmpty(heading.Unit) ? UnitConversion.Identity : From(heading.Unit, header);

        var conversion = From(below, unitRow);
        bool isContradicted = heading.Unit is not null && StatedUnit.Convert(heading.Unit, declared, units, out _) is { } other && other != conversion;
        return isContradicted ? throw new ModelException(TableErrors.TwoUnits(source, unitRow, column, heading.Cell)) : conversion;

        UnitConversion From(string stated, CsvRow row) => StatedUnit.Convert(units.WithProperCase(stated), declared, units, out var fault)
            ?? throw new ModelException(TableErrors.WrongUnit(source, row, column, heading.Cell, fault!));
    }

    // A sheet stores 5% as 0.05, even under a header that says "(%)".
    private void Convert(double[] values, int column, UnitConversion conversion, string declared)
    {
        var ofFraction = StatedUnit.Convert(StatedUnit.Plain, declared, units, out _) ?? conversion;
        for (int i = 0; i < values.Length; i++)
            values[i] = (rows[i].KindOf(column) == CellKind.Percentage ? ofFraction : conversion).Apply(values[i]);
    }

    // A class, since queries over classes are precompiled and those over tuples are not.
    private sealed record HeadedColumn(int Column, Heading Heading);
}
