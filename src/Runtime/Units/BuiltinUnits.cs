namespace AlcLang.Runtime.Units;

/// <summary>The units that every model knows, with the exact factors of their definitions. Nothing is built until one is named.</summary>
internal static class BuiltinUnits
{
    private const double StandardGravity = 9.80665;

    private static readonly (string Symbols, string Word, double Factor)[] Prefixes =
    [
        ("k", "kilo", 1e3), ("m", "milli", 1e-3), ("M", "mega", 1e6), ("c", "centi", 1e-2), ("G", "giga", 1e9),
        ("u \u00B5 \u03BC", "micro", 1e-6), ("n", "nano", 1e-9), ("d", "deci", 1e-1), ("h", "hecto", 1e2), ("da", "deca", 1e1),
        ("T", "tera", 1e12), ("p", "pico", 1e-12), ("P", "peta", 1e15), ("f", "femto", 1e-15), ("E", "exa", 1e18),
        ("a", "atto", 1e-18), ("Z", "zetta", 1e21), ("z", "zepto", 1e-21), ("Y", "yotta", 1e24), ("y", "yocto", 1e-24),
    ];

    private static readonly Dictionary<string, Unit> Plain = [];
    private static readonly Dictionary<string, Unit> TakingSymbols = [];
    private static readonly Dictionary<string, Unit> TakingWords = [];

    static BuiltinUnits()
    {
        var one = Unit.One;
        var kg = Unit.Coherent(Dimension.OfSI("kg", 1));
        var m = Metric("m", "metre meter", Unit.Coherent(Dimension.OfSI("m", 2)));
        var s = Metric("s", "second", Unit.Coherent(Dimension.OfSI("s", 3)));
        var ampere = Metric("A", "ampere amp", Unit.Coherent(Dimension.OfSI("A", 4)));
        var kelvin = Metric("K", "kelvin", Unit.Coherent(Dimension.OfSI("K", 5)));
        Metric("mol", "mole", Unit.Coherent(Dimension.OfSI("mol", 6)));
        var candela = Metric("cd", "candela", Unit.Coherent(Dimension.OfSI("cd", 7)));
        Metric("g", "gram", kg.Times(1e-3));

        // SI's derived units.
        var area = m * m;
        var newton = Metric("N", "newton", kg * m / (s * s));
        var pascal = Metric("Pa", "pascal", newton / area);
        var joule = Metric("J", "joule", newton * m);
        var watt = Metric("W", "watt", joule / s);
        var coulomb = Metric("C", "coulomb", ampere * s);
        var volt = Metric("V", "volt", watt / ampere);
        var weber = Metric("Wb", "weber", volt * s);
        Metric("Hz", "hertz", one / s);
        Metric("ohm Ohm \u03A9 \u2126", "ohm", volt / ampere);
        Metric("S", "siemens", ampere / volt);
        Metric("F", "farad", coulomb / volt);
        Metric("H", "henry", weber / ampere);
        Metric("T", "tesla", weber / area);
        Metric("lm", "lumen", candela);
        Metric("lx", "lux", candela / area);
        Metric("Bq", "becquerel", one / s);
        Metric("Gy Sv", "gray sievert", joule / kg);

        // Angles and ratios.
        Metric("rad", "radian", one);
        Add("sr", one);
        var degree = Add("deg degree degrees", one.Times(Math.PI / 180));
        Add("arcmin", degree.Times(1.0 / 60));
        Add("arcsec", degree.Times(1.0 / 3600));
        var revolution = Add("rev revolution revolutions", one.Times(Math.Tau));
        Add("percent pct", one.Times(1e-2));
        Add("ppm", one.Times(1e-6));

        // Time. A year is the Julian one.
        Add("sec", s);
        var minute = Add("min minute minutes", s.Times(60));
        var hour = Add("h hr hrs hour hours", s.Times(3600));
        var day = Add("day days d", hour.Times(24));
        Add("week weeks", day.Times(7));
        var year = Add("year years yr", day.Times(365.25));
        Add("month months", year.Times(1.0 / 12));
        Add("rpm RPM", revolution / minute);

        // Temperature.
        Add("degC celsius", kelvin with { Offset = 273.15 });
        var rankine = Add("degR rankine", kelvin.Times(5.0 / 9));
        Add("degF fahrenheit", rankine with { Offset = 459.67 * 5 / 9 });

        // Length, area and volume. Gallons and barrels are those of the United States.
        var inch = Add("inch inches", m.Times(0.0254));
        var foot = Add("ft foot feet", inch.Times(12));
        var mile = Add("mi mile miles", foot.Times(5280));
        var nauticalMile = Add("nmi NM", m.Times(1852));
        Add("yd yard yards", foot.Times(3));
        Add("kft", foot.Times(1e3));
        Add("mil thou", inch.Times(1e-3));
        Add("micron microns", m.Times(1e-6));
        Add("angstrom", m.Times(1e-10));
        Add("au", m.Times(149_597_870_700));
        Add("ha hectare hectares", area.Times(1e4));
        Add("acre acres", (foot * foot).Times(43_560));
        var litre = Metric("L l", "litre liter", (area * m).Times(1e-3));
        var gallon = Add("gal gallon gallons", inch.Pow(3).Times(231));
        Add("cc", litre.Times(1e-3));
        Add("impgal", litre.Times(4.54609));
        Add("bbl", gallon.Times(42));

        // Speed, acceleration and flow.
        Add("knot knots kt kts", nauticalMile / hour);
        Add("mph", mile / hour);
        Add("kph", m.Times(1e3) / hour);
        Add("fps", foot / s);
        Add("fpm", foot / minute);
        var gravity = Add("g0", (m / (s * s)).Times(StandardGravity));
        Add("gpm GPM", gallon / minute);
        Add("cfm CFM", foot.Pow(3) / minute);
        Add("cfs", foot.Pow(3) / s);

        // Mass and force.
        var pound = Add("lb lbm lbs pound pounds", kg.Times(0.45359237));
        var tonne = Add("t tonne tonnes", kg.Times(1e3));
        var ounce = Add("oz ounce ounces", pound.Times(1.0 / 16));
        Add("Mt", tonne.Times(1e6));
        Add("short_ton", pound.Times(2000));
        Add("long_ton", pound.Times(2240));
        var poundForce = Add("lbf", pound * gravity);
        var kip = Add("kip kips klbf", poundForce.Times(1e3));
        var kilogramForce = Add("kgf", kg * gravity);
        Add("slug slugs", poundForce * s * s / foot);
        Add("ozf", ounce * gravity);
        Add("tf", tonne * gravity);
        Add("dyn", newton.Times(1e-5));

        // Pressure and viscosity. Columns of mercury and water have their conventional densities.
        var psi = Add("psi psia PSI", poundForce / (inch * inch));
        var atmosphere = Add("atm", pascal.Times(101_325));
        var water = kg.Times(1000) / (area * m) * gravity;
        var mercury = water.Times(13.5951);
        Metric("bar", "bar", pascal.Times(1e5));
        Add("ksi", kip / (inch * inch));
        Add("Msi", psi.Times(1e6));
        Add("psf", poundForce / (foot * foot));
        Add("torr Torr", atmosphere.Times(1.0 / 760));
        Add("mmHg", mercury * m.Times(1e-3));
        Add("inHg", mercury * inch);
        Add("mmH2O", water * m.Times(1e-3));
        Add("inH2O", water * inch);
        Add("cP", (pascal * s).Times(1e-3));
        Add("poise", (pascal * s).Times(0.1));
        Add("cSt", (area / s).Times(1e-6));
        Add("St", (area / s).Times(1e-4));

        // Energy, torque and power. The calorie is the thermochemical one, and the Btu that of the International Table.
        Metric("Wh", "", watt * hour);
        Metric("Ah", "", ampere * hour);
        Metric("Nm", "", joule);
        Metric("VA var VAr VAR", "", watt);
        Metric("eV", "electronvolt", joule.Times(1.602176634e-19));
        Metric("cal", "calorie", joule.Times(4.184));
        var btu = Add("Btu BTU", joule.Times(1055.05585262));
        Add("MMBtu", btu.Times(1e6));
        Add("erg", joule.Times(1e-7));
        Add("hp HP bhp shp", (foot * poundForce / s).Times(550));
        Add("PS", (m * kilogramForce / s).Times(75));
    }

    /// <summary>The names without a prefix.</summary>
    public static IEnumerable<string> Names => Plain.Keys;

    /// <summary>The symbols with each of the common prefixes, the likeliest first.</summary>
    public static IEnumerable<string> PrefixedNames =>
        from prefix in Prefixes.TakeWhile(prefix => prefix.Word != "deci")
        from symbol in TakingSymbols.Keys
        select prefix.Symbols[0] + symbol;

    /// <summary>A whole name comes before a prefixed one: <c>ft</c>, <c>min</c> and <c>Pa</c> mean what they usually do.</summary>
    public static Unit? Find(string name)
    {
        if (Plain.TryGetValue(name, out var unit))
            return unit;

        foreach (var (symbols, word, factor) in Prefixes)
        {
            foreach (string symbol in symbols.Split(' '))
                unit ??= After(symbol, name, TakingSymbols);
            if ((unit ?? After(word, name, TakingWords)) is { } found)
                return found.Times(factor);
        }

        return null;
    }

    private static Unit? After(string prefix, string name, Dictionary<string, Unit> units) =>
        name.StartsWith(prefix, StringComparison.Ordinal) ? units.GetValueOrDefault(name[prefix.Length..]) : null;

    private static Unit Add(string names, Unit unit)
    {
        foreach (string name in names.Split(' '))
            Plain.Add(name, unit);
        return unit;
    }

    // A unit that takes prefixes: symbols as in "km", and words as in "kilometres".
    private static Unit Metric(string symbols, string words, Unit unit)
    {
        foreach (string symbol in symbols.Split(' '))
            Plain[symbol] = TakingSymbols[symbol] = unit;
        foreach (string word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            Plain[word] = TakingWords[word] = Plain[word + "s"] = TakingWords[word + "s"] = unit;
        return unit;
    }
}
