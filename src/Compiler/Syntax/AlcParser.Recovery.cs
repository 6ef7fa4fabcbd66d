using Antlr4.Runtime;
using Antlr4.Runtime.Atn;

namespace AlcLang.Compiler.Syntax;

/// <summary>Unwinds from a syntax error to the statement that holds it.</summary>
internal sealed class AbandonedStatementException : Exception;

/// <summary>Recovery from errors: a statement's first error is its only one, and parsing goes on at the next statement.</summary>
internal partial class AlcParser
{
    private readonly TokenView view = null!;
    private readonly SyntaxErrors errors = null!;
    private int nesting;
    private int unclosedBraces;
    private IToken? resumeAt;

    public AlcParser(CommonTokenStream tokens, TokenView view, SyntaxErrors errors)
        : this(tokens, TextWriter.Null, TextWriter.Null)
    {
        (this.view, this.errors) = (view, errors);
        ErrorHandler = new Strategy(this);
        Interpreter.PredictionMode = PredictionMode.SLL;
        tokens.Fill();
        CheckTokens(tokens.GetTokens());
    }

    /// <summary>The statements that an error cut short.</summary>
    public HashSet<ParserRuleContext> Broken { get; } = [];

    private IToken Previous => TokenStream.LT(-1) ?? CurrentToken;

    private bool IsAtBlockEnd => CurrentToken.IsEnd() || (CurrentToken.Type == CloseBrace && nesting > 0);

    public override void EnterRule(ParserRuleContext context, int state, int rule)
    {
        base.EnterRule(context, state, rule);
        nesting += Nests(context) ? 1 : 0;
    }

    public override void ExitRule()
    {
        var context = Context;
        nesting -= Nests(context) ? 1 : 0;
        base.ExitRule();

        // Every operand passes through all levels of precedence. Keeping those without an operator would take most of the memory.
        if (context is { RuleIndex: >= RULE_disjunction and <= RULE_power, children: [ParserRuleContext only] })
            (Context.children[^1], only.Parent) = (only, Context);
    }

    private static bool Nests(ParserRuleContext context) => context.RuleIndex switch
    {
        RULE_block or RULE_expression or RULE_unit => true,
        RULE_value => context.Start.Type == OpenBracket,
        RULE_negation => context.Start.Type == Not,
        RULE_signed => context.Parent is SignedContext or PowerContext,
        _ => false,
    };

    private void CheckTokens(IList<IToken> tokens)
    {
        foreach (var token in tokens)
        {
            unclosedBraces += token.Type == OpenBrace ? 1 : token.Type == CloseBrace ? -1 : 0;
            if (token.Type == BlockComment && !view.TextOf(token).AsSpan(2).EndsWith("*/"))
                errors.UnclosedComment(token.Span());
        }
    }

    /// <summary>Whether the parser stands at a keyword that opens a line, and that is not being used as a name.</summary>
    private bool IsAtNewStatement()
    {
        var next = TokenStream.LT(2);
        return CurrentToken.IsStatementKeyword() && !view.AreOnOneLine(Previous, CurrentToken)
            && (next.Type is OpenBrace or Number or Quoted || (next.IsName() && next.Type is not (StartWord or Scale or Under)));
    }

    // In 'skip unit every 2' a name follows a name, wherever the line breaks.
    private bool IsAtCountOfStep() =>
        view.TextOf(TokenStream.LT(2)) is "from" or "after" or "skip" or "every" && StatementStart().Type == Extern;

    private bool IsAtNewStep() => CurrentToken.Type == CloseBrace
        || (view.TextOf(CurrentToken) is "copy" or "write" or "run" or "read" && !view.AreOnOneLine(Previous, CurrentToken));

    /// <summary>Runs before each decision of the parser.</summary>
    private void LookAhead()
    {
        if (nesting > Limits.Nesting || (Context is ConstraintContext && Previous == Context.Start && IsLabelTooDeep()))
        {
            errors.TooDeep(CurrentToken.Span());
            throw new AbandonedStatementException();
        }

        if (Context is FileContext or BlockContext)
            SkipToStatement();
        else if (Context is StepsContext && Previous.Type is OpenBrace or Semicolon && (CurrentToken.IsEnd() || IsAtNewStatement()))
            throw Unexpected(CurrentToken, CloseBrace);
        else if (Context is StepContext && Previous.Type is Quoted or Number && IsAtNewStep())
            throw Unexpected(CurrentToken, Semicolon);
        else if (Context is PrimaryContext or UnitPowerContext && Context.ChildCount == 0 && IsAtNewStatement() && !IsAtCountOfStep())
            throw Unexpected(CurrentToken, expected: 0);
    }

    // Telling 'c[...]:' from 'x[...] <= ...' looks past the brackets, before any rule has counted their depth.
    private bool IsLabelTooDeep()
    {
        if (!CurrentToken.IsName() || TokenStream.LA(2) != OpenBracket)
            return false;
        int depth = 0, operators = 0;
        for (int index = TokenStream.Index + 1; TokenStream.Get(index) is { Type: not (TokenConstants.EOF or Semicolon) } token; index++)
        {
            depth += token.Type is OpenBracket or OpenParenthesis ? 1 : token.Type is CloseBracket or CloseParenthesis ? -1 : 0;
            if (token.Channel == TokenConstants.DefaultChannel && (depth <= 0 || token.Type == Through))
                return false;
            operators += token.Type is Caret or If or Not or Plus or Minus ? 1 : 0;
            if (depth + operators > Limits.Nesting)
                return true;
        }

        return false;
    }

    private void SkipToStatement()
    {
        while (!IsAtBlockEnd && !CurrentToken.IsStatementKeyword() && CurrentToken.Type != Semicolon)
        {
            errors.NotAStatement(CurrentToken.Span(), view.TextOf(CurrentToken));
            bool isStrayBrace = CurrentToken.Type == CloseBrace;
            if (CurrentToken.Type != OpenBrace)
                TokenStream.Consume();
            if (!isStrayBrace)
                SkipTokens(keepsBlock: false);
        }

        if (Context is BlockContext && unclosedBraces > 0 && CurrentToken.Type is Subsystem or Coupling or Coordination)
        {
            unclosedBraces--;
            throw Unexpected(CurrentToken, CloseBrace);
        }
    }

    private void SkipRestOfStatement()
    {
        Broken.Add(Context);
        if (Context.GetRuleContext<AnalysisContext>(0)?.steps() is not null)
        {
            SkipSteps();
            return;
        }

        bool hasBlock = Context.Start.Type is Subsystem or Coupling or Coordination or Function;
        if (hasBlock && Context.GetChild<ParserRuleContext>(0)?.GetRuleContext<BlockContext>(0) is not null)
            return;
        SkipTokens(keepsBlock: hasBlock && nesting < Limits.Nesting);
        if (CurrentToken.Type != OpenBrace)
            return;
        try
        {
            block();
        }
        catch (AbandonedStatementException)
        {
            // The block lacks its closing brace, and the next statement has begun.
        }
    }

    private void SkipSteps()
    {
        while (!CurrentToken.IsEnd() && CurrentToken.Type != CloseBrace && !IsAtNewStatement())
            TokenStream.Consume();
        if (CurrentToken.Type == CloseBrace)
            TokenStream.Consume();
    }

    private void SkipTokens(bool keepsBlock)
    {
        for (int braces = 0; !CurrentToken.IsEnd(); TokenStream.Consume())
        {
            int kind = CurrentToken.Type;
            bool isNewLine = CurrentToken.IsStatementKeyword() && !view.AreOnOneLine(Previous, CurrentToken);
            if (braces == 0 && (kind == Semicolon || IsAtBlockEnd || isNewLine || (kind == OpenBrace && keepsBlock) || CurrentToken == resumeAt))
                return;
            braces += kind == OpenBrace ? 1 : kind == CloseBrace && braces > 0 ? -1 : 0;
        }
    }

    /// <param name="found">The token that does not fit.</param>
    /// <param name="expected">The one kind of token that would, or 0.</param>
    private AbandonedStatementException Unexpected(IToken found, int expected)
    {
        TokenStream.Seek(found.TokenIndex);
        int keyword = StatementStart().Type;
        var fault = new SyntaxFault(view, Previous, found, TokenStream.LT(2), expected, Context.RuleIndex, keyword);
        resumeAt = fault.LacksSemicolon ? found : null;
        if (new FilterFault(view, TokenStream, Context, keyword).Cure() is { } cure)
            errors.MisplacedFilter(found.Span(), cure);
        else
            fault.Report(errors, Context is BlockContext or StepsContext ? Context.Start : null);
        return new AbandonedStatementException();
    }

    private IToken StatementStart()
    {
        var statement = Context;
        while (statement.Parent is ParserRuleContext parent and not StatementContext)
            statement = parent;
        return statement.Start;
    }

    private sealed class Strategy(AlcParser parser) : DefaultErrorStrategy
    {
        public override void Sync(Parser recognizer) => parser.LookAhead();

        public override IToken RecoverInline(Parser recognizer)
        {
            var expected = parser.GetExpectedTokens();
            throw parser.Unexpected(parser.CurrentToken, expected.Count == 1 ? expected.MinElement : 0);
        }

        public override void ReportError(Parser recognizer, RecognitionException e) => throw parser.Unexpected(e.OffendingToken, expected: 0);
    }
}
