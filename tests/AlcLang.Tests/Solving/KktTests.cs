using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Verdicts;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>The test of optimality alone, at points and multipliers that are worked out by hand.</summary>
public sealed class KktTests
{
    // The optimum is (1, 1), where the gradient (2, 2) needs the multiplier -2.
    private const string Circle = "var x; var y; minimize x^2 + y^2; constraint x + y >= 2;";

    [Fact]
    public void A_KKT_point_has_no_residual() => Assert.Equal(default, Norms(Circle, [1, 1], [-2]));

    [Fact]
    public void A_wrong_multiplier_shows_in_stationarity_relative_to_the_largest_term() =>
        Assert.Equal(new KktNorms(0, (2 - 1.5) / 2, 0), Norms(Circle, [1, 1], [-1.5]));

    [Fact]
    public void A_multiplier_of_the_wrong_sign_cancels_nothing() =>
        Assert.Equal(1, Norms("var x; minimize -x; constraint x >= 1;", [1], [1]).Stationarity);

    [Fact]
    public void A_violation_is_relative_to_the_largest_term_of_its_row() =>
        Assert.Equal(0.5 / 2, Norms(Circle, [0.75, 0.75], [-1.5]).Feasibility);

    [Fact]
    public void A_multiplier_on_a_slack_constraint_is_a_duality_gap() =>
        Assert.Equal(new KktNorms(0, 0, 4 * 2), Norms(Circle, [2, 2], [-4]));

    [Theory]
    [InlineData("minimize 3 * x;", 0)]
    [InlineData("minimize -3 * x;", 1)]
    public void A_bound_accounts_only_for_a_slope_that_points_at_it(string objective, double stationarity) =>
        Assert.Equal(new KktNorms(0, stationarity, 0), Norms("var x in [1, inf]; " + objective, [1], []));

    [Fact]
    public void Huge_multipliers_that_cancel_excuse_no_slope() =>
        Assert.Equal(1e-3, Norms("var x; minimize x; constraint x >= 1; constraint x <= 1;", [1], [-1e12, 1e12]).Stationarity);

    [Fact]
    public void A_point_without_a_value_is_within_no_tolerance()
    {
        var norms = Norms("var x; minimize x^2; constraint sqrt(x) >= 0;", [-1], [0]);

        Assert.False(new Certificate(1, 1, norms.ToResiduals(1)).IsWithin(double.MaxValue));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-3)]
    [InlineData(1e3)]
    public void Norms_restated_for_another_unit_never_understate(double unit)
    {
        var exact = Norms(Circle, [1.001, 1], [-2], unit);

        Assert.True(Norms(Circle, [1.001, 1], [-2]).Restated(1, unit).Stationarity >= exact.Stationarity * (1 - 1e-12));
    }

    [Fact]
    public void Only_a_certificate_within_the_tolerance_is_optimal()
    {
        var certificate = new Certificate(1, 1, new KktResiduals(0, 1e-5, 0));

        Assert.Equal(SolveStatus.Optimal, Verdict.OnCertificate(certificate, 1e-5).Status);
        Assert.Equal(SolveStatus.Stalled, Verdict.OnCertificate(certificate, 1e-6).Status);
    }

    /// <summary>The residuals alone, without the count of free directions.</summary>
    private static KktNorms Norms(string statements, double[] point, double[] multipliers, double unit = 1)
    {
        var model = Models.Bind($"model M; subsystem S {{ {statements} }}");
        var builder = new TapeBuilder(model.Graph, fixedValue: null);
        model.Variables.ForEach(variable => builder.Variable(variable.Node));
        int objective = builder.Import(model.ObjectiveTerms[0].Node);
        var (tape, numbers) = builder.Finish(objective, model.Constraints.ConvertAll(row => builder.Import(row.Node)));
        var evaluator = new TapeEvaluator(tape);
        point.CopyTo(evaluator.Values, 0);

        var rows = multipliers.Zip(model.Constraints.Select(row => row.ToExtent()));
        var measurement = Measurement.Of(evaluator, numbers, [.. point.Select(_ => 1.0)], objective, [], [.. rows]);
        return model.Constraints.Zip(measurement.Constraints, (row, measure) => KktNorms.Of(row, measure, unit))
            .Concat(model.Variables.Zip(measurement.Variables, (variable, measure) => KktNorms.Of(variable, measure, unit)))
            .Aggregate((all, part) => all.With(part)) with
        { Freedom = 0 };
    }
}
