using AlcLang.Runtime.Units;
using CsCheck;

namespace AlcLang.Tests.Units;

public class UnitTextTests
{
    private readonly UnitScope scope = new();

    [Theory]
    [InlineData("m/s²", "m/s^2")]
    [InlineData("m3/h", "m^3/h")]
    [InlineData("kg m-3", "kg/m^3")]
    [InlineData("kg·m⁻³", "kg/m^3")]
    [InlineData("kg / m ** 3", "kg/m^3")]
    [InlineData("N.m", "N*m")]
    [InlineData("ft-lbf", "ft*lbf")]
    [InlineData("W/m2K", "W/(m^2*K)")]
    [InlineData("J/kg K", "J/(kg*K)")]
    [InlineData("kJ/kg°C", "kJ/(kg*K)")]
    [InlineData("lb/lbf/h", "lb/(lbf*h)")]
    [InlineData("m/s*kg", "kg*m/s")]
    [InlineData("MPa*m^0.5", "MPa*m^(1/2)")]
    [InlineData("s^-1", "1/s")]
    [InlineData("/s", "1/s")]
    [InlineData("°C", "degC")]
    [InlineData("deg F", "degF")]
    [InlineData("°", "deg")]
    [InlineData("%", "percent")]
    [InlineData("-", "1")]
    [InlineData("in2", "inch^2")]
    [InlineData("inH2O/ft", "inH2O/ft")]
    [InlineData("1000 ft", "kft")]
    [InlineData("10^3 kg", "t")]
    [InlineData("miles per hour", "mph")]
    public void Spellings_of_one_unit_agree(string written, string plain) => Assert.True(scope.Parse(written).To(scope.Parse(plain)).IsIdentity);

    [Theory]
    [InlineData("")]
    [InlineData("m/")]
    [InlineData("m^")]
    [InlineData("m-")]
    [InlineData("(m")]
    [InlineData("m)")]
    [InlineData("2024")]
    [InlineData("m 2")]
    [InlineData("m^(1/0)")]
    [InlineData("km^999")]
    [InlineData("(((m^999)^999)^999)^999")]
    [InlineData("per unit")]
    public void What_is_no_unit_is_refused(string text) => Assert.False(scope.TryParse(text, out _, out _));

    [Theory]
    [InlineData("Mpa", "MPa")]
    [InlineData("KN", "kN")]
    [InlineData("kwh", "kWh")]
    [InlineData("in", "inch")]
    [InlineData("m2", "m^2")]
    [InlineData("Pas", "Pa*s")]
    [InlineData("slgu", "slug")]
    [InlineData("furlongs", null)]
    public void A_misspelt_name_gets_its_neighbour(string name, string nearest) => Assert.Equal(nearest, scope.Nearest(name));

    [Theory]
    [InlineData("kip", "N")]
    [InlineData("ksi", "Pa")]
    [InlineData("lb/ft^3", "kg/m^3")]
    [InlineData("deg", "1")]
    [InlineData("degF", "K")]
    [InlineData("ksi*inch^0.5", "kg/(m^(1/2)*s^2)")]
    [InlineData("USD/lb", "USD/kg")]
    public void A_dimension_prints_as_coherent_SI(string text, string coherent)
    {
        scope.Declare("USD");

        Assert.Equal(coherent, scope.Parse(text).Dimension.ToString());
    }

    [Fact]
    public void A_declared_name_hides_the_built_in_one()
    {
        Assert.True(scope.Define("kt", scope.Parse("t").Times(1000)));
        Assert.True(scope.Declare("m"));

        Assert.False(scope.Declare("kt"));
        Assert.Equal(1e6, scope.Parse("kt").To(scope.Parse("kg")).Scale);
        Assert.NotEqual(scope.Parse("ft").Dimension, scope.Parse("m").Dimension);
    }

    [Fact]
    public void The_text_of_any_dimension_reads_back_as_its_coherent_unit()
    {
        string[] names = ["ft", "lbf", "h", "degC", "kV", "mol"];
        var factor = Gen.Select(Gen.Int[0, names.Length - 1].Select(name => names[name]), Gen.Int[-4, 4], Gen.Int[1, 3]);
        factor.Array[1, 5].Sample(
            factors =>
            {
                var dimension = scope.Parse(string.Join('*', factors.Select(each => $"{each.Item1}^({each.Item2}/{each.Item3})"))).Dimension;
                Assert.Equal(Unit.Coherent(dimension), scope.Parse(dimension.ToString()));
            },
            seed: "0000000000a1",
            threads: 1);
    }

    [Fact]
    public void No_text_throws() => Gen.Char["mskKN°%^*/()-.·0123 "].Array[0, 12].Sample(
        text => scope.TryParse(new string(text), out var unit, out var fault) ? unit.IsRepresentable : fault.Cure.Length > 0,
        seed: "0000000000a1",
        iter: 3000,
        threads: 1);
}
