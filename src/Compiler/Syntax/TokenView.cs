using AlcLang.Runtime.Diagnostics;
using Antlr4.Runtime;

namespace AlcLang.Compiler.Syntax;

/// <summary>Questions about the lexer's tokens that need the source.</summary>
internal sealed class TokenView(string text, LineMap lines)
{
    public string TextOf(IToken token) => text[token.Span().Start..token.Span().End];

    public bool AreOnOneLine(IToken first, IToken second) => lines.LineOf(first.StartIndex) == lines.LineOf(second.StartIndex);
}

internal static class TokenExtensions
{
    public static TextSpan Span(this IToken token) => new(token.StartIndex, Math.Max(token.StartIndex, token.StopIndex + 1));

    public static bool IsStatementKeyword(this IToken token) => token.Type is >= AlcLexer.Model and <= AlcLexer.Owner;

    public static bool IsName(this IToken token) => token.Type is (>= AlcLexer.Model and <= AlcLexer.Under) or AlcLexer.Identifier;

    public static bool IsReserved(this IToken token) => token.Type is >= AlcLexer.If and <= AlcLexer.Not;

    public static bool IsEnd(this IToken token) => token.Type == TokenConstants.EOF;
}
