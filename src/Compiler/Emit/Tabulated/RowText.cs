namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>Writes lists of rows as <see cref="Runtime.Model.FormRow.Read"/> takes them.</summary>
internal static class RowText
{
    /// <summary>
    /// Writes the property <c>Rows</c>. It is UTF-8, since an assembly has little room for strings. No row can end the
    /// literal: a model's words are in it as <see cref="CSharp.Text"/> writes them, which is never with three quotes.
    /// </summary>
    public static void Write(CodeWriter code, IEnumerable<List<string>> lists)
    {
        code.Line("private static ReadOnlySpan<byte> Rows => \"\"\"");
        foreach (var list in lists)
        {
            foreach (string row in list)
                code.Line(row);
            code.Line(";");
        }

        code.Line("\"\"\"u8;");
    }
}
