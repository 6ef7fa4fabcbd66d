using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

/// <summary>What can be wrong with units. A fault within a function that its arguments cause lies at the call.</summary>
internal sealed class UnitErrors(DiagnosticBag bag, SymbolTable symbols)
{
    private const string Kelvin = "write a change of temperature in K or degR, as in 10 [K]";

    public DiagnosticBag Bag => bag;

    /// <summary>How many faults were found, reported or not.</summary>
    public int Count { get; private set; }

    public void UnknownUnit(NameSyntax name, UnitFault fault) => Error(250, name.Span, fault.Message, fault.Cure);

    public void BadMultiple(TextSpan span, bool hasOffset) => Error(
        251, span, hasOffset ? "a scale of temperature has no multiples" : "a unit is a positive multiple of another, written with numbers alone",
        hasOffset ? "take a multiple of K" : "write it as in: unit knot = 1852 [m/h];");

    /// <param name="span">The second of the two.</param>
    /// <param name="action">What cannot be done, with <c>{0}</c> and <c>{1}</c> for the two.</param>
    /// <param name="first">The unit that came first.</param>
    /// <param name="second">The one that does not fit it.</param>
    public void Mismatch(TextSpan span, string action, ValueUnit first, ValueUnit second) => Error(
        252, span, "cannot " + string.Format(null, action, Describe(first), Describe(second)), Cure(first, second));

    public void WrongUnit(TextSpan span, string subject, ValueUnit wanted, ValueUnit given) => Error(
        253, span, $"{subject} must be {(wanted.Dimension.IsNone ? "dimensionless" : "in " + Describe(wanted))}, but this is {In(given)}",
        wanted.Dimension.IsNone ? $"declare it with a unit after a colon, or strip this one by dividing by 1 [{given.Text}]" : Cure(wanted, given));

    public void NotDimensionless(TextSpan span, string subject, ValueUnit given) => Error(
        254, span, $"{subject} must be dimensionless, but this is {In(given)}", $"divide it by a value of the same kind, such as 1 [{given.Step.Text}]");

    public void BadExponent(TextSpan span, ValueUnit given) => Error(
        255, span, $"the power of a value in {Describe(given)} must be a written number, whole or a simple fraction",
        $"strip the unit first, as in (x / 1 [{given.Text}])^p");

    public void OutOfRange(TextSpan span) => Error(
        256, span, "the powers of this unit are too large or too fine", "use whole powers or simple fractions, and strip the units of a long product");

    public void TooLong(TextSpan span) => Error(256, span, UnitParser.TooLong.Message, UnitParser.TooLong.Cure);

    public void PointAndDifference(TextSpan span, ValueUnit point) => Error(
        257, span, $"a difference of temperatures is in K, and cannot stand for a temperature on a scale such as {ScaleOf(point)}", Kelvin);

    public void SumOfPoints(TextSpan span) => Error(
        258, span, "this adds or negates temperatures on a scale such as degC, which gives no temperature", $"{Kelvin}; for a mean, divide the sum");

    private static string ScaleOf(ValueUnit point) => point.Unit.HasOffset ? point.Text : "degC";

    private static string In(ValueUnit unit) => unit.Names.Length == 0 ? Describe(unit) : "in " + Describe(unit);

    private static string Describe(ValueUnit unit)
    {
        if (unit.Dimension.IsNone)
            return unit.Names.Length == 0 ? "a plain number" : $"{unit.Text} (dimensionless)";
        return DimensionNames.QuantityOf(unit.Dimension) is { } quantity ? $"{unit.Text} ({quantity})" : unit.Text;
    }

    private static string Cure(ValueUnit first, ValueUnit second)
    {
        if (first.Dimension.IsNone || second.Dimension.IsNone)
        {
            string unit = (first.Dimension.IsNone ? second : first).Text;
            return $"give a number its unit in brackets, as in 5 [{unit}], and a name after a colon, as in x: {unit}";
        }

        var gravity = BuiltinUnits.Find("g0")!.Dimension;
        if (first.Dimension == second.Dimension * gravity || second.Dimension == first.Dimension * gravity)
            return "they differ by an acceleration: lb and kg are masses, lbf and kgf are forces, and a mass times 1 [g0] is its weight";
        return $"they differ by a factor in {first.Dimension / second.Dimension}: check the formula, and the units of its names";
    }

    private void Error(int code, TextSpan span, string message, string cure)
    {
        Count++;
        if (symbols.ExpandedCall is { } call)
            bag.Error(code, call.Span, $"in this call of '{call.Name.Text}', on {bag.PlaceOf(span, call.Span)}: {message}", cure);
        else
            bag.Error(code, span, message, cure);
    }
}
