using AlcLang.Report.Design;
using AlcLang.Report.Markup;

namespace AlcLang.Tests.Report;

public class ProfileTests
{
    [Theory]
    [InlineData("x", "x", 0)]
    [InlineData("Leg[2].x[-5,1]", "Leg[*].x[*,*]", 1)]
    [InlineData("Cell[1,2].t", "Cell[*,*].t", 2)]
    [InlineData("Wing.chord[3]", "Wing.chord[*]", 0)]
    public void A_name_comes_apart_and_together(string name, string pattern, int familyRank)
    {
        var parts = IndexedName.Of(name);

        Assert.Equal((pattern, familyRank, name), (parts.Pattern, parts.FamilyRank, parts.ToString()));
    }

    [Theory]
    [InlineData("x[{0},{1}]", 30, 2, "Line x[*,1]; Line x[*,2]")]
    [InlineData("x[{0},{1}]", 2, 30, "Line x[1,*]; Line x[2,*]")]
    [InlineData("x[{0},{1}]", 30, 20, "Map x[*,*]")]
    [InlineData("x[{0},{1}]", 3, 3, "")]
    [InlineData("Bay[{0}].x[{1}]", 50, 2, "Line Bay[*].x[1]; Line Bay[*].x[2]")]
    [InlineData("Bay[{0}].x[{1}]", 3, 40, "EndToEnd Bay[*].x[*]")]
    [InlineData("Bay[{0}].x[{1}]", 50, 40, "Map Bay[*].x[*]")]
    public void Each_component_has_a_plot_along_the_long_index(string format, int first, int second, string expected) =>
        Assert.Equal(expected, Describe(Grid(format, first, second, (i, j) => (i * i) + j)));

    [Fact]
    public void Legs_that_join_are_one_curve_and_so_are_their_controls()
    {
        var states = Grid("Leg[{0}].x[{1}]", 50, 5, (leg, step) => (4 * leg) + step);
        var controls = Grid("Leg[{0}].u[{1}]", 50, 4, (leg, _) => leg % 2);

        Assert.Equal("EndToEnd Leg[*].x[*]; EndToEnd Leg[*].u[*]", Describe([.. states, .. controls]));
    }

    [Fact]
    public void A_sparse_array_is_listed_in_order() =>
        Assert.Equal("List flow[*,*]", Describe(Grid("flow[{0},{1}]", 40, 40, (i, j) => i - j).Where(element => element.Value == 1)));

    private static IEnumerable<Element> Grid(string format, int first, int second, Func<int, int, double> value) =>
        from i in Enumerable.Range(1, first)
        from j in Enumerable.Range(1, second)
        select new Element(IndexedName.Of(string.Format(null, format, i, j)), value(i, j));

    private static string Describe(IEnumerable<Element> elements) =>
        string.Join("; ", ProfileFinder.Of(elements).Select(profile => $"{profile.Shape} {profile.Name}"));
}
