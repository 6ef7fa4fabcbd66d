using Antlr4.Runtime;
using static AlcLang.Compiler.Syntax.AlcParser;

namespace AlcLang.Compiler.Syntax;

/// <summary>Recognizes a syntax error as a filter that stands where other languages put it.</summary>
/// <param name="view">The source.</param>
/// <param name="tokens">The tokens, at the one that does not fit.</param>
/// <param name="context">The rule that met it.</param>
/// <param name="keyword">The kind of the statement's first token.</param>
internal sealed class FilterFault(TokenView view, ITokenStream tokens, ParserRuleContext context, int keyword)
{
    public const string InLoop = "sum(x[i] for i in 1..n if c)";

    private const string Choose = "choose a value with: if c then a else b";

    private IToken Found => tokens.LT(1);

    private string Example => context is DimensionsContext || context.Parent?.Parent is DimensionsContext ? "name[i in 1..n if c]" : InLoop;

    /// <summary>Where the filter belongs, or null if the fault is another.</summary>
    public string? Cure()
    {
        if (context is ExpressionContext { Start.Type: If, ChildCount: 2, Parent: RangeContext parent } && IsAfterComma(parent))
            return $"take away the comma before its 'if': {InLoop}";
        if (context is RangeContext range)
            return IsCondition(range) ? $"put it after the last range, with 'if' and without a comma: {Example}" : null;
        if (context.children is [.., IndexingContext indexing])
            return AfterRanges(hasFilter: indexing.If() is not null);
        if (Found.Type != If || context is NameContext || !tokens.LT(-1).EndsOperand())
            return null;
        return WordAfterCondition() switch
        {
            Then or Else => null,
            For when keyword != Constraint || context is not ConstraintContext => $"put it after the ranges: {InLoop}",
            _ => AmongIndices(),
        };
    }

    private static bool IsAfterComma(RangeContext range) => range.Parent.GetChild(0) != range && range.In() is null && range.Through() is null;

    private string? AfterRanges(bool hasFilter)
    {
        if (hasFilter && Found.Type is Comma or For && tokens.LA(3) == In)
            return "give all ranges first, and one filter after the last: i in 1..n, j in 1..m if c";
        if (hasFilter && Found.Type is Comma or If)
            return "join the conditions of one filter with 'and'";
        bool opensCondition = view.TextOf(Found) is "where" or "when" or "with" or "such" or "|" or ":" or "$";
        return opensCondition && !hasFilter ? $"begin it with 'if': {Example}" : null;
    }

    private bool IsCondition(RangeContext range) => IsAfterComma(range) && Enumerable
        .Range(range.Start.TokenIndex, Found.TokenIndex - range.Start.TokenIndex)
        .Any(index => tokens.Get(index).Type is >= Less and <= NotEqual);

    /// <summary>The kind of the token that ends the condition after an <c>if</c>.</summary>
    private int WordAfterCondition()
    {
        for (int index = Found.TokenIndex + 1, depth = 0; ; index++)
        {
            int kind = tokens.Get(index).Type;
            depth += kind is OpenParenthesis or OpenBracket ? 1 : kind is CloseParenthesis or CloseBracket ? -1 : 0;
            if (depth < 0 || kind is TokenConstants.EOF or Semicolon or OpenBrace or CloseCatalogue || (depth == 0 && kind is Then or Else or For))
                return kind;
        }
    }

    private string AmongIndices() => context switch
    {
        ConstraintContext or LabelContext => "put it among the indices: constraint name[i in 1..n if c]: ...",
        BlockContext or SubsystemContext when keyword == Subsystem => "put it among the indices: subsystem Name[k in 1..n if c] { ... }",
        VariableContext => $"put it among the indices: {view.TextOf(context.Start)} name[i in 1..n if c] in [lower, upper];",
        ParamContext or LetContext => $"put it among the indices, as in {view.TextOf(context.Start)} name[i in 1..n if c]; or {Choose}",
        LinkContext or OwnerContext => "put it after the ranges: ... for k in 1..n if c;",
        _ => $"put it after the ranges, within the brackets, as in {InLoop}; or {Choose}",
    };
}
