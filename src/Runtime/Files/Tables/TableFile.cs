using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Files;

/// <summary>Reads a table's file by its content, whatever its name. A sheet becomes text too, which is what workers get.</summary>
internal static class TableFile
{
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="sheet">Which sheet of a workbook; null for its only one with data.</param>
    public static SourceText Read(string path, string? sheet)
    {
        byte[] bytes = InputFile.Read(path, TextFile.MaxBytes);
        return TextFile.IsWorkbook(bytes) ? Workbook.Read(path, bytes, sheet) : TextFile.Decode(path, bytes, out _);
    }
}
