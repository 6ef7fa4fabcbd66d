using System.Globalization;
using System.IO.Compression;
using System.Text;
using AlcLang.Runtime.Diagnostics;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace AlcLang.Runtime.Files;

/// <summary>Reads one sheet of a workbook: its stored values, however they are shown, and the last results of its formulas.</summary>
internal static class Workbook
{
    /// <summary>Of the XML in the archive. That is about a million short rows, and many seconds of reading.</summary>
    public const int MaxUnpackedBytes = 128 << 20;

    /// <summary>Rows times columns. The reader visits each, filled or not.</summary>
    public const int MostCells = 20_000_000;

    public static SourceText Read(string path, byte[] bytes, string? sheet)
    {
        try
        {
            CheckArchive(path, bytes);
            if (!CompoundHeader.IsPlausible(bytes))
                throw new InvalidDataException();

            // The reader asks for Windows-1252 by its number, even where the file is Unicode.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
            return new SourceText(path, sheet is null ? ReadOnlySheet(path, reader) : ReadNamedSheet(path, reader, sheet));
        }
        catch (InvalidPasswordException)
        {
            throw new ModelException(WorkbookErrors.Unreadable(path, "it is protected by a password", "save a copy without one"));
        }
        catch (Exception error) when (error is not (ModelException or OutOfMemoryException))
        {
            // A damaged file may trip the reader anywhere, with any exception.
            throw new ModelException(WorkbookErrors.Unreadable(path, "it is damaged, or is no workbook", "open it, and save it again as .xlsx"));
        }
    }

    // The directory gives the sizes, and no entry unpacks to more than it states, so a refusal is quick.
    private static void CheckArchive(string path, byte[] bytes)
    {
        if (bytes is not [(byte)'P', (byte)'K', ..])
            return;
        using var archive = new ZipArchive(new MemoryStream(bytes, writable: false));
        if (archive.GetEntry("content.xml") is not null)
            throw new ModelException(WorkbookErrors.Unreadable(path, "it is in the OpenDocument format", "save it as .xlsx or as CSV"));
        var parts = archive.Entries.Where(entry => !entry.FullName.StartsWith("xl/media/", StringComparison.Ordinal));
        if (parts.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
            throw new ModelException(WorkbookErrors.TooLarge(path, $"{MaxUnpackedBytes >> 20} MB unpacked"));
    }

    private static string ReadNamedSheet(string path, IExcelDataReader reader, string sheet)
    {
        List<string> names = [];
        do
        {
            // Spreadsheets allow no two names that differ only in case.
            string name = SheetText.Text(reader.Name ?? "");
            if (name.Equals(SheetText.Text(sheet), StringComparison.OrdinalIgnoreCase))
                return ReadSheet(path, reader);
            names.Add(name);
        }
        while (reader.NextResult());

        throw new ModelException(WorkbookErrors.NoSuchSheet(path, sheet, names));
    }

    private static string ReadOnlySheet(string path, IExcelDataReader reader)
    {
        List<string> filled = [];
        string? first = null;
        do
        {
            if (reader.FieldCount == 0 || reader.VisibleState is not (null or "visible"))
                continue;
            filled.Add(reader.Name);
            first ??= ReadSheet(path, reader);
        }
        while (reader.NextResult());

        return filled.Count > 1 ? throw new ModelException(WorkbookErrors.SeveralSheets(path, filled)) : first ?? $"{SheetText.End}";
    }

    private static string ReadSheet(string path, IExcelDataReader reader)
    {
        CheckSpan(path, reader, reader.RowCount);

        // A number that is merged down a column, as the altitudes of an engine deck often are, belongs to each of its rows.
        var merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var merged = new (string Cell, int RowsLeft)[reader.FieldCount];
        string[] cells = new string[reader.FieldCount];
        var text = new StringBuilder();
        for (int row = 0; reader.Read(); row++)
        {
            // The reader also visits rows without any cell, which its count leaves out.
            CheckSpan(path, reader, row + 1);
            for (int column = 0; column < cells.Length; column++)
                cells[column] = merged[column].RowsLeft-- > 0 ? merged[column].Cell : CellAt(reader, column);
            foreach (var range in merges[row].Where(range => range.FromColumn < cells.Length && reader.GetValue(range.FromColumn) is double or int))
                merged[range.FromColumn] = (cells[range.FromColumn], range.ToRow - row);

            // Many cells may share one long text, so the limit is kept cell by cell.
            foreach (string cell in cells.AsSpan(0, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1))
            {
                if (text.Append(cell).Append('\t').Length > TextFile.MaxBytes)
                    throw new ModelException(WorkbookErrors.TooLarge(path, $"{TextFile.MaxBytes >> 20} MB of values in one sheet"));
            }

            text.Append('\n');
        }

        return text.Append(SheetText.End).ToString();
    }

    private static void CheckSpan(string path, IExcelDataReader reader, int rows)
    {
        if ((long)rows * Math.Max(1, reader.FieldCount) > MostCells)
            throw new ModelException(WorkbookErrors.TooWide(path, reader.Name, rows, reader.FieldCount));
    }

    private static string CellAt(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is { } error ? ErrorText(error) : "",
        double number when double.IsFinite(number) => SheetText.Number(number, ShowsPercent(reader, column)),
        int number => SheetText.Number(number, ShowsPercent(reader, column)),
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        var other => SheetText.Text(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string ErrorText(CellError error) => error switch
    {
        CellError.NA => "#N/A",
        CellError.DIV0 => "#DIV/0!",
        _ => $"#{error}!",
    };

    // A quoted or escaped sign, as in 0.0"%", is only a label.
    private static bool ShowsPercent(IExcelDataReader reader, int column)
    {
        string? format = reader.GetNumberFormatString(column, CultureInfo.InvariantCulture);
        bool isQuoted = false;
        for (int i = 0; i < format?.Length; i++)
        {
            if (format[i] == '"')
                isQuoted = !isQuoted;
            else if (!isQuoted && format[i] is '\\' or '_' or '*')
                i++;
            else if (!isQuoted && format[i] == '%')
                return true;
        }

        return false;
    }
}
