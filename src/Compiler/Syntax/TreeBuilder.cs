using System.Diagnostics;
using System.Text;
using AlcLang.Runtime.Model;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using static AlcLang.Compiler.Syntax.AlcParser;

namespace AlcLang.Compiler.Syntax;

/// <summary>Turns ANTLR's parse tree into our own. In a broken statement any part of the parse tree may be null.</summary>
internal sealed class TreeBuilder(TokenView view, HashSet<ParserRuleContext> broken, SyntaxErrors errors)
{
    // Where the missing parts of the current statement are said to be.
    private TextSpan statementEnd;

    public UnitBuilder Units { get; } = new(view, errors);

    public StatementSyntax[] Statements(ParserRuleContext? block) =>
        [.. (block?.GetRuleContexts<StatementContext>() ?? []).Where(statement => statement.Start.Type != Semicolon).Select(Statement)];

    private static Operation OperationOf(IToken token) => token.Type switch
    {
        Plus => Operation.Add,
        Minus => Operation.Subtract,
        Times => Operation.Multiply,
        Divide => Operation.Divide,
        Caret => Operation.Power,
        Less => Operation.Less,
        LessOrEqual => Operation.LessOrEqual,
        Greater => Operation.Greater,
        GreaterOrEqual => Operation.GreaterOrEqual,
        Equal or Assign => Operation.Equal,
        NotEqual => Operation.NotEqual,
        And => Operation.And,
        _ => Operation.Or,
    };

    private StatementSyntax Statement(StatementContext context)
    {
        var span = context.Span();
        statementEnd = new TextSpan(span.End, span.End);
        StatementSyntax statement = context.GetChild(0) switch
        {
            HeaderContext header => new HeaderSyntax(Name(header.name())),
            InclusionContext import => import.Quoted()?.Symbol is { } path ? new ImportSyntax(Unquote(path), path.Span()) : new ImportSyntax("", span),
            UnitDeclarationContext unit => new UnitDeclarationSyntax(Name(unit.name()), Optional(unit.expression())),
            ParamContext param => new ParamSyntax(Name(param.name()), Indexing(param.dimensions()), Unit(param.annotation()), Expression(param.value())),
            TableContext table => new TableSyntax(Name(table.name()), Ports(table.ports()), Provider(table.provider())),
            VariableContext variable => Variable(variable),
            LetContext let => new LetSyntax(Name(let.name()), Indexing(let.dimensions()), Unit(let.annotation()), Expression(let.value())),
            FunctionContext function => new FunctionSyntax(Name(function.name()), Ports(function.ports()), function.expression() is { } value
                ? [new ReturnSyntax(Expression(value)) { Span = value.Span(), Keyword = value.Span() }]
                : Body(function)),
            ResultContext result => new ReturnSyntax(Expression(result.expression())),
            AnalysisContext analysis => Extern(analysis),
            SubsystemContext subsystem => new SubsystemSyntax(
                Name(subsystem.name()), Indexing(subsystem.dimensions()), subsystem.reference() is { } parent ? Reference(parent) : null, Body(subsystem)),
            CouplingContext coupling => new CouplingSyntax(Body(coupling)),
            ObjectiveContext objective => new ObjectiveSyntax(objective.Start.Type == Maximize, Expression(objective.expression())),
            ConstraintContext constraint => new ConstraintSyntax(
                constraint.label()?.name() is { } name ? Name(name) : null, Indexing(constraint.label()?.dimensions()),
                Expression(constraint.expression()), Optional(constraint.scale()?.expression())),
            CoordinationContext coordination => new CoordinationSyntax(Name(coordination.name()), Body(coordination)),
            LinkContext link when link.Colon() is null => new LinkSyntax(null, Reference(link.reference(0)), Reference(link.reference(1)), Indexing(link.indexing())),
            LinkContext link => new LinkSyntax(Reference(link.reference(0)), Reference(link.reference(1)), Reference(link.reference(2)), Indexing(link.indexing())),
            OwnerContext owner => new OwnerSyntax(Reference(owner.reference(0)), Reference(owner.reference(1)), Indexing(owner.indexing())),
            _ => throw new UnreachableException(),
        };
        return statement with { Span = span, Keyword = context.Start.Span(), IsBroken = broken.Contains(context) };
    }

    // After an error in its head, a statement's block is parsed as the statement's own child.
    private StatementSyntax[] Body(ParserRuleContext context) =>
        Statements(context.GetRuleContext<BlockContext>(0) ?? ((ParserRuleContext)context.Parent).GetRuleContext<BlockContext>(0));

    private VariableSyntax Variable(VariableContext variable)
    {
        ParserRuleContext?[] seconds = [variable.bounds(1), variable.catalogue(1), variable.startValue(1), variable.scale(1)];
        foreach (var repeated in seconds.Select(clause => clause?.Start).Append(variable.IntegerWord(1)?.Symbol).OfType<IToken>())
            errors.RepeatedClause(repeated.Span(), view.TextOf(repeated));
        var catalogue = variable.catalogue(0);
        if (catalogue is not null && variable.IntegerWord(0) is { } integer)
            errors.IntegerWithCatalogue(integer.Symbol.Span());
        return new VariableSyntax(
            Name(variable.name()), variable.Start.Type == Shared, Indexing(variable.dimensions()), Unit(variable.annotation()),
            Optional(variable.bounds(0)?.expression(0)), Optional(variable.bounds(0)?.expression(1)),
            Optional(variable.startValue(0)?.expression()), Optional(variable.scale(0)?.expression()))
        {
            IsInteger = variable.IntegerWord(0) is not null,
            Catalogue = catalogue is null ? null : new(Expressions(catalogue.expression()), Indexing(catalogue.indexing()), catalogue.Span()),
        };
    }

    private NameSyntax Name(NameContext? name) => name is { ChildCount: > 0 }
        ? new NameSyntax(view.TextOf(name.Start), name.Start.Span())
        : new NameSyntax("", statementEnd);

    private UnitSyntax? Unit(AnnotationContext? annotation) => annotation is null ? null : Units.Build(annotation.unit(), statementEnd);

    private ExternSyntax Extern(AnalysisContext analysis) => new(
        Name(analysis.name(0)),
        Ports(analysis.ports(0)),
        Ports(analysis.ports(1)),
        new ProviderSyntax(Name(analysis.name(1)), Texts(analysis.texts()?.Quoted())),
        analysis.steps()?.step().Select(Step).ToArray());

    private PortSyntax[] Ports(PortsContext? ports) =>
        [.. (ports?.port() ?? []).Select(port => new PortSyntax(Name(port.name()), Indexing(port.dimensions()), Unit(port.annotation())))];

    private StepSyntax Step(StepContext step) => new(
        Name(step.name(0)),
        Texts(step.Quoted()),
        step.name(1) is { } output ? Name(output) : null,
        Array.ConvertAll(step.clause(), Clause));

    private ClauseSyntax Clause(ClauseContext clause) => new(
        Name(clause.name()),
        clause.Quoted() is { } literal ? Unquote(literal.Symbol) : null,
        Optional(clause.expression()));

    private ProviderSyntax Provider(ProviderContext? provider) => new(Name(provider?.name()), Texts(provider?.texts()?.Quoted()));

    private string[] Texts(ITerminalNode[]? literals) => [.. (literals ?? []).Select(literal => Unquote(literal.Symbol))];

    private string Unquote(IToken literal)
    {
        string text = view.TextOf(literal);
        var value = new StringBuilder();
        for (int i = 1; i < text.Length - 1; i++)
            value.Append(text[i] == '\\' && text[i + 1] is '\\' or '"' && i + 2 < text.Length ? text[++i] : text[i]);
        return value.ToString();
    }

    private IndexingSyntax? Indexing(DimensionsContext? dimensions) => Indexing(dimensions?.indexing());

    private IndexingSyntax? Indexing(IndexingContext? indexing) =>
        indexing is null ? null : new IndexingSyntax([.. indexing.range().Select(Range)], Optional(indexing.expression()), indexing.Span());

    private RangeSyntax Range(RangeContext range) =>
        new(range.name() is { } index ? Name(index) : null, Expression(range.expression(0)), Expression(range.expression(1)), range.Span());

    private ExpressionSyntax? Optional(ExpressionContext? expression) => expression is null ? null : Expression(expression);

    private ExpressionSyntax[] Expressions(ParserRuleContext[]? contexts) => [.. (contexts ?? []).Select(Expression)];

    private ExpressionSyntax Expression(IParseTree? tree)
    {
        if (tree is not ParserRuleContext { ChildCount: > 0 } context)
            return new MissingSyntax(statementEnd);
        var span = context.Span();
        return context switch
        {
            ReferenceContext reference => Reference(reference),
            { children: [ParserRuleContext only] } => Expression(only),
            ValueContext list => new ListSyntax(Expressions(list.value()), Indexing(list.indexing()), span),
            ExpressionContext choice => new ConditionalSyntax(Expression(choice.expression(0)), Expression(choice.expression(1)), Expression(choice.expression(2)), span),
            PrimaryContext { Start.Type: Number } literal => Literal(literal),
            PrimaryContext => new ParenthesizedSyntax(Expression(context.GetChild(1)), span),
            NegationContext => new UnarySyntax(Operation.Not, Expression(context.GetChild(1)), span),
            SignedContext => new UnarySyntax(context.Start.Type == Minus ? Operation.Negate : Operation.Add, Expression(context.GetChild(1)), span),
            _ => Chain(context, span),
        };
    }

    private ExpressionSyntax Literal(PrimaryContext literal)
    {
        double value = view.ValueOf(literal.Start);
        if (double.IsInfinity(value))
            errors.NumberTooLarge(literal.Start.Span());
        return literal.ChildCount == 1
            ? new NumberSyntax(value, literal.Span())
            : new MeasureSyntax(value, Units.Build(literal.unit(), statementEnd), literal.Span());
    }

    private ChainSyntax Chain(ParserRuleContext context, TextSpan span)
    {
        var operators = new OperatorSyntax[context.ChildCount / 2];
        var operands = new ExpressionSyntax[operators.Length + 1];
        for (int i = 0; i < operands.Length; i++)
            operands[i] = Expression(context.GetChild(2 * i));
        for (int i = 0; i < operators.Length; i++)
        {
            var token = ((ITerminalNode)context.GetChild(2 * i + 1)).Symbol;
            if (token.Type == Assign && operands[i + 1] is not MissingSyntax)
                errors.LoneEquals(token.Span());
            operators[i] = new OperatorSyntax(OperationOf(token), token.Span());
        }

        return new ChainSyntax(operands, operators, span);
    }

    private ReferenceSyntax Reference(ReferenceContext? reference)
    {
        var arguments = reference?.arguments();
        return new ReferenceSyntax(
            Name(reference?.name()), Expressions(reference?.subscript()?.expression()),
            arguments is null ? null : Expressions(arguments.value()), Indexing(arguments?.indexing()),
            Member(reference?.member(0), Member(reference?.member(1), null)),
            reference is null ? statementEnd : reference.Span());
    }

    private ReferenceSyntax? Member(MemberContext? member, ReferenceSyntax? next) => member is null
        ? null
        : new ReferenceSyntax(Name(member.name()), Expressions(member.subscript()?.expression()), null, null, next, member.Span());
}
