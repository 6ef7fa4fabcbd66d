namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>Writes lists of rows as <see cref="Runtime.Model.FormRow.Read"/> takes them.</summary>
internal static class RowText
{
    // No row can end the literal: a model's words are in it as CSharp.Text writes them, which is never with three quotes.
    private const string Quotes = "\"\"\"";

    /// <summary>Writes the property <c>Rows</c>. Roslyn takes a UTF-8 literal byte by byte, so a string is faster where it fits.</summary>
    /// <param name="code">Where to write.</param>
    /// <param name="lists">The rows.</param>
    /// <param name="room">The characters that the assembly can spare for a string.</param>
    public static void Write(CodeWriter code, List<List<string>> lists, int room)
    {
        bool fits = lists.Sum(list => list.Sum(row => row.Length + 1L)) < room;
        var (opening, closing) = fits ? ("System.Text.Encoding.UTF8.GetBytes(", ")") : ("", "u8");
        code.Line($"private static ReadOnlySpan<byte> Rows => {opening}{Quotes}");
        foreach (var list in lists)
        {
            foreach (string row in list)
                code.Line(row);
            code.Line(";");
        }

        code.Line($"{Quotes}{closing};");
    }
}
