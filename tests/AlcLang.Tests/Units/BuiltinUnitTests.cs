using AlcLang.Runtime.Units;
using UnitsNet;
using UnitsNet.Units;

namespace AlcLang.Tests.Units;

/// <summary>The factors of the built-in units, against UnitsNet's.</summary>
public class BuiltinUnitTests
{
    // UnitsNet rounds some factors to seven digits.
    private const double Tolerance = 2e-6;

    private static readonly (string Text, Enum Oracle)[][] Families =
    [
        [
            ("m", LengthUnit.Meter), ("km", LengthUnit.Kilometer), ("cm", LengthUnit.Centimeter), ("mm", LengthUnit.Millimeter),
            ("dm", LengthUnit.Decimeter), ("dam", LengthUnit.Decameter), ("hm", LengthUnit.Hectometer), ("um", LengthUnit.Micrometer),
            ("µm", LengthUnit.Micrometer), ("micron", LengthUnit.Micrometer), ("nm", LengthUnit.Nanometer), ("pm", LengthUnit.Picometer),
            ("fm", LengthUnit.Femtometer), ("inch", LengthUnit.Inch), ("ft", LengthUnit.Foot), ("kft", LengthUnit.Kilofoot),
            ("yd", LengthUnit.Yard), ("mi", LengthUnit.Mile), ("nmi", LengthUnit.NauticalMile), ("mil", LengthUnit.Mil),
            ("angstrom", LengthUnit.Angstrom), ("au", LengthUnit.AstronomicalUnit), ("kilometres", LengthUnit.Kilometer),
        ],
        [("m^2", AreaUnit.SquareMeter), ("ha", AreaUnit.Hectare), ("acre", AreaUnit.Acre), ("ft^2", AreaUnit.SquareFoot)],
        [
            ("m^3", VolumeUnit.CubicMeter), ("L", VolumeUnit.Liter), ("ml", VolumeUnit.Milliliter), ("cc", VolumeUnit.CubicCentimeter),
            ("gal", VolumeUnit.UsGallon), ("impgal", VolumeUnit.ImperialGallon), ("bbl", VolumeUnit.OilBarrel),
        ],
        [
            ("kg", MassUnit.Kilogram), ("g", MassUnit.Gram), ("mg", MassUnit.Milligram), ("t", MassUnit.Tonne), ("Mt", MassUnit.Megatonne),
            ("lb", MassUnit.Pound), ("oz", MassUnit.Ounce), ("slug", MassUnit.Slug), ("short_ton", MassUnit.ShortTon),
            ("long_ton", MassUnit.LongTon),
        ],
        [
            ("s", DurationUnit.Second), ("ms", DurationUnit.Millisecond), ("min", DurationUnit.Minute), ("h", DurationUnit.Hour),
            ("day", DurationUnit.Day), ("week", DurationUnit.Week), ("year", DurationUnit.JulianYear),
        ],
        [
            ("K", TemperatureUnit.Kelvin), ("degC", TemperatureUnit.DegreeCelsius), ("degF", TemperatureUnit.DegreeFahrenheit),
            ("degR", TemperatureUnit.DegreeRankine),
        ],
        [
            ("rad", AngleUnit.Radian), ("mrad", AngleUnit.Milliradian), ("deg", AngleUnit.Degree), ("arcmin", AngleUnit.Arcminute),
            ("arcsec", AngleUnit.Arcsecond), ("rev", AngleUnit.Revolution),
        ],
        [("1", RatioUnit.DecimalFraction), ("percent", RatioUnit.Percent), ("ppm", RatioUnit.PartPerMillion)],
        [("rad/s", RotationalSpeedUnit.RadianPerSecond), ("rpm", RotationalSpeedUnit.RevolutionPerMinute)],
        [("1/s", FrequencyUnit.PerSecond), ("Hz", FrequencyUnit.Hertz), ("GHz", FrequencyUnit.Gigahertz), ("THz", FrequencyUnit.Terahertz)],
        [
            ("m/s", SpeedUnit.MeterPerSecond), ("knot", SpeedUnit.Knot), ("mph", SpeedUnit.MilePerHour), ("kph", SpeedUnit.KilometerPerHour),
            ("fps", SpeedUnit.FootPerSecond), ("fpm", SpeedUnit.FootPerMinute),
        ],
        [("m/s^2", AccelerationUnit.MeterPerSecondSquared), ("g0", AccelerationUnit.StandardGravity)],
        [
            ("m^3/s", VolumeFlowUnit.CubicMeterPerSecond), ("gpm", VolumeFlowUnit.UsGallonPerMinute),
            ("cfm", VolumeFlowUnit.CubicFootPerMinute), ("cfs", VolumeFlowUnit.CubicFootPerSecond),
        ],
        [
            ("kg*m/s^2", ForceUnit.Newton), ("kN", ForceUnit.Kilonewton), ("daN", ForceUnit.Decanewton), ("lbf", ForceUnit.PoundForce),
            ("kip", ForceUnit.KilopoundForce), ("kgf", ForceUnit.KilogramForce), ("ozf", ForceUnit.OunceForce), ("tf", ForceUnit.TonneForce),
            ("dyn", ForceUnit.Dyn),
        ],
        [
            ("N/m^2", PressureUnit.Pascal), ("MPa", PressureUnit.Megapascal), ("hPa", PressureUnit.Hectopascal), ("bar", PressureUnit.Bar),
            ("mbar", PressureUnit.Millibar), ("atm", PressureUnit.Atmosphere), ("psi", PressureUnit.PoundForcePerSquareInch),
            ("ksi", PressureUnit.KilopoundForcePerSquareInch), ("psf", PressureUnit.PoundForcePerSquareFoot),
            ("mmHg", PressureUnit.MillimeterOfMercury), ("inHg", PressureUnit.InchOfMercury), ("mmH2O", PressureUnit.MillimeterOfWaterColumn),
            ("inH2O", PressureUnit.InchOfWaterColumn),
        ],
        [("Pa*s", DynamicViscosityUnit.PascalSecond), ("cP", DynamicViscosityUnit.Centipoise), ("poise", DynamicViscosityUnit.Poise)],
        [("m^2/s", KinematicViscosityUnit.SquareMeterPerSecond), ("cSt", KinematicViscosityUnit.Centistokes), ("St", KinematicViscosityUnit.Stokes)],
        [
            ("N*m", EnergyUnit.Joule), ("PJ", EnergyUnit.Petajoule), ("kWh", EnergyUnit.KilowattHour), ("keV", EnergyUnit.KiloelectronVolt),
            ("kcal", EnergyUnit.Kilocalorie), ("Btu", EnergyUnit.BritishThermalUnit), ("MMBtu", EnergyUnit.MegabritishThermalUnit),
            ("erg", EnergyUnit.Erg), ("kNm", EnergyUnit.Kilojoule), ("ft*lbf", EnergyUnit.FootPound),
        ],
        [("J/s", PowerUnit.Watt), ("MW", PowerUnit.Megawatt), ("kVA", PowerUnit.Kilowatt), ("PS", PowerUnit.MetricHorsepower)],
        [("A*s", ElectricChargeUnit.Coulomb), ("uC", ElectricChargeUnit.Microcoulomb), ("mAh", ElectricChargeUnit.MilliampereHour)],
        [("W/A", ElectricPotentialUnit.Volt), ("kV", ElectricPotentialUnit.Kilovolt)],
        [("V/A", ElectricResistanceUnit.Ohm), ("kohm", ElectricResistanceUnit.Kiloohm), ("MΩ", ElectricResistanceUnit.Megaohm)],
        [("1/ohm", ElectricConductanceUnit.Siemens), ("mS", ElectricConductanceUnit.Millisiemens)],
        [("C/V", ElectricCapacitanceUnit.Farad), ("pF", ElectricCapacitanceUnit.Picofarad)],
        [("ohm*s", ElectricInductanceUnit.Henry), ("mH", ElectricInductanceUnit.Millihenry)],
        [("Wb/m^2", MagneticFieldUnit.Tesla), ("mT", MagneticFieldUnit.Millitesla)],
        [("J/(kg*K)", SpecificEntropyUnit.JoulePerKilogramKelvin), ("Btu/(lb*degF)", SpecificEntropyUnit.BtuPerPoundFahrenheit)],
    ];

    public static TheoryData<int> FamilyNumbers => [.. Enumerable.Range(0, Families.Length)];

    [Theory]
    [MemberData(nameof(FamilyNumbers))]
    public void Conversions_agree_with_UnitsNet(int family)
    {
        const double Value = 37.5;
        var scope = new UnitScope();
        foreach (var (from, to) in Families[family].SelectMany(_ => Families[family], (from, to) => (from, to)))
        {
            double expected = UnitConverter.Convert(Value, from.Oracle, to.Oracle);
            double found = scope.Parse(from.Text).To(scope.Parse(to.Text)).Apply(Value);
            Assert.True(Math.Abs(found - expected) <= Tolerance * Math.Abs(expected), $"{from.Text} to {to.Text}: {found}, not {expected}");
        }
    }

    // By definition. UnitsNet has too few digits of the horsepower and the torr.
    [Theory]
    [InlineData("ft", "inch", 12)]
    [InlineData("L", "cm^3", 1000)]
    [InlineData("ksi", "psi", 1000)]
    [InlineData("kN/mm^2", "GPa", 1)]
    [InlineData("hp", "ft*lbf/s", 550)]
    [InlineData("rev", "deg", 360)]
    [InlineData("atm", "torr", 760)]
    public void Whole_ratios_are_exact(string from, string to, double ratio) =>
        Assert.Equal(new UnitConversion(ratio, 0), new UnitScope().Parse(from).To(new UnitScope().Parse(to)));
}
