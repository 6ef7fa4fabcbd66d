using static System.FormattableString;

namespace AlcLang.Runtime.Files;

/// <summary>What can be wrong with a file as a whole.</summary>
internal static class FileErrors
{
    public static Diagnostic Missing(string path, string? nearest) => Diagnostic.About(
        path, 501, "there is no such file", nearest is null ? "check the path and its spelling" : $"did you mean '{nearest}'?");

    public static Diagnostic Unreadable(string path, string reason) => Diagnostic.About(
        path, 502, $"the file cannot be read: {reason}", "name a file that you have the right to read");

    public static Diagnostic TooLarge(string path, int maxBytes) => Diagnostic.About(
        path, 503, Invariant($"the file is larger than the limit of {maxBytes >> 20} MB"),
        "check that it is the right file; leave out columns that the model does not read, and write repeated equations as loops");

    public static Diagnostic NotText(string path, bool isWorkbook) => Diagnostic.About(
        path, 504, isWorkbook ? "this is a workbook or an archive, not a text file" : "this is not a text file",
        isWorkbook ? "check that it is the right file; only a table may be a workbook" : "check that it is the right file, and save it as UTF-8 text");

    public static Diagnostic Unwritable(string path, string reason) => Diagnostic.About(
        path, 505, $"the file cannot be written: {reason}", "name a file in a folder where you may write and there is room");
}
