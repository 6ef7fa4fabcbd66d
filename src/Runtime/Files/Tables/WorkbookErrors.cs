using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Files;

/// <summary>What can be wrong with a workbook, before its cells are read as a table.</summary>
internal static class WorkbookErrors
{
    private const int MostNames = 20;

    public static Diagnostic Unreadable(string path, string reason, string cure) => Diagnostic.About(
        path, 506, $"the workbook cannot be read: {reason}", cure);

    public static Diagnostic NoSuchSheet(string path, string sheet, List<string> sheets) => NotOneSheet(
        path, $"the workbook has no sheet '{sheet}'",
        Spelling.Nearest(sheet, sheets) is { } nearest ? $"did you mean '{nearest}'?" : $"it has: {List(sheets)}");

    public static Diagnostic SeveralSheets(string path, List<string> sheets) => NotOneSheet(
        path, $"the workbook has several sheets with data: {List(sheets)}",
        $"name one in the model, as in excel(\"{Path.GetFileName(path)}\", \"{sheets[0]}\")");

    public static Diagnostic TooLarge(string path, FormattableString limit) => Diagnostic.About(
        path, 508, $"the workbook is larger than the limit of {Invariant(limit)}", "copy the columns that the model reads to a workbook of their own");

    public static Diagnostic TooWide(string path, string sheet, int rows, int columns) => Diagnostic.About(
        path, 509, Invariant($"the sheet '{sheet}' spans {rows:N0} rows and {columns:N0} columns, and the limit is {Workbook.MostCells:N0} cells"),
        "delete the rows below the table and the columns to its right");

    private static Diagnostic NotOneSheet(string path, string message, string cure) => Diagnostic.About(path, 507, message, cure);

    private static string List(List<string> sheets) => string.Join(", ", sheets.Take(MostNames).Select(sheet => $"'{sheet}'"));
}
