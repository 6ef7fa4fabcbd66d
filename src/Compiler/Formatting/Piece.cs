using AlcLang.Compiler.Syntax;
using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.Compiler.Formatting;

/// <summary>What a token does where it stands. Its kind alone does not say: <c>start</c> may be a name, and <c>-</c> a sign.</summary>
internal enum Role
{
    Comment,

    /// <summary>A name, a number, a string or a closing bracket, after which an operator may follow.</summary>
    Operand,
    Keyword,
    Sign,

    /// <summary>The first half of a link's <c>--</c>.</summary>
    Dash,

    /// <summary>The <c>*</c> or <c>/</c> of a unit.</summary>
    UnitOperator,
    Punctuation,
}

/// <summary>A token of a file without syntax errors, with what its layout depends on.</summary>
/// <param name="Kind">A constant of <see cref="AlcLexer"/>.</param>
/// <param name="Span">Its place.</param>
/// <param name="Role">What it does.</param>
/// <param name="Breaks">How many line ends the author left before it.</param>
/// <param name="IsBetweenStatements">Whether no statement is under way before it.</param>
internal readonly record struct Piece(int Kind, TextSpan Span, Role Role, int Breaks, bool IsBetweenStatements)
{
    public static IEnumerable<Piece> Of(SyntaxTree tree)
    {
        var previous = new Piece(Semicolon, default, Role.Punctuation, 0, true);
        int end = 0, depth = 0, unit = 0;
        bool isInLinkEnds = false;
        foreach (var (kind, span) in tree.Tokens)
        {
            bool isFirst = previous.Kind is Semicolon or OpenBrace or CloseBrace;
            bool followsOperand = previous.Role == Role.Operand;
            while (unit < tree.Units.Count && tree.Units[unit].Span.End <= span.Start)
                unit++;
            bool isInUnit = unit < tree.Units.Count && tree.Units[unit].Span.Contains(span.Start);
            var role = kind switch
            {
                LineComment or BlockComment => Role.Comment,
                Identifier or Number or Quoted or CloseParenthesis or CloseBracket => Role.Operand,
                >= Model and <= Under => isFirst || followsOperand ? Role.Keyword : Role.Operand,
                >= If and <= Not => Role.Keyword,
                Times or Divide when isInUnit => Role.UnitOperator,
                Minus when isInLinkEnds && depth == 0 => followsOperand ? Role.Dash : Role.Punctuation,
                Plus or Minus when !followsOperand => Role.Sign,
                _ => Role.Punctuation,
            };
            var piece = new Piece(kind, span, role, tree.Lines.LineOf(span.Start) - tree.Lines.LineOf(end), isFirst);
            yield return piece;

            end = span.End;
            if (role == Role.Comment)
                continue;
            previous = piece;
            depth += kind is OpenParenthesis or OpenBracket ? 1 : kind is CloseParenthesis or CloseBracket ? -1 : 0;
            isInLinkEnds = isFirst ? kind == Link : isInLinkEnds && (kind != For || depth > 0);
        }
    }

    /// <summary>Whether a space parts it from the piece before it on its line.</summary>
    public bool IsSpacedFrom(Piece previous)
    {
        if (Kind == LineComment)
            return true;
        if (Kind is Comma or Semicolon or Colon or CloseParenthesis or CloseBracket || previous.Kind is OpenParenthesis or OpenBracket)
            return false;
        if (Role == Role.Comment || previous.Role == Role.Comment)
            return true;
        if (Kind is Caret or Dot or Through || previous.Kind is Caret or Dot or Through || previous.Role is Role.Sign or Role.Dash)
            return false;
        if (Role == Role.UnitOperator || previous.Role == Role.UnitOperator)
            return false;
        if (Kind == OpenBracket && previous.Kind == Number)
            return true;
        return Kind is OpenParenthesis or OpenBracket ? previous.Role != Role.Operand : (previous.Kind, Kind) != (OpenBrace, CloseBrace);
    }
}
