using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

public sealed class PriceTests
{
    public static TheoryData<string> Classics => [.. Solves.Classics];

    [Theory]
    [MemberData(nameof(Classics))]
    public void A_multiplier_lies_between_the_slopes_of_the_optimum_as_its_right_hand_side_is_nudged(string name)
    {
        var result = Solves.Example(name).Solve().Optimal();
        var model = Solves.Example(name);
        var values = new GraphValues(model, [.. result.Variables.Values]);
        for (int index = 0; index < model.Constraints.Count; index++)
        {
            var (row, reported) = (model.Constraints[index], result.Constraints[model.NameOfConstraint(index)]);
            double nudge = 1e-5 * model.Graph.OperandsOf(row.Node).ToArray().Zip(model.Graph.NumbersOf(row.Node).ToArray(), (node, factor) => Math.Abs(factor * values.Of(node)))
                .Append(Math.Abs(values.Of(row.Node))).Max();
            double[] gains = [.. new[] { nudge, 0, -nudge }.Select(change =>
            {
                model.Constraints[index] = row with { Lower = row.Lower + change, Upper = row.Upper + change };
                return model.Solve(new() { Method = SolveMethod.AllInOne, Tolerance = 1e-9, Start = result }).Optimal().Objective;
            })];
            model.Constraints[index] = row;

            // The two slopes differ only where multipliers are not unique, as in the ring.
            double above = gains[0] - gains[1], below = gains[1] - gains[2], margin = (0.002 * Math.Abs(above)) + (1e-10 * result.Objective);
            Assert.InRange(reported.Multiplier * nudge, Math.Min(above, below) - margin, Math.Max(above, below) + margin);
        }
    }

    [Theory]
    [InlineData("minimize (x - 3)^2; constraint c: x <= 1;", -4)]
    [InlineData("maximize -(x - 3)^2; constraint c: x <= 1;", 4)]
    [InlineData("minimize (x - 3)^2; constraint c: 1 >= x;", 4)]
    [InlineData("minimize (x - 3)^2; constraint c: 5 <= x <= 9;", 4)]
    [InlineData("var z in [1, 1]; minimize (x - 3)^2; constraint c: z - 9 <= x <= z;", -4)]
    public void A_multiplier_has_the_sign_of_the_objectives_change_in_its_own_sense(string statements, double rate)
    {
        var constraint = Solves.Solve($"subsystem S {{ var x; {statements} }}").Optimal().Constraints["S.c"];

        Assert.Equal(rate, constraint.Multiplier, 1e-6);
        Assert.True(constraint.Active);
    }

    [Fact]
    public void A_bound_on_the_shared_variable_does_not_blur_the_prices()
    {
        var result = Solves.Solve("shared y in [0, 1]; subsystem A { minimize (y - 2)^2; } subsystem B { minimize y; }").Optimal();

        Assert.Equal([-2, 1], result.Links.Select(link => Math.Round(link.Price, 5)));
    }

    [Theory]
    [InlineData(SolveMethod.Auto, CoordinationKind.Centralized)]
    [InlineData(SolveMethod.Auto, CoordinationKind.Distributed)]
    [InlineData(SolveMethod.Exact, CoordinationKind.Centralized)]
    [InlineData(SolveMethod.Exact, CoordinationKind.Distributed)]
    public void A_links_price_is_the_slope_of_all_that_lies_on_its_far_side(SolveMethod method, CoordinationKind kind)
    {
        // At y = 3 the slopes of A, B and C are 4, 2 and -6.
        var result = Solves.Solve(
            """
            shared y;
            subsystem A { minimize (y - 1)^2; }
            subsystem B { minimize (y - 2)^2; }
            subsystem C { minimize (y - 6)^2; }
            coordination distributed { link A -- B; link B -- C; owner y: C; }
            """,
            new() { Method = method, Coordination = kind }).Optimal();

        (string, string, double)[] expected = kind == CoordinationKind.Centralized ? [("master", "A", 4), ("master", "B", 2), ("master", "C", -6)] : [("A", "B", -4), ("B", "C", -6)];
        Assert.Equal(expected, result.Links.Select(link => (link.From, link.To, Math.Round(link.Price, 3))));
    }
}
