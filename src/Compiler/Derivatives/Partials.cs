using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Derivatives;

/// <summary>The first and second partial derivatives of one operation by its operands a and b. Null is zero.</summary>
internal sealed record Partials(Term? A = null, Term? AA = null, Term? B = null, Term? AB = null, Term? BB = null)
{
    /// <summary>The table of calculus. A conditional and a condition have no row.</summary>
    public static Partials Of(Term value)
    {
        var graph = value.Graph;
        Term a = value.Operands[0], b = value.Operands[^1], one = graph.Number(1);
        return value.Operation switch
        {
            Operation.Add => new(one, B: one),
            Operation.Subtract => new(one, B: -one),
            Operation.Negate => new(-one),
            Operation.Multiply => new(b, B: a, AB: one),
            Operation.Divide => new(b.Power(-1), B: -(value * b.Power(-1)), AB: -b.Power(-2), BB: 2 * (value * b.Power(-2))),
            Operation.Power when b.IsNumber && IsPlainExponent(b.Value) => new(b * a.Power(b.Value - 1), b.Value * (b.Value - 1) * a.Power(b.Value - 2)),
            Operation.Power => OfPower(value, a, b),
            Operation.Exp => new(value, value),
            Operation.Log => new(a.Power(-1), -a.Power(-2)),
            Operation.Log10 => new(1 / Math.Log(10) * a.Power(-1), -1 / Math.Log(10) * a.Power(-2)),
            Operation.Sin => new(graph.Apply(Operation.Cos, a), -value),
            Operation.Cos => new(-graph.Apply(Operation.Sin, a), -value),
            Operation.Tan => WithSlope(value * value + 1, slope => 2 * (value * slope)),
            Operation.Asin => WithSlope((1 - a * a).Power(-0.5), slope => a * slope.Power(3)),
            Operation.Acos => WithSlope(-(1 - a * a).Power(-0.5), slope => a * slope.Power(3)),
            Operation.Atan => WithSlope((a * a + 1).Power(-1), slope => -2 * (a * slope * slope)),
            Operation.Atan2 => OfAngle(a, b, (a * a + b * b).Power(-1)),
            Operation.Sinh => new(graph.Apply(Operation.Cosh, a), value),
            Operation.Cosh => new(graph.Apply(Operation.Sinh, a), value),
            Operation.Tanh => WithSlope(1 - value * value, slope => -2 * (value * slope)),
            Operation.Erf => WithSlope(2 / Math.Sqrt(Math.PI) * graph.Apply(Operation.Exp, -(a * a)), slope => -2 * (a * slope)),

            // At a tie these take one side. A slope between the two would make the top of a ridge look level.
            Operation.Abs => new(Choose(Operation.GreaterOrEqual, a, graph.Number(0), one, -one)),
            Operation.Min => OfChoice(Choose(Operation.LessOrEqual, a, b, one, graph.Number(0))),
            Operation.Max => OfChoice(Choose(Operation.GreaterOrEqual, a, b, one, graph.Number(0))),
            _ => new(),
        };
    }

    /// <summary>Whether a power with this exponent is made of multiplications, a square root and a reciprocal.</summary>
    public static bool IsPlainExponent(double exponent) => Math.Abs(exponent) <= 16 && double.IsInteger(2 * exponent);

    private static Partials WithSlope(Term slope, Func<Term, Term> curvature) => new(slope, curvature(slope));

    private static Term Choose(Operation comparison, Term left, Term right, Term then, Term otherwise) =>
        left.Graph.Apply(Operation.If, left.Graph.Apply(comparison, left, right), then, otherwise);

    private static Partials OfChoice(Term takesFirst) => new(takesFirst, B: 1 - takesFirst);

    private static Partials OfAngle(Term y, Term x, Term inverseSquare)
    {
        Term byY = x * inverseSquare, byX = -(y * inverseSquare);
        return new(byY, 2 * (byX * byY), byX, byX * byX - byY * byY, -2 * (byX * byY));
    }

    // One call of Math.Pow serves all three powers. A zero factor wins over an infinite one, so that x^1 and x^2 are exact at 0.
    private static Partials OfPower(Term value, Term x, Term exponent)
    {
        var graph = value.Graph;
        Term less = exponent + -1, log = graph.Apply(Operation.Log, x);
        Term once = graph.Apply(Operation.LowerPower, x, exponent, value), twice = graph.Apply(Operation.LowerPower, x, less, once);
        return new(Chain(exponent, once), Chain(exponent * less, twice), Chain(value, log), Chain(once, Chain(exponent, log) + 1), Chain(value, log * log));

        Term Chain(Term left, Term right) => graph.Apply(Operation.Chain, left, right);
    }
}
