using System.Text;
using AlcLang.Runtime.Diagnostics;
using Antlr4.Runtime;

namespace AlcLang.Compiler.Syntax;

/// <summary>A parsed file. A statement with a syntax error is kept as far as it goes, and those after it are whole.</summary>
/// <param name="Source">The text.</param>
/// <param name="Lines">Its lines.</param>
/// <param name="Tokens">Everything but white space, in order, comments included.</param>
/// <param name="Statements">The statements of the top level.</param>
/// <param name="Diagnostics">The syntax errors.</param>
internal sealed record SyntaxTree(SourceText Source, LineMap Lines, IReadOnlyList<Token> Tokens, StatementSyntax[] Statements, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>Every unit that is written, in order.</summary>
    public IReadOnlyList<UnitSyntax> Units { get; init; } = [];

    /// <param name="source">The file.</param>
    /// <param name="start">The offset that spans give its first character: not 0 for a tree that is to be joined to others.</param>
    public static SyntaxTree Parse(SourceText source, int start = 0) => DeepStack.Run(() =>
    {
        var lines = new LineMap(source.Text);
        var errors = new SyntaxErrors(new DiagnosticBag(source, lines, start: start));
        if (Lex(source.Text, start, errors) is not { } tokens)
            return new SyntaxTree(source, lines, [], [], errors.Bag.Diagnostics);

        MarkCatalogues(tokens);
        var view = new TokenView(source.Text, lines, start);
        var parser = new AlcParser(new CommonTokenStream(new ListTokenSource(tokens)), view, errors);
        var builder = new TreeBuilder(view, parser.Broken, errors);
        var statements = builder.Statements(parser.file());
        return new SyntaxTree(source, lines, tokens[..^1].ConvertAll(ToToken), statements, errors.Bag.Diagnostics)
        {
            Units = [.. builder.Units.All.OrderBy(unit => unit.Span.Start)],
        };
    });

    public string TextOf(TextSpan span) => Source.Text[span.Start..span.End];

    // For layout and for the editor, a catalogue's braces are brackets.
    private static Token ToToken(IToken token) => token.Type switch
    {
        AlcParser.OpenCatalogue => new Token(AlcLexer.OpenBracket, token.Span()),
        AlcParser.CloseCatalogue => new Token(AlcLexer.CloseBracket, token.Span()),
        _ => new Token(token.Type, token.Span()),
    };

    private static void MarkCatalogues(List<IToken> tokens)
    {
        int previous = 0;
        bool isOpen = false;
        foreach (var token in tokens.Cast<CommonToken>().Where(token => token.Channel == TokenConstants.DefaultChannel))
        {
            if (token.Type == AlcLexer.OpenBrace && previous == AlcLexer.In)
                (token.Type, isOpen) = (AlcParser.OpenCatalogue, true);
            else if (token.Type == AlcLexer.CloseBrace && isOpen)
                (token.Type, isOpen) = (AlcParser.CloseCatalogue, false);
            else if (token.Type is AlcLexer.Semicolon or AlcLexer.OpenBrace)
                isOpen = false;
            previous = token.Type;
        }
    }

    /// <summary>Returns null for a text that is past a limit.</summary>
    private static List<IToken>? Lex(string text, int start, SyntaxErrors errors)
    {
        if (text.Length > Limits.Characters)
        {
            errors.TooLong(new TextSpan(start + Limits.Characters, start + Limits.Characters), Limits.Characters, "characters");
            return null;
        }

        var lexer = new AlcLexer(new AntlrInputStream(WithoutSurrogates(text)), TextWriter.Null, TextWriter.Null);
        List<IToken> tokens = [];
        do
        {
            var token = (CommonToken)lexer.NextToken();
            (token.StartIndex, token.StopIndex) = (start + token.StartIndex, start + token.StopIndex);
            tokens.Add(token);
            if (tokens.Count > Limits.Tokens)
            {
                errors.TooLong(tokens[^1].Span(), Limits.Tokens, "words, numbers and symbols");
                return null;
            }
        }
        while (tokens[^1].Type != TokenConstants.EOF);
        return tokens;
    }

    // The lexer reads UTF-16 code units, so that its offsets are ours. A letter that takes two must still be a letter.
    private static string WithoutSurrogates(string text)
    {
        char[] units = text.ToCharArray();
        for (int i = 0; i < units.Length; i++)
        {
            if (char.IsHighSurrogate(units[i]) && Rune.TryGetRuneAt(text, i, out var rune) && Rune.IsLetterOrDigit(rune))
                units[i] = units[i + 1] = '_';
        }

        return new string(units);
    }
}
