using AlcLang.Tests.Support;

namespace AlcLang.Tests.Examples;

public sealed class BusinessJetToolsTests
{
    [FactNeeding("python3")]
    public void Four_tools_reach_the_published_range_in_at_most_500_calls()
    {
        string model = Alcc.Example("analyses/business-jet-tools.alc");

        var run = Alcc.Run("solve", model, "--allow-extern", "--json", "--quiet").Ending(0);

        Assert.Equal(3963.38, run.Objective, 0.04);
        Assert.InRange(run.ExternCalls, 1, 500);
    }
}
