using AlcLang.Tests.Support;

namespace AlcLang.Tests.Examples;

public sealed class WingTests
{
    private static readonly string Model = Alcc.Example("analyses/wing/wing.alc");

    // Hoburg and Abbeel, Geometric programming for aircraft design optimization, AIAA Journal 52 (2014).
    [FactNeeding("python3")]
    public void The_wing_reaches_the_published_optimum() =>
        Assert.Equal(303.1, Alcc.Run("solve", Model, "--allow-extern", "--json", "--quiet").Ending(0).Objective, 0.05);

    [Fact]
    public void The_readme_shows_this_model()
    {
        string text = File.ReadAllText(Model);

        Assert.Contains(text[text.IndexOf("model Wing;", StringComparison.Ordinal)..], File.ReadAllText(Path.Combine(Models.Root, "README.md")));
    }
}
