using AlcLang.Report.Teams;
using AlcLang.Runtime.Decomposition;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Report;

public class DataFlowTests
{
    [Fact]
    public void Each_of_Sellars_disciplines_feeds_the_other() => Assert.Equal(
        [
            "optimizer → First: z1 z2 x",
            "optimizer → Second: z1 z2",
            "First → optimizer: objective least",
            "First → Second: y1",
            "Second → optimizer: objective most",
            "Second → First: y2",
        ],
        Flows(File.ReadAllText(Alcc.Example("sellar.alc"))));

    [Fact]
    public void Tools_feed_each_other_directly_and_through_variables() => Assert.Equal(
        [
            "optimizer → aero: span",
            "aero → beam: load[*]",
            "aero → Wing: load[*]",
            "beam → Wing: stress",
            "beam → Cost: mass",
            "Wing → optimizer: strong",
            "Cost → optimizer: objective",
        ],
        Flows("""
            model M;
            extern aero(span) -> (load[1..3]) = process("unused");
            extern beam(load[1..3]) -> (stress, weight) = process("unused");
            shared mass;
            subsystem Wing {
              var span;
              let load[i in 1..3] = aero(span).load[i];
              constraint beam(load).weight == mass;
              constraint strong: beam(load).stress <= 1;
            }
            subsystem Cost { minimize mass; }
            """));

    [Theory]
    [InlineData("y == x^2", true, "A")]
    [InlineData("x^2 == y", true, "A")]
    [InlineData("y == 3", true, "A")]
    [InlineData("y >= x^2", true, "A")]
    [InlineData("y >= x^2", false, "optimizer")]
    [InlineData("y >= 3", true, "optimizer")]
    [InlineData("y + x == 1", true, "optimizer")]
    [InlineData("y * x == 1", true, "optimizer")]
    public void A_variable_is_computed_where_it_stands_alone(string constraint, bool binds, string author) => Assert.Contains(
        $"{author} → B: y",
        Flows($$"""model M; shared y; subsystem A { var x; constraint {{constraint}}; } subsystem B { minimize y^2; }""", binds));

    [Fact]
    public void A_folded_family_hands_values_on_and_feeds_the_coupling_functions() => Assert.Equal(
        [
            "optimizer → Stage[*] (20): u",
            "Stage[*] (20) → Stage[*] (20): y[*]",
            "Stage[*] (20) → coupling: cost",
            "coupling → optimizer: objective",
        ],
        Flows("""
            model M;
            shared y[1..20];
            subsystem Stage[k in 1..20] { var u; let cost = u^2; constraint y[k] == sin(u) + (if k > 1 then y[k - 1] else 0); }
            coupling { minimize sum(Stage[k].cost for k in 1..20); }
            """));

    private static string[] Flows(string text, bool binds = false)
    {
        var model = Models.Bind(text);
        var flow = new DataFlow(model, new Dependence(model), new Authors(model, _ => binds));
        return
        [
            .. from author in flow.Actors
               from reader in flow.Actors
               let names = flow.Between(author, reader)
               where names.Count > 0
               select $"{author.Name} → {reader.Name}: {string.Join(' ', names)}",
        ];
    }
}
