using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.Compiler.Formatting;

/// <summary>How many levels deep a line begins, from the blocks and brackets that are open.</summary>
internal sealed class Indentation
{
    // Deeper indents help no reader, and would let a small file format to a huge one.
    private const int Deepest = 16;

    // For each open bracket, the level of the line that it stands on.
    private readonly Stack<int> brackets = [];
    private int blocks;
    private int line;
    private int lastKind;
    private bool hasHangingBody;

    /// <summary>Returns the level of a line that begins with this piece.</summary>
    public int BeginLine(Piece first)
    {
        line = LevelOf(first);
        // A body that hangs below its 'name:' or 'name =' is set off from its own further lines.
        if (first.Role != Role.Comment && brackets.Count == 0 && lastKind is Colon or Assign)
            hasHangingBody = true;
        return Math.Min(line, Deepest);
    }

    public void Pass(Piece piece)
    {
        if (piece.Role == Role.Comment)
            return;
        lastKind = piece.Kind;
        hasHangingBody &= piece.Kind is not (Semicolon or OpenBrace);
        blocks += piece.Kind == OpenBrace ? 1 : piece.Kind == CloseBrace ? -1 : 0;
        if (piece.Kind is OpenParenthesis or OpenBracket)
            brackets.Push(line);
        else if (piece.Kind is CloseParenthesis or CloseBracket)
            line = Math.Min(line, brackets.Pop());
    }

    private int LevelOf(Piece first)
    {
        if (first.Kind == CloseBrace)
            return blocks - 1;
        if (first.IsBetweenStatements || first.Kind == OpenBrace)
            return blocks;
        if (brackets.TryPeek(out int opening))
            return first.Kind is CloseParenthesis or CloseBracket ? opening : opening + 1;
        return blocks + (hasHangingBody ? 2 : 1);
    }
}
