using System.Globalization;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.Runtime.Units;
using static AlcLang.Compiler.Syntax.AlcLexer;

namespace AlcLang.LanguageServer.Features;

/// <summary>Units in words, and where one may be written.</summary>
internal static class UnitHelp
{
    /// <summary>The name of a unit that a cursor is in, or just after.</summary>
    public static NameSyntax? NameAt(Document document, int offset) => document.Syntax.Units.SelectMany(unit => unit.Factors)
        .Select(factor => factor.Name)
        .FirstOrDefault(name => name.Span.Start <= offset && offset <= name.Span.End);

    /// <summary>In coherent SI, as "4.448221615 N".</summary>
    public static string SizeOf(Unit unit)
    {
        string coherent = unit.Dimension.IsNone ? "" : $" {unit.Dimension}";
        string size = unit.Factor.ToString("g10", CultureInfo.InvariantCulture) + coherent;
        string zero = unit.HasOffset ? $" from a zero at {unit.Offset.ToString("g10", CultureInfo.InvariantCulture)}{coherent}" : "";
        return size + zero;
    }

    /// <summary>Whether these first tokens of a statement end within a unit, where a name may come next.</summary>
    public static bool ExpectsUnit(ReadOnlySpan<Token> before)
    {
        if (before is not [.., { Kind: Colon or OpenBracket or Times or Divide or OpenParenthesis }])
            return false;
        int start = before.Length - 1;
        while (start > 0 && MayBeInUnit(before[start]))
            start--;
        return before[..(start + 1)] is [.., { Kind: AlcLexer.Number }, { Kind: OpenBracket }]
            or [{ Kind: Param or Var or Shared or Let or Table or Extern or Function }, .., { Kind: Colon }] && !Closes(before[start..]);
    }

    private static bool MayBeInUnit(Token token) =>
        token.IsName() || token.Kind is AlcLexer.Number or Times or Divide or Caret or Minus or OpenParenthesis or CloseParenthesis;

    // In "(a: m) (" or "x: m start 2 *" the unit has ended.
    private static bool Closes(ReadOnlySpan<Token> tokens)
    {
        int depth = 0;
        foreach (var token in tokens)
        {
            depth += token.Kind == OpenParenthesis ? 1 : token.Kind == CloseParenthesis ? -1 : 0;
            if (depth < 0 || token.Kind is IntegerWord or StartWord or Scale)
                return true;
        }

        return false;
    }
}
