using AlcLang.Compiler.Formatting;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

internal static class FormattingEdits
{
    /// <summary>No edits for a text with syntax errors: they are on show already, and saving must not nag.</summary>
    public static TextEdit[] Of(Document document)
    {
        string formatted;
        try
        {
            formatted = Formatter.Format(document.Syntax).Replace("\n", document.LineEnd, StringComparison.Ordinal);
        }
        catch (ModelException)
        {
            return [];
        }

        var whole = new TextSpan(document.Text.StartsWith('\uFEFF') ? 1 : 0, document.Text.Length);
        return formatted == document.Syntax.TextOf(whole) ? [] : [new TextEdit(document.RangeOf(whole), formatted)];
    }
}
