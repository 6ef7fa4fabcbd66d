namespace AlcLang.Runtime.Units;

/// <summary>Converts from the unit that a table or a setting states to the one that the model declares.</summary>
internal static class StatedUnit
{
    /// <summary>The unit of what has none.</summary>
    public const string Plain = "1";

    private static readonly string[] Angles = ["rad", "deg", "°", "rev", "rpm"];

    /// <summary>Null, with a fault, if the stated unit is unknown or measures something else.</summary>
    public static UnitConversion? Convert(string stated, string declared, UnitScope scope, out UnitFault? fault)
    {
        var target = scope.Parse(declared);
        // Where a temperature is wanted, nobody means coulombs or farads.
        bool isBareScale = stated is "C" or "F" && target.Dimension == BuiltinUnits.Find("K")!.Dimension;
        if (!scope.TryParse(isBareScale ? "°" + stated : stated, out var source, out fault))
            return null;

        if (declared == Plain && !source.Dimension.IsNone)
            fault = new("the model declares no unit for it", "give a bare number, or declare its unit in the model");
        else if (source.Dimension != target.Dimension)
            fault = new($"{Describe(stated, source)}, but {Describe(declared, target)}", CureFor(source, target, declared));
        else if (MayCountTurns(stated, declared, source.To(target), target))
            fault = new($"{stated} may count turns or radians against {declared}", "use rpm, rev/s or rad/s on both sides");
        return fault is null ? source.To(target) : null;
    }

    private static string Describe(string text, Unit unit) => $"{text} is {DimensionNames.QuantityOf(unit.Dimension) ?? $"in {unit.Dimension}"}";

    private static string CureFor(Unit source, Unit target, string declared) =>
        source.Dimension * BuiltinUnits.Find("g0")!.Dimension == target.Dimension
            ? "for the weight of a pound or a kilogram, write lbf or kgf"
            : $"give it in {declared} or another unit of that kind, or correct the model's declaration";

    // A radian is 1, so 60 rpm would be 6.28 Hz. But people who write Hz or 1/min for a shaft count its turns.
    private static bool MayCountTurns(string stated, string declared, UnitConversion conversion, Unit target)
    {
        bool isPerRadian = conversion.IsIdentity && !(stated + declared).Contains("Hz", StringComparison.Ordinal);
        return target.Dimension == BuiltinUnits.Find("Hz")!.Dimension && NamesAngle(stated) != NamesAngle(declared) && !isPerRadian;
    }

    private static bool NamesAngle(string text) => Array.Exists(Angles, angle => text.Contains(angle, StringComparison.OrdinalIgnoreCase));
}
