using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Numerics;

public sealed class ChainRuleTests
{
    [Fact]
    public void Derivatives_through_lets_and_sums_are_those_worked_out_on_paper()
    {
        // f = (x + y)^2 x y = x^3 y + 2 x^2 y^2 + x y^3, with one let reaching a kernel twice.
        var (gradient, hessian) = Differentiate("let s = sum(v[i] for i in 1..2); let t = s; let p = v[1] * v[2]; minimize s * t * p;", 2, 3);

        Assert.Equal([36 + 72 + 27, 8 + 48 + 54], gradient);
        Assert.Equal(new double[,] { { 72, 0 }, { 87, 52 } }, hessian);
    }

    [Fact]
    public void An_untaken_branch_leaks_no_NaN_through_a_let()
    {
        var (gradient, hessian) = Differentiate("let r = sqrt(v[1]); minimize if v[1] > 0 then r * v[2] else v[2]^2;", -1, 3);

        Assert.Equal([0, 6], gradient);
        Assert.Equal(new double[,] { { 0, 0 }, { 0, 2 } }, hessian);
    }

    private static (double[] Gradient, double[,] Hessian) Differentiate(string statements, params double[] point)
    {
        var model = Models.Bind($"model M; subsystem S {{ var v[1..2]; {statements} }}");
        var builder = new TapeBuilder(model.Graph, fixedValue: null);
        model.Variables.ForEach(variable => builder.Variable(variable.Node));
        var (tape, numbers) = builder.Finish(builder.Import(model.ObjectiveTerms[0].Node), []);
        var (evaluator, chainRule) = (new TapeEvaluator(tape), new ChainRule(tape));
        double[] gradients = chainRule.NewGradients(), entries = new double[chainRule.HessianEntries.Length];
        point.CopyTo(evaluator.Values, 0);
        evaluator.Evaluate(numbers);
        evaluator.Differentiate(numbers);
        chainRule.Gradients(evaluator, gradients);
        evaluator.Adjoints[tape.Objective] = 1;
        evaluator.Reverse();
        chainRule.Hessian(evaluator, gradients, entries);

        var (gradient, hessian) = (new double[2], new double[2, 2]);
        for (int place = chainRule.GradientStarts[tape.Objective]; place < chainRule.GradientStarts[tape.Objective + 1]; place++)
            gradient[chainRule.GradientVariables[place]] = gradients[place];
        foreach (var ((row, column), value) in chainRule.HessianEntries.Zip(entries))
            hessian[row, column] = value;
        return (gradient, hessian);
    }
}
