using System.Globalization;
using AlcLang.Runtime.Diagnostics;
using Antlr4.Runtime;

namespace AlcLang.Compiler.Syntax;

/// <summary>Questions about the lexer's tokens that need the source, whose first character has the offset <c>start</c>.</summary>
internal sealed class TokenView(string text, LineMap lines, int start)
{
    public string TextOf(IToken token) => TextOf(token.Span());

    public string TextOf(TextSpan span) => text[(span.Start - start)..(span.End - start)];

    public double ValueOf(IToken number) => double.Parse(TextOf(number).Replace('\u2212', '-'), CultureInfo.InvariantCulture);

    public bool AreOnOneLine(IToken first, IToken second) => lines.LineOf(first.StartIndex - start) == lines.LineOf(second.StartIndex - start);
}

internal static class TokenExtensions
{
    public static TextSpan Span(this IToken token) => new(token.StartIndex, Math.Max(token.StartIndex, token.StopIndex + 1));

    public static TextSpan Span(this ParserRuleContext context) =>
        new(context.Start.StartIndex, Math.Max(context.Start.StartIndex, context.Stop?.Span().End ?? 0));

    public static bool IsStatementKeyword(this IToken token) => token.Type is >= AlcLexer.Model and <= AlcLexer.Owner;

    public static bool IsName(this IToken token) => token.Type is (>= AlcLexer.Model and <= AlcLexer.Under) or AlcLexer.Identifier;

    public static bool EndsOperand(this IToken token) =>
        token.IsName() || token.Type is AlcLexer.Number or AlcLexer.CloseParenthesis or AlcLexer.CloseBracket or AlcParser.CloseCatalogue;

    public static bool IsReserved(this IToken token) => token.Type is >= AlcLexer.If and <= AlcLexer.Not;

    public static bool IsEnd(this IToken token) => token.Type == TokenConstants.EOF;
}
