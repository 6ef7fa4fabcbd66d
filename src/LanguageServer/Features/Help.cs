using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

/// <summary>What a hover says, in either form of markup.</summary>
/// <param name="Span">The name that it is about.</param>
/// <param name="Code">Its declaration.</param>
/// <param name="Kind">What it is, in a word or two.</param>
/// <param name="Facts">Paragraphs, whose only markup is backticks around code.</param>
internal sealed record Help(TextSpan Span, string Code, string? Kind, string[] Facts)
{
    public MarkupContent AsMarkdown()
    {
        // No comment can close the fence and go on as markup.
        string fence = new('`', Math.Max(3, Code.Count('`') + 1));
        return new(MarkupContent.Markdown, Paragraphs([$"{fence}alc\n{Code}\n{fence}", Kind is null ? null : $"*{Kind}*", .. Facts]));
    }

    public MarkupContent AsPlainText() =>
        new(MarkupContent.PlainText, Paragraphs([Code, Kind, .. Facts.Select(fact => fact.Replace("`", "", StringComparison.Ordinal))]));

    private static string Paragraphs(string?[] texts) => string.Join("\n\n", texts.OfType<string>());
}
