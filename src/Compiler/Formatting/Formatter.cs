using System.Text;
using AlcLang.Compiler.Syntax;
using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.Compiler.Formatting;

/// <summary>Lays a model out in the one style. It writes every token as it is and chooses only the white space between them.</summary>
internal sealed class Formatter
{
    private readonly SyntaxTree tree;
    private readonly StringBuilder text = new();
    private readonly Indentation indentation = new();

    // The open blocks that the author wrote on one line, where they stay.
    private int oneLineBlocks;
    private bool lineHasCode;

    private Formatter(SyntaxTree tree) => this.tree = tree;

    /// <summary>The formatted text, with lines that end in <c>\n</c>.</summary>
    /// <exception cref="ModelException">The text has syntax errors, or would grow past the compiler's limit.</exception>
    public static string Format(SyntaxTree tree)
    {
        if (tree.Diagnostics.Any(diagnostic => diagnostic.IsError))
            throw new ModelException(tree.Diagnostics);
        string formatted = new Formatter(tree).Write([.. Piece.Of(tree)]);
        return formatted.Length <= Limits.Characters ? formatted : throw new ModelException(FormatErrors.WouldBeTooLong(tree.Source.Path));
    }

    /// <summary>The places of the opening braces whose blocks end on the same line.</summary>
    private HashSet<int> FindOneLineBlocks(Piece[] pieces)
    {
        HashSet<int> found = [];
        Stack<int> open = [];
        foreach (var piece in pieces)
        {
            if (piece.Kind == OpenBrace)
                open.Push(piece.Span.Start);
            else if (piece.Kind == CloseBrace && open.Pop() is var start && tree.Lines.LineOf(start) == tree.Lines.LineOf(piece.Span.Start))
                found.Add(start);
        }

        return found;
    }

    private string Write(Piece[] pieces)
    {
        var staysOnOneLine = FindOneLineBlocks(pieces);
        for (int i = 0; i < pieces.Length; i++)
        {
            var piece = pieces[i];
            if (i > 0)
                Separate(pieces[i - 1], piece);
            Append(piece);
            indentation.Pass(piece);
            if (piece.Kind == OpenBrace && staysOnOneLine.Contains(piece.Span.Start))
                oneLineBlocks++;
            else if (piece.Kind == CloseBrace && oneLineBlocks > 0)
                oneLineBlocks--;
        }

        return pieces.Length == 0 ? "" : text.Append('\n').ToString();
    }

    private void Separate(Piece previous, Piece piece)
    {
        if (!BeginsLine(previous, piece))
        {
            text.Append(piece.IsSpacedFrom(previous) ? " " : "");
            return;
        }

        bool keepsBlankLine = piece.Breaks > 1 && previous.Kind != OpenBrace && piece.Kind != CloseBrace;
        text.Append('\n', keepsBlankLine ? 2 : 1).Append(' ', 2 * indentation.BeginLine(piece));
        lineHasCode = false;
    }

    private bool BeginsLine(Piece previous, Piece piece)
    {
        if (piece.Kind is Semicolon or OpenBrace || previous.Role == Role.Dash)
            return piece.Breaks > 0 && (previous.Role == Role.Comment || piece.Role == Role.Comment);
        return piece.Breaks > 0 || (piece.IsBetweenStatements && piece.Role != Role.Comment && lineHasCode && oneLineBlocks == 0);
    }

    private void Append(Piece piece)
    {
        var token = tree.Source.Text.AsSpan(piece.Span.Start, piece.Span.Length);
        if (piece.Kind == BlockComment)
            text.Append(token.ToString().ReplaceLineEndings("\n"));
        else
            text.Append(token.TrimEnd());
        lineHasCode |= piece.Role != Role.Comment;
    }
}
