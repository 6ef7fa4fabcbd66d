namespace AlcLang.Runtime.Units;

/// <summary>How people write and name dimensions.</summary>
internal static class DimensionNames
{
    // By the product of base units. A torque is printed as J, and 1/s is not called Hz, since it may be rad/s.
    private static readonly Dictionary<string, (string Unit, string Quantity)> Known = new()
    {
        ["1"] = ("1", "a plain number"),
        ["kg"] = ("kg", "a mass"),
        ["m"] = ("m", "a length"),
        ["s"] = ("s", "a time"),
        ["A"] = ("A", "a current"),
        ["K"] = ("K", "a temperature"),
        ["mol"] = ("mol", "an amount of substance"),
        ["m^2"] = ("m^2", "an area"),
        ["m^3"] = ("m^3", "a volume"),
        ["1/s"] = ("1/s", "a rate"),
        ["m/s"] = ("m/s", "a speed"),
        ["m/s^2"] = ("m/s^2", "an acceleration"),
        ["m^3/s"] = ("m^3/s", "a flow of volume"),
        ["kg/s"] = ("kg/s", "a flow of mass"),
        ["kg/m^3"] = ("kg/m^3", "a density"),
        ["kg*m/s^2"] = ("N", "a force"),
        ["kg/s^2"] = ("N/m", "a force per length"),
        ["kg/(m*s^2)"] = ("Pa", "a pressure or stress"),
        ["kg/(m*s)"] = ("Pa*s", "a viscosity"),
        ["kg*m^2/s^2"] = ("J", "an energy or torque"),
        ["kg*m^2/s^3"] = ("W", "a power"),
        ["kg/s^3"] = ("W/m^2", "a power per area"),
        ["kg*m/(s^3*K)"] = ("W/(m*K)", "a thermal conductivity"),
        ["kg/(s^3*K)"] = ("W/(m^2*K)", "a heat transfer coefficient"),
        ["m^2/(s^2*K)"] = ("J/(kg*K)", "a specific heat"),
        ["s*A"] = ("C", "a charge"),
        ["kg*m^2/(s^3*A)"] = ("V", "a voltage"),
        ["kg*m^2/(s^3*A^2)"] = ("ohm", "a resistance"),
        ["s^4*A^2/(kg*m^2)"] = ("F", "a capacitance"),
        ["kg*m^2/(s^2*A^2)"] = ("H", "an inductance"),
        ["kg/(s^2*A)"] = ("T", "a magnetic flux density"),
    };

    public static string UnitOf(Dimension dimension)
    {
        string product = Product(dimension.Powers);
        return Known.TryGetValue(product, out var known) ? known.Unit : product;
    }

    /// <summary>Words such as "a force", or null where the dimension has none.</summary>
    public static string? QuantityOf(Dimension dimension) =>
        Known.TryGetValue(Product(dimension.Powers), out var known) ? known.Quantity : null;

    /// <summary>Powers of names as a model writes them: <c>kg/(m*s^2)</c>.</summary>
    public static string Product(IEnumerable<(string Name, Rational Power)> powers)
    {
        List<string> above = [], below = [];
        foreach (var (name, power) in powers)
        {
            var size = power.Numerator < 0 ? -power : power;
            (power.Numerator < 0 ? below : above).Add(size == 1 ? name : $"{name}^{size}");
        }

        string numerator = above.Count == 0 ? "1" : string.Join('*', above);
        return below switch
        {
            [] => numerator,
            [var only] => $"{numerator}/{only}",
            _ => $"{numerator}/({string.Join('*', below)})",
        };
    }
}
