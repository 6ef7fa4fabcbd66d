namespace AlcLang.Tests.Architecture;

public sealed class LayerCheckTests
{
    // All in one namespace, so that only the folders tell the layers apart.
    private const string High = """
        class Roof : Floor { }
        class TiledAttribute : System.Attribute { }
        static class Extensions { public static int Twice(this int number) => 2 * number; }
        partial class House { int Attic => 1; }
        """;

    [Theory]
    [InlineData("Roof roof;", "Roof")]
    [InlineData("System.Collections.Generic.List<Roof> roofs;", "Roof")]
    [InlineData("[Tiled] int area;", "Tiled")]
    [InlineData("int Area => 1.Twice();", "Twice")]
    [InlineData("int Area => Attic;", "Attic")]
    public void A_backward_reference_is_caught(string member, string name) =>
        Assert.Equal([$"Low/Floor.cs(3): Low uses {name} of the later High"], ViolationsWith(member));

    [Theory]
    [InlineData("/// <summary>Below the <see cref=\"Roof\"/>.</summary>\nint area;")]
    [InlineData("int Area(int Roof) => Roof;")]
    [InlineData("House neighbour;")]
    public void What_only_looks_like_one_is_not(string member) => Assert.Empty(ViolationsWith(member));

    [Fact]
    public void A_name_that_does_not_bind_is_not_let_through() =>
        Assert.Equal(["Low/Floor.cs(3): cannot tell what Roof is"], ViolationsWith("object Top => Missing.Roof;"));

    [Theory]
    [InlineData("Lower/Cellar.cs")]
    [InlineData("Cellar.cs")]
    public void A_file_outside_the_list_is_caught(string path) =>
        Assert.Equal([$"{path}: lies in no layer of the list"], Violations((path, "class Cellar { }")));

    private static string[] ViolationsWith(string member) => Violations(
        ("Low/Floor.cs", $"class Floor {{ }}\npartial class House {{\n{member}\n}}"),
        ("High/Inner/Roof.cs", High));

    private static string[] Violations(params (string Path, string Text)[] files) =>
        new LayerCheck(ProjectSource.Of("Planted", files), ["Low", "High"]).Violations();
}
