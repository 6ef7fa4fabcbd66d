using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class ExplainTests
{
    private static readonly string Figure7 = Alcc.Example("figure-7.alc");

    [Fact]
    public void The_document_has_the_links_and_owners_of_figure_7()
    {
        var json = Alcc.Run("explain", Figure7, "--json").Ending(0).Json;

        Assert.Equal(
            ["y1 S2 S3", "y1 S2 S4", "y2 S1 S2", "y3 S1 S3"],
            json.GetProperty("links").EnumerateArray().Select(link => $"{link.GetProperty("variable")} {link.GetProperty("from")} {link.GetProperty("to")}"));
        Assert.Equal(["y1 S4", "y2 S1", "y3 S3"], json.GetProperty("owners").EnumerateObject().Select(owner => $"{owner.Name} {owner.Value}"));
        Assert.Equal("S1.x", json.GetProperty("subproblems")[0].GetProperty("locals")[0].GetString());
        Assert.Equal(["y2", "y3"], json.GetProperty("subproblems")[0].GetProperty("copies").EnumerateArray().Select(name => name.GetString()));
    }

    [Fact]
    public void Centralized_it_has_seven_links_and_the_master_goes_first()
    {
        var json = Alcc.Run("explain", Figure7, "--json", "--coordination", "centralized").Ending(0).Json;

        Assert.Equal(7, json.GetProperty("links").GetArrayLength());
        Assert.Equal("master", json.GetProperty("stages")[0][0].GetString());
    }

    [Theory]
    [InlineData("distributed", "", true)]
    [InlineData("atc", "", true)]
    [InlineData("hybrid", "link y: A -- B;", true)]
    [InlineData("hybrid", "", false)]
    [InlineData("centralized", "", false)]
    public void Without_a_master_the_text_tells_of_the_central_step(string kind, string links, bool tells)
    {
        using var folder = new ScratchFolder();
        string model = folder.Write("m.alc", $$"""
            model Pair;
            shared y;
            subsystem A { minimize (y - 1)^2; }
            subsystem B under A { minimize (y - 2)^2; }
            coordination {{kind}} { {{links}} }
            """);

        string text = Alcc.Run("explain", model).Ending(0).Out;

        Assert.Equal(tells, text.Contains("auto, still has one central step"));
        Assert.Equal(tells, text.Contains("(exact, inexact, alternating) run without a master"));
    }

    [Fact]
    public void The_graph_has_solid_links_and_dashed_coupling()
    {
        string[] edges = [.. Alcc.Run("explain", Figure7, "--dot").Ending(0).Out.Split('\n').Where(line => line.Contains(" -- "))];

        Assert.Equal("  p1 -- p3 [label=\"y1\"];", edges[1]);
        Assert.Equal([false, false, false, false, true, true, true, true], edges.Select(edge => edge.Contains("dashed")));
    }

    [Fact]
    public void A_large_model_is_explained_on_a_page_unless_all_is_asked_for()
    {
        string[] arguments = ["explain", Alcc.Example("fleet.alc"), "--set", "n=500"];

        Assert.InRange(Alcc.Run(arguments).Ending(0).Out.Count('\n'), 10, 50);
        Assert.Contains("master -- Variant[250]\n", Alcc.Run([.. arguments, "--all"]).Ending(0).Out);
    }

    [Fact]
    public void Check_refuses_a_cycle_at_the_link_that_closes_it()
    {
        using var folder = new ScratchFolder();
        string model = folder.Write("m.alc", """
            model Figure6;
            shared y;
            subsystem S[j in 1..3] { minimize (y - j)^2; }
            coordination distributed {
              link y: S[j] -- S[j + 1] for j in 1..2;
              link y: S[1] -- S[3];
            }
            """);

        Assert.StartsWith($"{model}(6,3): error ALC0401: the links of 'y' close a cycle: S[1] -- S[2] -- S[3] -- S[1]", Alcc.Run("check", model).Ending(1).Error);
    }
}
