using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Kinks;

/// <summary>
/// Carries a push on one application of a kernel down its formula to its inputs. It passes only operations that are
/// monotone, smooth and defined wherever a helper variable can take them.
/// </summary>
internal sealed class Monotonicity
{
    /// <summary>A lower power has no second derivative at zero, where an absolute value often ends.</summary>
    public const double LeastExponent = 2;

    private readonly FormulaStep[] steps;
    private readonly Interval[] intervals;
    private readonly Push[] pushes;

    private Monotonicity(FormulaStep[] steps) =>
        (this.steps, intervals, pushes) = (steps, new Interval[steps.Length], new Push[steps.Length]);

    public static Push[] OnInputs(FormulaStep[] steps, Interval[] inputs, double[] constants, Push push)
    {
        var formula = new Monotonicity(steps);
        for (int index = 0; index < steps.Length; index++)
            formula.intervals[index] = formula.IntervalOf(steps[index], inputs, constants);

        var onInputs = new Push[inputs.Length];
        formula.pushes[^1] = push;
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            var step = steps[index];
            if (step.Operation == Operation.Input)
                onInputs[(int)step.Value] |= formula.pushes[index];
            for (int k = 0; k < step.Operands.Length; k++)
                formula.pushes[step.Operands[k]] |= formula.OnOperand(step, k, formula.pushes[index]);
        }

        return onInputs;
    }

    private Interval IntervalOf(FormulaStep step, Interval[] inputs, double[] constants)
    {
        switch (step.Operation)
        {
            case Operation.Input:
                return inputs[(int)step.Value];
            case Operation.Constant:
                return Interval.Point(constants[(int)step.Value]);
            case Operation.Number:
                return Interval.Point(step.Value);
        }

        // A product has a constant slope in its one factor that is not constant; a sum, in every term.
        bool isProduct = step.Operation is Operation.Multiply or Operation.Divide;
        var sum = Interval.Point(0);
        for (int k = 0; k < step.Operands.Length; k++)
        {
            if (SlopeOf(step, k) is not { } slope)
                continue;
            if (isProduct)
                return slope * intervals[step.Operands[k]];
            sum += slope * intervals[step.Operands[k]];
        }

        return step.Operation is Operation.Add or Operation.Subtract or Operation.Negate ? sum : Interval.Unknown;
    }

    /// <summary>The derivative of a step by one operand, if that is a constant.</summary>
    private double? SlopeOf(FormulaStep step, int operand) => (step.Operation, operand) switch
    {
        (Operation.Add, _) or (Operation.Subtract, 0) => 1,
        (Operation.Negate, _) or (Operation.Subtract, 1) => -1,
        (Operation.Multiply, _) => ConstantOf(step.Operands[1 - operand]),
        (Operation.Divide, 0) => 1 / ConstantOf(step.Operands[1]),
        _ => null,
    };

    private Push OnOperand(FormulaStep step, int operand, Push push)
    {
        if (push == Push.None || step.Operation == Operation.Exp)
            return push;
        if (step.Operation == Operation.Power && operand == 0 && push == Push.Down)
            return OnBase(intervals[step.Operands[0]], ConstantOf(step.Operands[1]));
        return SlopeOf(step, operand) is { } slope ? push.Through(slope) : Push.Both;
    }

    /// <summary>A power that is pushed down pushes its base toward zero.</summary>
    private static Push OnBase(Interval interval, double? exponent) => exponent switch
    {
        >= LeastExponent when interval.Lower >= 0 => Push.Down,
        >= LeastExponent when interval.Upper <= 0 && double.IsEvenInteger(exponent.Value) => Push.Up,
        _ => Push.Both,
    };

    private double? ConstantOf(int step) => intervals[step].IsPoint ? intervals[step].Lower : null;
}
