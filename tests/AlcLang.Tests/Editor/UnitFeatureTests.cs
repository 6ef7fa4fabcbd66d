namespace AlcLang.Tests.Editor;

public sealed class UnitFeatureTests(EditorClient editor) : IClassFixture<EditorClient>
{
    private const string Head = "model M; unit USD; param load: kN = 2; param side: mm = 3;\n";

    [Theory]
    [InlineData("param p = lo$ad;", "Unit: `kN`, a force")]
    [InlineData("let str$ess = load / side^2;", "Unit: `Pa`, a pressure or stress")]
    [InlineData("param p = 3 [lb$f];", "Size: `4.448221615 N`, a force")]
    [InlineData("param p: deg$C = 3;", "Size: `1 K from a zero at 273.15 K`")]
    [InlineData("param p: m$in = 3;", "Size: `60 s`")]
    [InlineData("unit cent = 0.01 [USD]; param p: ce$nt = 3;", "Size: `0.01 USD`")]
    public void Hover_says_what_a_name_measures(string text, string fact) =>
        Assert.Contains(fact, (string)editor.Ask("hover", Head + text).Result()["contents"]["value"]);

    [Theory]
    [InlineData("param p: $", true)]
    [InlineData("shared y[1..2]: kg/(m*$", true)]
    [InlineData("param p = 3 [m/$", true)]
    [InlineData("table t(head: $", true)]
    [InlineData("extern f(a: m) -> (b: k$", true)]
    [InlineData("param p: m = 3 * $", false)]
    [InlineData("shared y: m start 2 * $", false)]
    [InlineData("param w[1..2] = [1, 2]; param p = w[$", false)]
    [InlineData("coupling { constraint c: $", false)]
    public void Units_are_offered_where_one_stands_and_nowhere_else(string text, bool isUnit)
    {
        string[] offered = editor.Ask("completion", Head + text).Result().Each("label");

        Assert.Equal((isUnit, isUnit, !isUnit), (offered.Contains("USD"), offered.Contains("MPa"), offered.Contains("load")));
    }
}
