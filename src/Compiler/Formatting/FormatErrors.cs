using static System.FormattableString;

namespace AlcLang.Compiler.Formatting;

/// <summary>Why a file whose syntax is right is not formatted.</summary>
internal static class FormatErrors
{
    public static Diagnostic WouldBeTooLong(string path) => Diagnostic.About(
        path, 130, Invariant($"once formatted, the model would be longer than the limit of {Limits.Characters:N0} characters"),
        "leave it as it is, or move its data to a table");

    public static Diagnostic WouldLoseBytes(string path) => Diagnostic.About(
        path, 530, "the file has bytes that are not text in its encoding, and formatting would lose them", "open it in an editor and save it as UTF-8");
}
