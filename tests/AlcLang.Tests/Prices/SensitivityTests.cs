using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

public sealed class SensitivityTests
{
    private static readonly SolveOptions Asked = new() { Sensitivities = true };

    [Theory]
    [InlineData("3", "var x in [p, 9]; minimize x^2;", 6)]
    [InlineData("3", "var x in [0, p]; maximize x^2;", 6)]
    [InlineData("3", "var x in [p, p]; minimize x^3;", 27)]
    [InlineData("3", "var x; minimize x^2; constraint x >= p;", 6)]
    [InlineData("3", "var x; minimize x^2; constraint p <= x <= 2 * p;", 6)]
    [InlineData("3", "var x; maximize x^2; constraint 1 <= x <= 2 * p;", 24)]
    [InlineData("3", "var x; var y in [1, 1]; minimize x^2; constraint p * y <= x <= 9 * y;", 6)]
    [InlineData("3", "param q = p^2; var x; minimize (x - 1)^2 + q;", 6)]
    [InlineData("4", "var x in [0.1, 9]; minimize x + p / x;", 0.5)]
    [InlineData("1", "var x in [2, 9]; minimize p * x;", 2)]
    [InlineData("3", "var x start p; minimize (x - 1)^2 + 1; constraint x <= 2 * p;", 0)]
    [InlineData("0", "var x in [2, 9]; minimize x + p;", 1)]
    [InlineData("0", "var x in [2, 9]; minimize x * (1 + p / 2e11);", 1e-11)]
    [InlineData("0", "var x in [2, 9]; minimize x * exp(p / 1e-9);", 2e9)]
    [InlineData("1e-13", "var x in [2, 9]; minimize x * (1 + p);", 2)]
    [InlineData("1.7e9", "var t in [0, 1.7e9] start 1.7e9 - 5; minimize -tanh((t - p) / 60); constraint t >= 1.7e9 - 99;", 1.0 / 60)]
    [InlineData("1.7e9", "var t in [p, 1.7e9 + 5] start p; minimize (t - 1.7e9 + 2)^2;", 4)]
    [InlineData("10", "var t start 1.7e9; minimize (t - 1.7e9)^2; constraint t - 1.7e9 >= p;", 20)]
    [InlineData("4", "var x; minimize max(p - x, 3 * x);", 0.75)]
    [InlineData("4", "var x; maximize min(p - x, 3 * x);", 0.75)]
    [InlineData("4", "var x; minimize 5 * abs(x - p) + x^2 / 4;", 2)]
    [InlineData("4", "var x; minimize max(x, p) - x / 4;", 0.75)]
    [InlineData("4", "var x; minimize max(2 * max(x, p), -x) - x / 4;", 1.75)]
    [InlineData("4", "var x; var y; minimize -x - y / 2; constraint abs(x) + abs(y) <= p;", -1)]
    public void The_derivative_is_that_of_the_optimum(string value, string body, double derivative)
    {
        var result = Solves.Solve($"param p = {value}; subsystem A {{ {body} }}", Asked).Optimal();

        Assert.Empty(result.ParamsLeftOut);
        Assert.Equal(derivative, result.Sensitivities["p"].Derivative, 1e-4 * Math.Abs(derivative));
    }

    [Theory]
    [InlineData("var x[1..p] in [1, 2]; minimize sum(x[i] for i in 1..p);", "size")]
    [InlineData("var x in [1, 2]; minimize sum(x for i in 1..p) / p;", "size")]
    [InlineData("var x[1..5] in [1, 2]; minimize x[p];", "index")]
    [InlineData("var x[1..floor(p)] in [1, 2]; minimize x[1];", "size")]
    [InlineData("var x; minimize x^2; constraint c[i in 1..5 if i <= p]: x >= i;", "filter")]
    [InlineData("var x in [1, 2]; minimize if p == 3 then x else 2 * x;", "jump")]
    [InlineData("var x in [1, 2]; minimize x * max(p, 3);", "kink")]
    [InlineData("var x in [1, 2]; minimize x + sqrt(p - 3);", "edge")]
    [InlineData("var x in [p, 3]; minimize x;", "edge")]
    public void A_param_without_a_derivative_is_left_out_with_the_reason(string body, string reason)
    {
        var result = Solves.Solve($"param p = 3; subsystem A {{ {body} }}", Asked).Optimal();

        Assert.Empty(result.Sensitivities);
        Assert.Contains(reason, result.ParamsLeftOut["p"]);
    }

    [Fact]
    public void Elements_and_the_params_of_subsystems_come_by_name_and_largest_first()
    {
        // The optimum is rate * (1 + 2) + w[2,5] + 2 * w[2,6] = 30 + 7 + 2.
        const string Text = """
            param w[2..2, 5..6] = [[7, 1]];
            param data[i in 1..100] = i;
            param cap = inf;
            subsystem S[k in 1..2] { param rate = 10; param least = k; var x in [least, cap]; minimize rate * x + k * w[2, 4 + k]; }
            """;

        var result = Solves.Solve(Text, Asked).Optimal();

        Assert.Equal(["S.rate", "S[2].least", "S[1].least", "w[2,5]", "w[2,6]"], result.Sensitivities.Keys);
        Assert.Equal([3, 10, 10, 1, 2], result.Sensitivities.Values.Select(each => Math.Round(each.Derivative, 4)));
        Assert.Equal([30, 20, 10, 7, 2], result.Sensitivities.Values.Select(each => Math.Round(39 * each.Elasticity, 4)));
        Assert.Equal(["data", "cap"], result.ParamsLeftOut.Keys);
    }

    [Fact]
    public void A_param_that_was_set_counts_at_that_value_and_no_longer_follows_others()
    {
        var model = Models.Bind("model M; param a = 1; param b = 2 * a; subsystem A { var x in [b, 9]; minimize a * x^2; }", ("b", "3"));

        var result = model.Solve(Asked).Optimal();

        Assert.Equal(9, result.Sensitivities["a"].Derivative, 1e-4);
        Assert.Equal(6, result.Sensitivities["b"].Derivative, 1e-4);
    }

    [Fact]
    public void The_points_of_a_map_count()
    {
        // A curve through points on a line is that line, and it passes through each of them.
        const string Text = """
            param xs[1..4] = [0, 1, 2, 3];
            param ys[1..4] = [5, 7, 9, 11];
            subsystem A { var x in [1, 3]; minimize interpolate(xs, ys, x); }
            """;

        var result = Solves.Solve(Text, Asked).Optimal();

        Assert.Equal(1, result.Sensitivities["ys[2]"].Derivative, 1e-4);
        Assert.Equal(-2, result.Sensitivities["xs[2]"].Derivative, 1e-4);
        Assert.Equal(0, result.Sensitivities["ys[4]"].Derivative, 1e-4);
    }

    [Fact]
    public void A_kink_that_two_subsystems_read_counts_for_both()
    {
        const string Text = """
            param p = 4;
            shared y;
            let worst = max(p - y, 3 * y);
            subsystem A { minimize worst; }
            subsystem B { minimize 3 * worst; }
            """;

        Assert.Equal(3, Solves.Solve(Text, Asked).Optimal().Sensitivities["p"].Derivative, 1e-4);
    }

    [Fact]
    public void An_optimum_of_zero_has_a_derivative_but_no_elasticity()
    {
        var result = Solves.Solve("param p = 2; subsystem A { var x in [p, 9]; minimize x - 2; }", Asked).Optimal();

        Assert.Equal(1, result.Sensitivities["p"].Derivative, 1e-4);
        Assert.Equal(double.NaN, result.Sensitivities["p"].Elasticity);
    }

    [Fact]
    public void There_are_none_unless_they_are_asked_for() =>
        Assert.Empty(Solves.Solve("param p = 2; subsystem A { var x in [p, 9]; minimize x; }").Optimal().Sensitivities);
}
