using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>Checks expressions. One that is at fault becomes a plain number, so that a fault is reported once.</summary>
internal sealed partial class ExpressionChecker(SymbolTable symbols, SemanticErrors errors)
{
    // A longer chain is grouped in halves, to keep the tree shallow.
    private const int LongestChain = 32;

    private int written;

    private static Number Faulty => Number.One;

    public Expression Value(ExpressionSyntax syntax, Scope scope)
    {
        var value = Check(syntax, scope);
        if (!value.IsCondition)
            return value;
        if (!value.IsConstant && scope.Place != Place.Function)
            errors.ConditionAsNumber(syntax.Span);
        else if (!value.IsConstant)
            errors.NotSmooth(syntax.Span, "a comparison");
        return Apply.Indicator(value, At(syntax.Span));
    }

    /// <param name="syntax">The expression.</param>
    /// <param name="scope">The names in force.</param>
    /// <param name="role">What it is for, as in "a bound".</param>
    public Expression Constant(ExpressionSyntax syntax, Scope scope, string role) => RequireConstant(Value(syntax, scope), syntax.Span, role);

    /// <summary>Declares the indices of a loop in <paramref name="scope"/>. Those of a family belong to it.</summary>
    public Loop? Loop(IndexingSyntax? syntax, Scope scope, Symbol? family = null)
    {
        if (syntax is null)
            return null;
        List<LoopRange> ranges = [];
        foreach (var range in syntax.Ranges)
        {
            if (++scope.IndexCount == Limits.Indices + 1)
                errors.TooManyIndices(range.Span);
            var (first, last) = (Constant(range.First, scope, "a range"), Constant(range.Last, scope, "a range"));
            var index = new Symbol(SymbolKind.Index, range.Index ?? new NameSyntax("", range.Span), null) { IsConstant = true, Container = family };
            ranges.Add(new LoopRange(symbols.Declare(scope, index), first, last, range.Span.Start));
        }

        return new Loop([.. ranges], syntax.Filter is null ? null : AsCondition(RequireConstant(Check(syntax.Filter, scope), syntax.Filter.Span, "a filter"), 0));
    }

    private static Expression AsCondition(Expression expression, int at) => expression.IsCondition ? expression : Apply.NonZero(expression, at);

    /// <summary>Joins the operands from <paramref name="first"/> up to <paramref name="end"/>, from left to right.</summary>
    private static Expression Join(Expression[] operands, Operation[] before, int first, int end, bool isInverted, int at)
    {
        if (end - first > LongestChain)
        {
            int middle = (first + end) / 2;
            var right = Join(operands, before, middle, end, before[middle] is Operation.Subtract or Operation.Divide, at);
            return Combine(Invert(before[middle], isInverted), Join(operands, before, first, middle, isInverted, at), right, at);
        }

        var joined = operands[first];
        for (int i = first + 1; i < end; i++)
            joined = Combine(Invert(before[i], isInverted), joined, operands[i], at);
        return joined;
    }

    private static Operation Invert(Operation operation, bool isInverted) => !isInverted ? operation : operation switch
    {
        Operation.Add => Operation.Subtract,
        Operation.Subtract => Operation.Add,
        Operation.Multiply => Operation.Divide,
        _ => Operation.Multiply,
    };

    private static Apply Combine(Operation operation, Expression left, Expression right, int at)
    {
        if (operation is not (Operation.And or Operation.Or) || !left.IsConstant || right.IsConstant)
            return new Apply(operation, at, left, right);

        // In 'k > 1 and y[k - 1] > 0' the constant side decides whether the other is read at all.
        var other = Apply.Indicator(right, at);
        return Apply.NonZero(operation == Operation.And ? new Apply(Operation.If, at, left, other, Number.Zero) : new Apply(Operation.If, at, left, Number.One, other), at);
    }

    private Expression RequireConstant(Expression value, TextSpan span, string role)
    {
        if (value.IsConstant)
            return value;
        errors.NotConstant(span, role);
        return Faulty;
    }

    private Expression Condition(ExpressionSyntax syntax, Scope scope) => AsCondition(Check(syntax, scope), At(syntax.Span));

    private Expression Check(ExpressionSyntax syntax, Scope scope)
    {
        if (!(symbols.IsExpanding ? Spend(1) : CountWritten(syntax)))
            return Faulty;
        var expression = syntax switch
        {
            NumberSyntax number => new Number(number.Value),
            ParenthesizedSyntax parenthesized => Check(parenthesized.Inner, scope),
            UnarySyntax unary => Unary(unary, scope),
            ChainSyntax chain => chain.IsComparison ? Comparison(chain, scope) : Chain(chain, scope),
            ConditionalSyntax conditional => Conditional(conditional, scope),
            ReferenceSyntax reference => reference.Arguments is null ? Name(reference, scope, rank: 0) ?? Faulty : Invoke(reference, scope),
            ListSyntax list => Misplaced(list),
            _ => Faulty,
        };
        if (expression.Depth <= Limits.Depth)
            return expression;
        errors.TooDeep(syntax.Span);
        return Faulty;
    }

    // Numbers are free, since a long list of them compiles as one text.
    private bool CountWritten(ExpressionSyntax syntax)
    {
        if (written > Limits.Operations)
            return false;
        written += syntax switch { ChainSyntax chain => chain.Operators.Length, ReferenceSyntax or ConditionalSyntax => 1, _ => 0 };
        if (written > Limits.Operations)
            errors.TooManyOperations(syntax.Span);
        return written <= Limits.Operations;
    }

    private Expression Unary(UnarySyntax unary, Scope scope)
    {
        if (unary.Operation == Operation.Not)
            return new Apply(Operation.Not, At(unary.Span), Condition(unary.Operand, scope));
        var operand = Value(unary.Operand, scope);
        return unary.Operation == Operation.Add ? operand
            : operand is Number number ? new Number(0 - number.Value)
            : new Apply(Operation.Negate, At(unary.Span), operand);
    }

    private Expression Chain(ChainSyntax chain, Scope scope)
    {
        bool isLogical = chain.Operators[0].Operation is Operation.And or Operation.Or;
        var operands = Array.ConvertAll(chain.Operands, operand => isLogical ? Condition(operand, scope) : Value(operand, scope));
        var before = new Operation[operands.Length];
        for (int i = 1; i < before.Length; i++)
            before[i] = chain.Operators[i - 1].Operation;
        return Join(operands, before, 0, operands.Length, isInverted: false, At(chain.Span));
    }

    private Expression Comparison(ChainSyntax chain, Scope scope)
    {
        int at = At(chain.Span);
        var sides = Array.ConvertAll(chain.Operands, operand => Value(operand, scope));
        var comparisons = new Expression[chain.Operators.Length];
        for (int i = 0; i < comparisons.Length; i++)
            comparisons[i] = new Apply(chain.Operators[i].Operation, at, sides[i], sides[i + 1]);

        // The middle of 'a < b < c' stands twice, which is an expansion like any other.
        for (int i = 1; i < comparisons.Length; i++)
        {
            if (!Spend(sides[i].Size, chain.Span))
                return Faulty;
        }

        return Join(comparisons, Array.ConvertAll(comparisons, _ => Operation.And), 0, comparisons.Length, isInverted: false, at);
    }

    private Apply Conditional(ConditionalSyntax conditional, Scope scope)
    {
        var condition = Condition(conditional.Condition, scope);
        if (!condition.IsConstant)
            errors.NotSmooth(conditional.Span with { End = conditional.Condition.Span.End }, "'if'");
        return new Apply(Operation.If, At(conditional.Span), condition, Value(conditional.Then, scope), Value(conditional.Else, scope));
    }
}
