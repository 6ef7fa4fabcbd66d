using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Export;

/// <summary>
/// States a spline with the operators of a .nl file. A curve is a tree of conditions that bisects its knots, with a cubic at
/// each leaf. A map is a sum over the knots of one axis: the curve that is 1 there and 0 at the others, times the map of the
/// other axes. Shorter axes are summed first, so the formula has fewer than two cubics for each point.
/// </summary>
internal sealed class SplineFormula
{
    private readonly Spline map;
    private readonly int[] order;
    private readonly int[] place;
    private readonly Dictionary<(int Axis, int Knot), int> cardinals = [];
    private readonly List<FormulaStep> steps = [];

    private SplineFormula(Spline map)
    {
        this.map = map;
        order = [.. Enumerable.Range(0, map.Axes.Count).OrderBy(axis => map.Axes[axis].Length)];
        place = new int[order.Length];
        for (int axis = 0; axis < order.Length; axis++)
            steps.Add(new FormulaStep(Operation.Input, [], axis));
    }

    public static FormulaStep[] Of(Spline map)
    {
        var formula = new SplineFormula(map);
        formula.Section(depth: 0);
        return [.. formula.steps];
    }

    public static long PointsOf(Spline map) => map.Axes.Aggregate(1L, (points, axis) => points * axis.Length);

    // The map over the axes from this depth on, with those before it at the knots in 'place'.
    private int Section(int depth)
    {
        int axis = order[depth];
        return depth < order.Length - 1 ? Sum(depth, 0, map.Axes[axis].Length - 1) : Curve(axis, knot =>
        {
            place[axis] = knot;
            return map.ValueAt(place);
        });
    }

    // By halves, so that no reader has to recurse deeply.
    private int Sum(int depth, int first, int last)
    {
        int axis = order[depth], middle = (first + last) / 2;
        if (first < last)
            return Step(Operation.Add, Sum(depth, first, middle), Sum(depth, middle + 1, last));

        if (!cardinals.TryGetValue((axis, first), out int cardinal))
            cardinals.Add((axis, first), cardinal = Curve(axis, knot => knot == first ? 1 : 0));
        place[axis] = first;
        return Step(Operation.Multiply, cardinal, Section(depth + 1));
    }

    private int Curve(int axis, Func<int, double> valueAt)
    {
        double[] knots = map.Axes[axis];
        return Pieces(axis, new Spline([knots], [.. Enumerable.Range(0, knots.Length).Select(valueAt)]), -1, knots.Length - 1);
    }

    // A piece has the number of the knot where it starts. The one before the data is -1.
    private int Pieces(int axis, Spline curve, int first, int last)
    {
        if (first == last)
            return Polynomial(axis, curve, first);
        int middle = first + ((last - first + 1) / 2);
        int isBefore = Step(Operation.Less, axis, Number(curve.Axes[0][middle]));
        return Step(Operation.If, isBefore, Pieces(axis, curve, first, middle - 1), Pieces(axis, curve, middle, last));
    }

    // Taylor's polynomial about the piece's knot, by Horner's rule.
    private int Polynomial(int axis, Spline curve, int piece)
    {
        double[] knots = curve.Axes[0];
        double knot = knots[Math.Max(piece, 0)];
        Span<double> slope = [0], curvature = [0], nextCurvature = [0];
        List<double> coefficients = [];
        curve.Differentiate([knot], [], slope, curvature);
        coefficients.AddRange(curve.Value([knot], []), slope[0]);
        if (piece >= 0 && piece < knots.Length - 1)
        {
            curve.Differentiate([knots[piece + 1]], [], slope, nextCurvature);
            coefficients.AddRange(curvature[0] / 2, (nextCurvature[0] - curvature[0]) / (6 * (knots[piece + 1] - knot)));
        }

        int distance = Step(Operation.Subtract, axis, Number(knot));
        int polynomial = Number(coefficients[^1]);
        for (int power = coefficients.Count - 2; power >= 0; power--)
            polynomial = Step(Operation.Add, Number(coefficients[power]), Step(Operation.Multiply, distance, polynomial));
        return polynomial;
    }

    private int Number(double value)
    {
        steps.Add(new FormulaStep(Operation.Number, [], value));
        return steps.Count - 1;
    }

    private int Step(Operation operation, params int[] operands)
    {
        steps.Add(new FormulaStep(operation, operands, 0));
        return steps.Count - 1;
    }
}
