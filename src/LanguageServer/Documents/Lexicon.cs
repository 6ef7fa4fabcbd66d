using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The classes of words, as the lexer has them.</summary>
internal static class Lexicon
{
    public static bool IsName(string text) => SyntaxTree.Parse(new SourceText("", text)).Tokens is [var only] && only.IsName() && only.Span.Length == text.Length;

    public static bool IsName(this Token token) => token.Kind is (>= AlcLexer.Model and <= AlcLexer.Under) or AlcLexer.Identifier;

    public static bool IsWord(this Token token) => token.Kind is (>= AlcLexer.Model and <= AlcLexer.Not) or AlcLexer.Identifier;

    public static bool IsStatementKeyword(this Token token) => token.Kind is >= AlcLexer.Model and <= AlcLexer.Owner;

    public static bool EndsStatement(this Token token) => token.Kind is AlcLexer.Semicolon or AlcLexer.OpenBrace or AlcLexer.CloseBrace;
}
