using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>Checks expressions. One that is at fault becomes a number that fits any unit, so that a fault is reported once.</summary>
internal sealed partial class ExpressionChecker(SymbolTable symbols, UnitChecker units, SemanticErrors errors)
{
    // A longer chain is grouped in halves, to keep the tree shallow.
    private const int LongestChain = 32;

    private int written;

    private static Expression Faulty { get; } = Number.One.In(ValueUnit.Unknown);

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

    /// <summary>A constant that must be dimensionless, such as an index.</summary>
    public Expression Count(ExpressionSyntax syntax, Scope scope, string role) =>
        units.Converter.ToNumber(new Operand(Constant(syntax, scope, role), syntax.Span), role);

    /// <summary>Checks something for its outcome alone: nothing is reported, counted or put on record.</summary>
    public T Trial<T>(Func<T> check)
    {
        var before = (errors.Bag.IsSilent, written, expansion);
        var (symbolCount, referenceCount) = (symbols.Symbols.Count, symbols.References.Count);
        errors.Bag.IsSilent = true;
        var outcome = check();
        (errors.Bag.IsSilent, written, expansion) = before;
        symbols.TakeBack(symbolCount, referenceCount);
        return outcome;
    }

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
            var (first, last) = (Count(range.First, scope, "a range"), Count(WithoutFilter(range, scope), scope, "a range"));
            var index = new Symbol(SymbolKind.Index, range.Index ?? new NameSyntax("", range.Span), null) { IsConstant = true, Container = family };
            ranges.Add(new LoopRange(symbols.Declare(scope, index), first, last, range.Span.Start));
        }

        return new Loop([.. ranges], syntax.Filter is null ? null : AsCondition(RequireConstant(Check(syntax.Filter, scope), syntax.Filter.Span, "a filter"), 0));
    }

    /// <summary>The ranges of an array that is passed whole. Each is checked by itself, so that none can read another's index.</summary>
    public LoopRange[] Shape(PortSyntax port, Scope scope)
    {
        if (port.Indexing is not { } indexing)
            return [];
        if (indexing.Filter is not null)
            errors.FilteredPort(indexing.Filter.Span, port.Name);
        if (indexing.Ranges.Length > Limits.Indices)
            errors.TooManyIndices(indexing.Span);
        return Array.ConvertAll(indexing.Ranges, range =>
            Loop(new IndexingSyntax([range], null, range.Span), new Scope(scope, scope.Place) { IndexCount = 0 })!.Ranges[0]);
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

    /// <summary>The end of a range. In <c>i in 1..n and i != k</c> it has swallowed what was meant as a filter.</summary>
    private ExpressionSyntax WithoutFilter(RangeSyntax range, Scope scope)
    {
        if (range is not { Index.Text: var index, Last: ChainSyntax { Operators: [{ Operation: Operation.And } joint, ..] } chain }
            || scope.Find(index) is not null || !chain.Mentions(index))
        {
            return range.Last;
        }

        new SyntaxErrors(errors.Bag).MisplacedFilter(joint.Span, $"begin it with 'if': {FilterFault.InLoop}");
        return chain.Operands[0];
    }

    private Operand Operand(ExpressionSyntax syntax, Scope scope) => new(Value(syntax, scope), syntax.Span);

    private Operand[] Operands(ExpressionSyntax[] syntax, Scope scope) => Array.ConvertAll(syntax, each => Operand(each, scope));

    private int At(TextSpan span) => symbols.At(span);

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
            NumberSyntax number => Literal(number.Value),
            MeasureSyntax measure => new Number(measure.Value).In(units.Declared(measure.Unit)),
            ParenthesizedSyntax parenthesized => Check(parenthesized.Inner, scope),
            UnarySyntax unary => Unary(unary, scope),
            ChainSyntax chain => chain.IsComparison ? Comparison(chain, scope) : Chain(chain, scope),
            ConditionalSyntax conditional => Conditional(conditional, scope),
            ReferenceSyntax reference => reference.Arguments is null ? Name(reference, scope, rank: 0) ?? Faulty : Invoke(reference, scope),
            ListSyntax list => Misplaced(list),
            _ => Faulty,
        };
        units.Converter.HasMetUnits |= !expression.Unit.IsOne;
        if (expression.Depth <= Limits.Depth)
            return expression;
        errors.TooDeep(syntax.Span);
        return Faulty;
    }

    private static Expression Literal(double value) =>
        new Number(value).In(value == 0 || double.IsInfinity(value) ? ValueUnit.Any : ValueUnit.Plain);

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
        var operand = Operand(unary.Operand, scope);
        if (unary.Operation == Operation.Add)
            return operand.Value;

        // The sign of -40 [degC] is part of the number.
        var (values, unit) = unary.Operand is MeasureSyntax ? new Reckoning([operand.Value], operand.Unit) : units.Algebra.Negate(operand);
        return values[0] is Number number ? new Number(0 - number.Value).In(unit) : new Apply(Operation.Negate, At(unary.Span), values).In(unit);
    }

    private Expression Chain(ChainSyntax chain, Scope scope)
    {
        Operation[] before = [default, .. chain.Operators.Select(each => each.Operation)];
        var (operands, unit) = before[1] switch
        {
            Operation.And or Operation.Or => new(Array.ConvertAll(chain.Operands, operand => Condition(operand, scope)), ValueUnit.Plain),
            Operation.Add or Operation.Subtract => units.Algebra.Sum(Operands(chain.Operands, scope), before),
            Operation.Power => units.Algebra.Power(Operand(chain.Operands[0], scope), Operand(chain.Operands[1], scope)),
            _ => units.Algebra.Product(Operands(chain.Operands, scope), before),
        };
        return Join(operands, before, 0, operands.Length, isInverted: false, At(chain.Span)).In(unit);
    }

    private Expression Comparison(ChainSyntax chain, Scope scope)
    {
        int at = At(chain.Span);
        var sides = units.Algebra.Unify(Operands(chain.Operands, scope), UnitAlgebra.Comparing).Operands;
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

    private Expression Conditional(ConditionalSyntax conditional, Scope scope)
    {
        var condition = Condition(conditional.Condition, scope);
        if (!condition.IsConstant)
            errors.NotSmooth(conditional.Span with { End = conditional.Condition.Span.End }, "'if'");
        var (branches, unit) = units.Algebra.Unify(Operands([conditional.Then, conditional.Else], scope), "choose between {0} and {1}");
        return new Apply(Operation.If, At(conditional.Span), condition, branches[0], branches[1]).In(unit);
    }
}
