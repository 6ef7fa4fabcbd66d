using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

/// <summary>The operands of an operation, converted as it needs them, and the unit of its result.</summary>
internal readonly record struct Reckoning(Expression[] Operands, ValueUnit Unit);

/// <summary>
/// The unit of each operation. A product keeps the units of its factors and a sum takes that of its first term, so that a
/// model in one system of units converts nothing.
/// </summary>
internal sealed class UnitAlgebra(UnitConverter converter, UnitErrors errors)
{
    public const string Comparing = "compare {0} with {1}";
    public const string Listing = "make one array of {0} and {1}";

    /// <summary>Brings alternatives to one unit: that of the first, or with <paramref name="isReported"/> the first that has a label.</summary>
    public Reckoning Unify(Operand[] operands, string action, bool isReported = false)
    {
        var unit = Common(operands);
        if (unit.Fit != UnitFit.Exact)
            return new(ValuesOf(operands), unit);
        var values = Array.ConvertAll(operands, operand => converter.Match(unit, operand, action));
        if (values.Any(value => value.Unit.Fit == UnitFit.Unknown))
            return new(values, ValueUnit.Unknown);
        if (!unit.Unit.HasOffset && operands.Any(operand => operand.Unit.Fit != UnitFit.Any && operand.Unit.Points != unit.Points))
            unit = unit with { Points = null };
        if (!isReported)
            return new(values, unit);

        var shown = operands.Select(operand => operand.Unit)
            .FirstOrDefault(each => each is { Fit: UnitFit.Exact, Label: not null }, unit.Coherent);
        return new(Array.ConvertAll(operands, operand => converter.Rescale(operand, shown)), shown);
    }

    /// <param name="operands">The terms.</param>
    /// <param name="before">The operator before each but the first.</param>
    public Reckoning Sum(Operand[] operands, Operation[] before)
    {
        var terms = Array.ConvertAll(operands, converter.WithoutOffset);
        var unit = Common(terms);
        if (unit.Fit != UnitFit.Exact)
            return new(ValuesOf(terms), unit);

        int? points = 0;
        var values = new Expression[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            bool isSubtracted = before[i] == Operation.Subtract;
            var term = terms[i].Unit.Dimension == unit.Dimension ? terms[i] : operands[i];
            var wanted = term.Unit.Dimension == unit.Dimension ? WithPoints(unit, term.Unit.Points) : Common(operands);
            values[i] = converter.Match(wanted, term, isSubtracted ? "subtract {1} from {0}" : "add {0} and {1}");
            points += term.Unit.Fit == UnitFit.Any ? 0 : (isSubtracted ? -1 : 1) * term.Unit.Points;
        }

        return new(values, values.Any(value => value.Unit.Fit == UnitFit.Unknown) ? ValueUnit.Unknown : WithPoints(unit, points));
    }

    /// <inheritdoc cref="Sum"/>
    public Reckoning Product(Operand[] operands, Operation[] before)
    {
        var factors = Array.ConvertAll(operands, converter.WithoutOffset);
        var unit = factors[0].Unit;
        for (int i = 1; i < factors.Length; i++)
        {
            var (factor, isDivisor) = (factors[i].Unit, before[i] == Operation.Divide);
            unit = InRange(factors[i].Span, () => unit.Times(isDivisor ? factor.Pow(-1) : factor));
        }

        return new(ValuesOf(factors), unit);
    }

    public Reckoning Power(Operand operand, Operand exponent)
    {
        var (root, power) = (converter.WithoutOffset(operand), converter.ToNumber(exponent, "an exponent"));
        if (root.Unit.Dimension.IsNone)
        {
            bool staysAny = root.Unit.Fit != UnitFit.Any || Literals.ValueOf(power) is not (null or 0);
            var unit = staysAny ? root.Unit.Coherent : root.Unit.Coherent.Named;
            return new([converter.Rescale(root, unit), power], unit);
        }

        if (Literals.ValueOf(power) is { } literal && Rational.From(literal) is { } fraction)
            return new([root.Value, power], InRange(exponent.Span, () => root.Unit.Pow(fraction)));
        if (!IsUndecided(exponent.Value) && !IsUndecided(power))
            errors.BadExponent(exponent.Span, root.Unit);
        return new([root.Value, power], ValueUnit.Unknown);
    }

    public Reckoning Negate(Operand operand)
    {
        var value = converter.WithoutOffset(operand).Value;
        return new([value], WithPoints(value.Unit, -value.Unit.Points));
    }

    /// <summary>A built-in function, or with <see cref="Operation.Add"/> and <see cref="Operation.Multiply"/> a loop over one term.</summary>
    public Reckoning Function(Operation operation, string name, Operand[] arguments)
    {
        switch (operation)
        {
            case Operation.Min or Operation.Max:
                return Unify(arguments, Comparing);
            case Operation.Sqrt:
                var root = Power(arguments[0], arguments[0] with { Value = new Number(0.5) });
                return root with { Operands = root.Operands[..1] };
            case Operation.Abs or Operation.Add:
                var size = converter.WithoutOffset(arguments[0]).Value;
                return new([size], WithPoints(size.Unit, size.Unit.Points == 0 ? 0 : null));
            case Operation.Mod or Operation.Atan2:
                var pair = Unify(Array.ConvertAll(arguments, converter.WithoutOffset), $"take '{name}' of {{0}} and {{1}}");
                return pair with { Unit = operation == Operation.Mod ? WithPoints(pair.Unit, null) : ValueUnit.Ratio };
            default:
                bool isAngle = operation is Operation.Asin or Operation.Acos or Operation.Atan;
                return new([converter.ToNumber(arguments[0], $"what '{name}' takes")], isAngle ? ValueUnit.Ratio : ValueUnit.Plain);
        }
    }

    private static Expression[] ValuesOf(Operand[] operands) => Array.ConvertAll(operands, operand => operand.Value);

    /// <summary>Whether it is at fault, or reads an argument that a call may give as a written number.</summary>
    private static bool IsUndecided(Expression value) =>
        value is { Unit.Fit: UnitFit.Unknown } or Read { Symbol.Unit.Fit: UnitFit.Unknown } || value.Children.Any(IsUndecided);

    private static ValueUnit WithPoints(ValueUnit unit, int? points) => unit.Points == points ? unit : unit with { Points = points };

    /// <summary>The first unit that binds the others.</summary>
    private static ValueUnit Common(Operand[] operands)
    {
        var exact = operands.Select(operand => operand.Unit).Where(unit => unit.Fit == UnitFit.Exact);
        if (exact.FirstOrDefault() is not { } first)
            return operands.Any(operand => operand.Unit.Fit == UnitFit.Unknown) ? ValueUnit.Unknown : operands[0].Unit;
        return first.IsPlain && exact.Any(unit => !unit.IsPlain) ? ValueUnit.Ratio : first;
    }

    private ValueUnit InRange(TextSpan span, Func<ValueUnit> compute)
    {
        try
        {
            if (compute() is { IsInRange: true } unit)
                return unit;
        }
        catch (OverflowException)
        {
            // Powers of powers, which are reported as a size out of range is.
        }

        errors.OutOfRange(span);
        return ValueUnit.Unknown;
    }
}
