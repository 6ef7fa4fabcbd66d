using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class LargeModelTests : IDisposable
{
    internal const string Size = "n=1000000";

    /// <summary>At that size, past the usual limit on turns of loops, which it reaches in little time and no memory.</summary>
    private const string Laborious = """
        model Laborious;
        param n = 1;
        param count = sum(if i > 0 then 1 else sum(i for j in 1..2) + LONG for i in 1..n);
        param pull = 1;
        shared y;
        subsystem S[k in 1..2] { minimize (y - count / n)^2 + pull * y; }
        """;

    private readonly ScratchFolder folder = new();

    // A body counts by its length, though its long branch is never taken.
    internal static string Text => Laborious.Replace("LONG", string.Join(" + ", Enumerable.Repeat("i", 500)));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("check")]
    [InlineData("explain")]
    [InlineData("export")]
    [InlineData("solve", "--sensitivities")]
    [InlineData("sweep", "--over", "pull=1,2")]
    public void Each_command_refuses_a_large_model_by_naming_the_option_that_allows_it(string command, params string[] options)
    {
        string[] arguments = [command, folder.Write("m.alc", Text), "--set", Size, .. options];

        Assert.Contains("if the size is meant, give --allow-large", Alcc.Run(arguments).Ending(1).Error);
        Assert.DoesNotContain("limit of", Alcc.Run([.. arguments, "--allow-large"]).Ending(0).Out);
    }

    [Fact]
    public void A_program_is_told_of_its_own_property()
    {
        var model = ModelCompiler.Compile(Text).Set("n", 1e6);
        Assert.EndsWith("set AllowLarge", Assert.Throws<ModelException>(() => model.Solve()).Diagnostics[0].Cure);

        model.AllowLarge = true;
        Assert.Equal(0.5, model.Solve().Variables["y"], 1e-5);
    }

    [Fact]
    public void Rebinding_keeps_the_limits()
    {
        var model = Models.Define(Text).Bind(new BindSettings { Limits = BindLimits.Lifted });

        Assert.Equal([1e6], model.Rebind(new Dictionary<string, double[]> { ["n"] = [1e6] }).Params["count"]);
    }

    [Fact]
    public void A_limit_that_nothing_lifts_names_no_option()
    {
        var settings = new BindSettings { Limits = BindLimits.Lifted with { Elements = 2 } };

        var refusal = Assert.Single(Assert.Throws<ModelException>(() => Models.Define(Text).Bind(settings)).Diagnostics);
        Assert.Equal("ALC0320", refusal.Code);
        Assert.DoesNotContain("allow", refusal.Cure);
    }
}
