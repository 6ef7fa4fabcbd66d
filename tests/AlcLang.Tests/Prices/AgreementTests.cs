using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

/// <summary>The examples' prices and sensitivities, against solving again.</summary>
public sealed class AgreementTests
{
    [Theory]
    [InlineData("sellar")]
    [InlineData("speed-reducer")]
    [InlineData("three-beams")]
    [InlineData("two-bar-truss")]
    [InlineData("business-jet")]
    public void They_agree_to_a_thousandth(string name)
    {
        var model = Solves.Example(name);
        var result = model.Solve(new() { Sensitivities = true }).Optimal();
        var again = new SolvingAgain(model, result);

        var errors = again.ErrorsOfBounds(result).Concat(again.ErrorsOfParams(result)).ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.True(error.Error < 1e-3, $"{error.Name} is off by {error.Error}"));
    }

    [FactNeeding("python3")]
    public void The_jet_of_tools_has_the_prices_of_the_jet_of_equations()
    {
        var expected = Solves.Example("business-jet").Solve().Optimal().Bounds;
        string model = Alcc.Example("analyses/business-jet-tools.alc");

        var run = Alcc.Run("solve", model, "--allow-extern", "--json", "--quiet").Ending(0);

        var prices = run.Json.GetProperty("bounds").EnumerateObject()
            .ToDictionary(bound => bound.Name, bound => bound.Value.GetProperty("price"));
        Assert.Equal(expected.Keys, prices.Keys);
        Assert.All(expected, bound => Assert.Equal(1, prices[bound.Key].GetDouble() / bound.Value.Price, 1e-3));
    }
}
