using AlcLang.Compiler.Formatting;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

internal static class FormattingEdits
{
    /// <summary>No edits for a text with syntax errors: they are on show already, and saving must not nag.</summary>
    public static TextEdit[] Of(FileText file)
    {
        string formatted;
        try
        {
            formatted = Formatter.Format(file.Syntax).Replace("\n", file.LineEnd, StringComparison.Ordinal);
        }
        catch (ModelException)
        {
            return [];
        }

        var whole = new TextSpan(file.Text.StartsWith('\uFEFF') ? 1 : 0, file.Text.Length);
        return formatted == file.Typed[whole.Start..] ? [] : [new TextEdit(file.RangeOf(whole), formatted)];
    }
}
