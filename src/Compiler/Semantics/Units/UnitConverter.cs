using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>An expression, and where it is written.</summary>
internal readonly record struct Operand(Expression Value, TextSpan Span)
{
    public ValueUnit Unit => Value.Unit;
}

/// <summary>Brings values to the unit that is wanted of them, by constant factors. One that cannot be brought there is refused.</summary>
internal sealed class UnitConverter(SymbolTable symbols, UnitErrors errors)
{
    /// <summary>Set whenever a unit other than 1 is wanted of something.</summary>
    public bool HasMetUnits { get; set; }

    /// <summary>A value in the unit of a declaration. <paramref name="subject"/> is what that is, as in "'stress'".</summary>
    public Expression To(ValueUnit wanted, Operand operand, string subject) =>
        Convert(operand, wanted, () => errors.WrongUnit(operand.Span, subject, wanted, operand.Unit));

    /// <summary>As <see cref="To"/>, but a dimensionless constant is taken to be in that unit already.</summary>
    public Expression ToOwn(ValueUnit wanted, Operand operand, string subject)
    {
        // Where the unit itself is dimensionless, as deg is, what has come from units is converted.
        var given = operand.Unit;
        bool isOwn = wanted.Dimension.IsNone ? given.IsPlain : given.Dimension.IsNone && given.Label is null;
        return isOwn ? Rescale(operand, given.Coherent).In(wanted) : To(wanted, operand, subject);
    }

    public Expression ToNumber(Operand operand, string subject) => Convert(
        operand, operand.Unit.IsPlain ? ValueUnit.Plain : ValueUnit.Ratio, () => errors.NotDimensionless(operand.Span, subject, operand.Unit));

    /// <summary>A value in a unit that came from another. <paramref name="action"/> is as <see cref="UnitErrors.Mismatch"/> takes it.</summary>
    public Expression Match(ValueUnit wanted, Operand operand, string action) =>
        Convert(operand, wanted, () => errors.Mismatch(operand.Span, action, wanted, operand.Unit));

    /// <summary>A temperature on a scale in kelvin, where arithmetic can be done on it. Anything else stays.</summary>
    public Operand WithoutOffset(Operand operand) =>
        operand.Unit.Unit.HasOffset ? operand with { Value = Rescale(operand, operand.Unit.Coherent) } : operand;

    /// <summary>The same value in another unit of its dimension.</summary>
    public Expression Rescale(Operand operand, ValueUnit wanted)
    {
        var value = operand.Value;
        if (value.Unit.Fit != UnitFit.Exact || value.Unit.Unit == wanted.Unit)
            return value.In(wanted);
        var conversion = value.Unit.Unit.To(wanted.Unit);
        if (!double.IsNormal(conversion.Scale))
            errors.OutOfRange(operand.Span);
        if (value is ArrayArgument array)
            return new ArrayArgument(array.Children[0], array.At, conversion).In(wanted);

        // As a multiple of its unit a number loses its rounding, so that 25.4 [mm] is 1 [inch] exactly.
        if (value is Number number)
            return new Number(value.Unit.Unit.Times(number.Value).To(wanted.Unit).Apply(1)).In(wanted);

        int at = symbols.At(operand.Span);
        if (conversion.Scale != 1)
            value = new Apply(Operation.Multiply, at, new Number(conversion.Scale), value);
        if (conversion.Shift != 0)
            value = new Apply(Operation.Add, at, value, new Number(conversion.Shift));
        return value.In(wanted);
    }

    private Expression Convert(Operand operand, ValueUnit wanted, Action refuse)
    {
        var given = operand.Unit;
        HasMetUnits |= !wanted.IsOne;
        if (given.Fit != UnitFit.Exact || wanted.Fit != UnitFit.Exact)
            return operand.Value.In(wanted);
        if (given.Dimension != wanted.Dimension)
            refuse();
        else if (given.Points != wanted.Points && (given.IsSumOfPoints || wanted.IsSumOfPoints))
            errors.SumOfPoints(operand.Span);
        else if (given.Points + wanted.Points == 1)
            errors.PointAndDifference(operand.Span, given.Points == 1 ? given : wanted);
        else
            return Rescale(operand, wanted);
        return operand.Value.In(ValueUnit.Unknown);
    }
}
