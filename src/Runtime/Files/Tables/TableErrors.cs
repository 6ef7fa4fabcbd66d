using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Units;
using static System.FormattableString;

namespace AlcLang.Runtime.Files;

/// <summary>What can be wrong inside a table. Rows are numbered as a spreadsheet shows them.</summary>
internal static class TableErrors
{
    private const int LongestQuote = 40;

    public static Diagnostic NoHeader(SourceText source) => new(
        510, source, default, "the table has no header", "start it with a row that names the columns, such as 'load,length'");

    public static Diagnostic OpenQuote(SourceText source, CsvRow row) => new(
        511, source, row.Start, Invariant($"a quote in row {row.Number} is not closed where its cell ends"),
        "close the quote, and double any quote inside the cell");

    public static Diagnostic WrongWidth(SourceText source, CsvRow row, int cells, int columns, char delimiter) => new(
        512, source, row.Start, Invariant($"row {row.Number} has {cells} {(cells == 1 ? "cell" : "cells")}, but the header has {columns}"),
        delimiter switch
        {
            ',' when cells > columns => "write numbers with a decimal point, and put quotes around any cell that holds a comma",
            CsvRow.Spaces => "where spaces part the columns, fill every cell and write each name as one word",
            _ => "give every row one cell for each column, and delete rows that are not data",
        });

    public static Diagnostic TotalRow(SourceText source, CsvRow row, string label) => new(
        513, source, row.Start, Invariant($"row {row.Number} is labelled {Quote(label)}, so it seems to be a summary and not data"),
        "delete the row, or change its label if it is data");

    public static Diagnostic RepeatedColumn(SourceText source, CsvRow header, string name) => new(
        514, source, header.Start, $"more than one column is called {Quote(name)}", "rename or delete all but one");

    public static Diagnostic EmptyCell(SourceText source, CsvRow row, int column, string name) => new(
        515, source, row.Locate(source, column), $"{Cell(row, name)} is empty",
        SheetText.IsSheet(source.Text)
            ? "fill in a number; if a script wrote a formula there, open and save the workbook so that it has a value"
            : "fill in a number; an empty cell is not taken for 0");

    public static Diagnostic NotANumber(SourceText source, CsvRow row, int column, string name) => new(
        516, source, row.Locate(source, column), $"{Cell(row, name)} holds {Quote(row[column])}, which is not a number",
        "write a plain number such as 1250, -0.5, 2e-3 or inf, without a unit");

    public static Diagnostic AmbiguousNumber(SourceText source, CsvRow row, int column, string name)
    {
        string cell = row[column], whole = cell.Replace(",", "", StringComparison.Ordinal).Replace(".", "", StringComparison.Ordinal);
        return new(
            517, source, row.Locate(source, column),
            $"{Cell(row, name)} holds {Quote(cell)}, which may mean {whole} or {cell.Replace(',', '.')}",
            $"write {whole} if it is thousands, or {cell}0 if it is a fraction");
    }

    public static Diagnostic WrongUnit(SourceText source, CsvRow row, int column, string name, UnitFault fault) => new(
        518, source, row.Locate(source, column), $"column {Quote(name)} cannot be converted: {fault.Message}", fault.Cure);

    public static Diagnostic TwoUnits(SourceText source, CsvRow row, int column, string name) => new(
        519, source, row.Locate(source, column), $"column {Quote(name)} has another unit in the row below: {Quote(row[column])}",
        "keep the one that is right");

    public static Diagnostic BlankLine(SourceText source, CsvRow row) => new(
        520, source, row.Start, Invariant($"row {row.Number} is empty, and is passed over, so the rows below it move up"),
        "fill in its number if it is an empty cell; otherwise delete it", isError: false);

    public static Diagnostic CommentedRow(SourceText source, CsvRow row) => new(
        521, source, row.Start, Invariant($"row {row.Number} starts with '#', and is passed over as a comment"),
        "put a space after the '#' if it is one; otherwise change its label", isError: false);

    private static string Cell(CsvRow row, string name) => Invariant($"row {row.Number}, column {Quote(name)}");

    private static string Quote(string text) =>
        $"'{string.Concat(text.Take(LongestQuote).Select(character => char.IsControl(character) ? ' ' : character))}{(text.Length > LongestQuote ? "..." : "")}'";
}
