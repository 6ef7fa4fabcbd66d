using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

public class RecurrenceTests
{
    [Fact]
    public void A_long_recurrence_finds_its_optimum()
    {
        // The least sum of squares with sum(r^(n-i) * draw[i]) = 100 r^n is (100 r^n)^2 / sum(r^2k).
        const int Steps = 20_000;
        const double Kept = 0.9999;
        var result = Solves.Solve("""
            subsystem Pack {
              var draw[1..20000];
              let charge[i in 0..20000] = if i == 0 then 100 else 0.9999 * charge[i - 1] - draw[i];
              minimize sum(draw[i]^2 for i in 1..20000);
              constraint charge[20000] == 0;
            }
            """).Optimal();
        double left = Math.Pow(Kept, 2 * Steps);
        Assert.Equal(1, result.Objective / (1e4 * left * (1 - Kept * Kept) / (1 - left)), 1e-6);
    }

    [Theory]
    [InlineData("x[i - 1] - u[i]")]
    [InlineData("sin(x[i - 1]) + u[i]")]
    public void The_gradients_of_a_recurrence_grow_with_its_length_alone(string step)
    {
        const int Steps = 5000;
        var model = Models.Bind($"model M; shared u[1..{Steps}]; let x[i in 0..{Steps}] = if i == 0 then 1 else {step};");
        var builder = new TapeBuilder(model.Graph, _ => 0);
        foreach (var variable in model.Variables)
            builder.Variable(variable.Node);
        var (tape, _) = builder.Finish(builder.Import(model.Expressions[^1].Node), []);
        Assert.InRange(new ChainRule(tape).GradientVariables.Length, Steps, 20 * Steps);
    }
}
