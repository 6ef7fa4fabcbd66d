namespace AlcLang.Compiler.Syntax;

/// <summary>Questions about an expression as it is written.</summary>
internal static class SyntaxWalk
{
    /// <summary>Whether it holds this name anywhere but after a dot.</summary>
    public static bool Mentions(this ExpressionSyntax syntax, string name) => syntax.Mentions(other => other == name);

    public static bool Mentions(this ExpressionSyntax syntax, Predicate<string> isSuch) =>
        (syntax is ReferenceSyntax reference && isSuch(reference.Name.Text)) || PartsOf(syntax).Any(part => part.Mentions(isSuch));

    public static ExpressionSyntax WithoutParentheses(this ExpressionSyntax syntax) =>
        syntax is ParenthesizedSyntax parenthesized ? parenthesized.Inner.WithoutParentheses() : syntax;

    private static IEnumerable<ExpressionSyntax> PartsOf(ExpressionSyntax? syntax) => syntax switch
    {
        ParenthesizedSyntax parenthesized => [parenthesized.Inner],
        UnarySyntax unary => [unary.Operand],
        ChainSyntax chain => chain.Operands,
        ConditionalSyntax choice => [choice.Condition, choice.Then, choice.Else],
        ListSyntax list => list.Items.Concat(PartsOf(list.Loop)),
        ReferenceSyntax reference => [.. reference.Indices, .. reference.Arguments ?? [], .. PartsOf(reference.Loop), .. PartsOf(reference.Member)],
        _ => [],
    };

    private static IEnumerable<ExpressionSyntax> PartsOf(IndexingSyntax? loop) =>
        loop is null ? [] : loop.Ranges.SelectMany(range => new[] { range.First, range.Last }).Append(loop.Filter).OfType<ExpressionSyntax>();
}
