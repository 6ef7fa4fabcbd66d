using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.LanguageServer.Features;

/// <summary>Where a cursor stands. This is read from the tokens, since the parser keeps only the start of a half-typed statement.</summary>
internal sealed class Surroundings
{
    private readonly Document document;
    private readonly Token[] tokens;

    // The first token of each statement whose block is open, of the cursor's statement, and of what follows the cursor.
    private readonly Stack<int> blocks = [];
    private readonly int first;
    private readonly int next;

    public Surroundings(Document document, int offset)
    {
        this.document = document;
        // The word that is being typed says nothing yet.
        bool IsBeingTyped(Token token) => token.IsWord() && token.Span.Start < offset && offset <= token.Span.End;

        tokens = [.. document.Syntax.Tokens.Where(token => document.Holds(token.Span.Start) && !token.IsComment && !IsBeingTyped(token))];
        for (; next < tokens.Length && tokens[next].Span.Start < offset; next++)
        {
            if (OpensLine(next))
                first = next;
            // These stand only at the top level, so the block before them lacks its closing brace.
            if (first == next && tokens[next].Kind is Subsystem or Coupling or Coordination)
                blocks.Clear();
            if (tokens[next].Kind == OpenBrace)
                blocks.Push(first);
            else if (tokens[next].Kind == CloseBrace)
                blocks.TryPop(out _);
            if (tokens[next].EndsStatement())
                first = next + 1;
        }

        StatementStart = first < next ? tokens[first].Span.Start : offset;
    }

    public int StatementStart { get; }

    /// <summary>The cursor's statement up to the cursor.</summary>
    public ReadOnlySpan<Token> Before => tokens.AsSpan(first..next);

    public Place Place => Head?.Kind switch
    {
        Subsystem => Place.Subsystem,
        Coupling => Place.Coupling,
        Coordination => Place.Coordination,
        Function => Place.Function,
        _ => Place.Top,
    };

    /// <summary>The keyword of the block that the cursor is in, or of the function that it is defining.</summary>
    public Token? Head => blocks.TryPeek(out int head) ? tokens[head] : Before is [{ Kind: Function } function, ..] ? function : null;

    /// <summary>How many brackets are open at the cursor.</summary>
    public int Depth => tokens[first..next].Sum(Nesting);

    /// <summary>The name before the dot in <c>Wing.</c>, <c>Panel[k].</c> or <c>aero(b, s).</c></summary>
    public string? Qualifier()
    {
        int at = next - 2;
        for (int depth = 0; at >= first && (depth < 0 || Nesting(tokens[at]) < 0); at--)
            depth += Nesting(tokens[at]);
        return at >= first ? document.Syntax.TextOf(tokens[at].Span) : null;
    }

    /// <summary>The indices of the statement that are in force. Those of <c>sum(e for i in ...)</c> are declared after their uses.</summary>
    public List<string> Indices()
    {
        List<string> indices = [];
        // The open parentheses, with the statement itself below them, and how many indices were in force at each.
        var open = new Stack<(int Token, int Indices)>([(first, 0)]);
        for (int at = first; at < tokens.Length && !tokens[at].EndsStatement() && (at == first || !OpensLine(at)); at++)
        {
            if (tokens[at].Kind == OpenParenthesis)
                open.Push((at, indices.Count));
            else if (tokens[at].Kind == CloseParenthesis && open.Count > 1 && open.Pop() is var opening && at < next)
                indices.RemoveRange(opening.Indices, indices.Count - opening.Indices);
            else if (DeclaresIndex(at) && open.Peek().Token < next)
                indices.Add(document.Syntax.TextOf(tokens[at].Span));
        }

        return indices;
    }

    private static int Nesting(Token token) => token.Kind is OpenParenthesis or OpenBracket ? 1 : token.Kind is CloseParenthesis or CloseBracket ? -1 : 0;

    private bool DeclaresIndex(int at) =>
        at > first && at + 1 < tokens.Length && tokens[at].IsName() && tokens[at + 1].Kind == In && tokens[at - 1].Kind is OpenBracket or Comma or For;

    /// <summary>Whether a token begins a statement on a new line, though the one before may lack its semicolon.</summary>
    private bool OpensLine(int at) =>
        at > 0 && tokens[at].IsStatementKeyword() && document.Syntax.Lines.LineOf(tokens[at - 1].Span.Start) < document.Syntax.Lines.LineOf(tokens[at].Span.Start);
}
