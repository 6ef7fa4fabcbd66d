using AlcLang.Runtime.Model;
using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

/// <summary>An expression with its names resolved, and with functions of variables expanded.</summary>
internal abstract class Expression
{
    protected Expression(bool isConstant, Expression[] children, int ownDepth = 1, ValueUnit? unit = null)
    {
        (IsConstant, Children, Unit) = (isConstant, children, unit ?? ValueUnit.Plain);
        foreach (var child in children)
            (IsConstant, Size, Depth) = (IsConstant && child.IsConstant, Size + child.Size, Math.Max(Depth, child.Depth));
        (Size, Depth) = (Size + 1, Depth + ownDepth);
    }

    public Expression[] Children { get; }

    /// <summary>Whether it depends on no variable, so that it is computed when data is bound.</summary>
    public bool IsConstant { get; }

    /// <summary>Its number of operations and operands.</summary>
    public int Size { get; }

    public int Depth { get; }

    /// <summary>What its number counts in. Only the checker reads this: conversions are factors like any others.</summary>
    public ValueUnit Unit { get; private set; }

    /// <summary>Set on an <c>abs</c>, <c>min</c> or <c>max</c> on variables.</summary>
    public KinkSite? Kink { get; set; }

    /// <summary>Whether it is true or false, and not a number.</summary>
    public bool IsCondition => this is Apply { Operation: >= Operation.Less and <= Operation.Not };

    /// <summary>The same number, said to be in this unit. It is a copy, since an expression may stand in several places.</summary>
    public Expression In(ValueUnit unit)
    {
        if (unit == Unit)
            return this;
        var copy = (Expression)MemberwiseClone();
        copy.Unit = unit;
        return copy;
    }
}

internal sealed class Number(double value) : Expression(true, [])
{
    public static readonly Number Zero = new(0);
    public static readonly Number One = new(1);

    public double Value => value;
}

/// <summary>The value of a symbol, or of one of its elements; <c>via</c> is the subsystem that it is read in, from outside.</summary>
internal sealed class Read(Symbol symbol, Expression[] indices, int at = 0, Read? via = null)
    : Expression(symbol.IsConstant, via is null ? indices : [.. indices, via], unit: symbol.Unit)
{
    public Symbol Symbol => symbol;

    public ReadOnlySpan<Expression> Indices => Children.AsSpan(0, Children.Length - (Via is null ? 0 : 1));

    public int At => at;

    public Read? Via { get; } = via;
}

/// <summary>An operator or a built-in function, applied to its children.</summary>
internal sealed class Apply : Expression
{
    // A kernel's Hessian grows with the square of this, so heavier operands get kernels of their own.
    private const int HeaviestOperand = 40;

    public Apply(Operation operation, int at, params Expression[] operands)
        : base(true, operands)
    {
        (Operation, At) = (operation, at);
        foreach (var operand in operands)
            Weight += operand.IsConstant ? 0 : operand is Apply { IsHeavy: false } light ? light.Weight : 1;
    }

    public Operation Operation { get; }

    public int At { get; }

    public bool IsHeavy => Weight > HeaviestOperand;

    /// <summary>The size of the kernel that would have it as its root.</summary>
    private int Weight { get; } = 1;

    /// <summary>A condition as 1 or 0.</summary>
    public static Apply Indicator(Expression condition, int at) => new(Operation.If, at, condition, Number.One, Number.Zero);

    /// <summary>A number as a condition.</summary>
    public static Apply NonZero(Expression value, int at) => new(Operation.NotEqual, at, value, Number.Zero);
}

internal sealed record LoopRange(Symbol Index, Expression First, Expression Last, int At);

internal sealed record Loop(LoopRange[] Ranges, Expression? Filter)
{
    public Expression[] Parts => [.. Ranges.SelectMany(range => new[] { range.First, range.Last }), .. Filter is null ? [] : new[] { Filter }];
}

/// <summary>The sum, the product, the least or the largest of a body over a loop.</summary>
internal sealed class Reduction(Operation operation, Loop loop, Expression body, int at)
    : Expression(true, [body, .. loop.Parts], loop.Ranges.Length)
{
    public Operation Operation => operation;

    /// <summary>Its value over nothing.</summary>
    public Number Neutral => operation switch
    {
        Operation.Add => Number.Zero,
        Operation.Multiply => Number.One,
        _ => new(operation == Operation.Min ? double.PositiveInfinity : double.NegativeInfinity),
    };

    public Loop Loop { get; } = loop;

    public Expression Body => Children[0];

    public int At => at;
}

/// <summary>A function of the model, applied to constants.</summary>
internal sealed class Call(Symbol function, Expression[] arguments) : Expression(true, arguments, function.Depth + 1)
{
    public Symbol Function { get; } = function;
}

/// <summary>A function's steps, and its result. In an expanded call, the arguments too large to repeat are steps as well.</summary>
internal sealed class Block(Symbol[] locals, Expression[] values, Expression result, bool isConstant = false)
    : Expression(isConstant, [.. values, result], unit: result.Unit)
{
    public Symbol[] Locals => locals;

    public Expression Result => Children[^1];
}

internal sealed class AnalysisCall(Symbol output, Expression[] arguments, int at) : Expression(false, arguments, unit: output.Unit)
{
    public Symbol Analysis => output.Container!;

    public int Output => Analysis.Members.IndexOf(output.Name);

    public int At => at;
}

/// <summary>A call of an extern with all its outputs. An argument for an array is a list, or names a whole array.</summary>
internal sealed class WholeCall(Symbol analysis, Expression[] arguments, int at) : Expression(false, arguments)
{
    public Symbol Analysis => analysis;

    public int At => at;
}

/// <summary>An output of a <see cref="WholeCall"/>, or of a name for one. Without its indices an array is read whole.</summary>
internal sealed class OutputRead(Expression call, Symbol output, Expression[] indices, int at)
    : Expression(false, [call, .. indices], unit: output.Unit)
{
    public Expression Call => Children[0];

    public Symbol Output => output;

    public Expression[] Indices => Children[1..];

    public int At => at;
}

/// <summary>An array that is passed by its name. Its child is a <see cref="Read"/> or an <see cref="OutputRead"/>.</summary>
internal sealed class ArrayArgument(Expression array, int at, UnitConversion? conversion = null) : Expression(true, [array], unit: array.Unit)
{
    /// <summary>What takes each element to the unit that is wanted, if it is in another.</summary>
    public UnitConversion? Conversion => conversion;

    public int At => at;
}

/// <summary>One level of an array made in place: its items, once or for each turn of a loop.</summary>
internal sealed class ListArgument(Expression[] items, Loop? loop, int at) : Expression(true, [.. items, .. loop?.Parts ?? []])
{
    public Expression[] Items { get; } = items;

    public Loop? Loop { get; } = loop;

    public int At => at;
}

/// <summary>
/// An array with indices of its own: a function's parameter, or a list. It is a step of a <see cref="Block"/>. Without
/// ranges it has its argument's size, and counts from 1.
/// </summary>
internal sealed class ArrayValue(string function, Symbol parameter, LoopRange[] ranges, Expression argument)
    : Expression(true, [argument, .. new Loop(ranges, null).Parts], unit: argument.Unit)
{
    public string Function => function;

    public Symbol Parameter => parameter;

    public LoopRange[] Ranges { get; } = ranges;

    public Expression Argument => Children[0];
}

/// <summary><c>interpolate</c>. Its axes and its values are whole arrays of constants.</summary>
internal sealed class Interpolation(Expression[] axes, Expression values, Expression[] point, int at)
    : Expression(true, [.. axes, values, .. point], unit: values.Unit)
{
    public Expression[] Axes { get; } = axes;

    public Expression Values { get; } = values;

    public Expression[] Point { get; } = point;

    public int At => at;
}
