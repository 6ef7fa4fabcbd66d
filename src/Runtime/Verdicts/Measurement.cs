using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Verdicts;

/// <summary>One tape's share of the KKT conditions of problem 1, in the model's units. It stays where the tape is.</summary>
/// <param name="Objective">Its objective, as a minimization.</param>
/// <param name="Swing">The most that one variable moves that objective by, as it moves by its own size.</param>
/// <param name="Variables">In the order of the tape's.</param>
/// <param name="Constraints">In the order of the tape's.</param>
/// <param name="Ports">In the order of the tape's.</param>
internal sealed record Measurement(
    double Objective, double Swing, VariableMeasure[] Variables, ConstraintMeasure[] Constraints, PortMeasure[] Ports)
{
    // A row whose terms all vanish is measured by what these shares of its variables' values and scales move it by.
    private const double ShareOfValues = 1e-3;
    private const double ShareOfScales = 1e-4;

    // A term that has grown vast, by drift or by an offset, excuses no more than this many of the row's own units times the
    // tolerance; or else this share of itself, which at the default tolerance is a thousand units in its last place.
    // Tools are exempt, since they have no such digits.
    private const double LargestExcuse = 1e3, VastTermShare = 1e-7;

    // A slope that curvature stops may be the root of this larger than one that must cancel.
    private const double CurvatureAllowance = 1e4;

    // At the default tolerance, this share of such a move is about what the solver's own rounding leaves.
    private const double RoundingShare = 1e-5;

    /// <summary>Measures a tape whose variables the caller has set in the evaluator.</summary>
    /// <param name="evaluator">The tape's work space.</param>
    /// <param name="numbers">The tape's numbers.</param>
    /// <param name="scales">The scale of each variable to be measured.</param>
    /// <param name="objective">The slot of the objective.</param>
    /// <param name="prices">For each port. They are the first rows.</param>
    /// <param name="rows">For each constraint, the multiplier that a solver claims, and the bounds. They follow the ports.</param>
    /// <param name="violation">In a feasibility phase, the violation that takes the objective's place; otherwise 0.</param>
    public static Measurement Of(
        TapeEvaluator evaluator,
        double[] numbers,
        ReadOnlySpan<double> scales,
        int objective,
        ReadOnlySpan<Price> prices,
        ReadOnlySpan<(double Multiplier, Extent Bounds)> rows,
        double violation = 0)
    {
        var tape = evaluator.Tape;
        double[] values = evaluator.Values, adjoints = evaluator.Adjoints, terms = evaluator.Scratch[0];
        evaluator.Evaluate(numbers);
        evaluator.Differentiate(numbers);
        DifferentiateLagrangian(evaluator, objective, prices, rows, terms, violation);
        double[] errors = ErrorsOfAdjoints(evaluator, prices);

        var variables = new VariableMeasure[scales.Length];
        for (int k = 0; k < variables.Length; k++)
            variables[k] = new VariableMeasure(values[k], scales[k], adjoints[k], terms[k], errors[k]);

        var ports = new PortMeasure[prices.Length];
        for (int port = 0; port < ports.Length; port++)
        {
            int slot = tape.Rows[port];
            ports[port] = new PortMeasure(values[slot], adjoints[slot], terms[slot], errors[slot]);
        }

        var constraints = MeasureRows(evaluator, numbers, scales, tape.Rows.AsSpan(prices.Length), rows);
        if (!tape.IsInexact)
            PriceMending(evaluator, variables, tape.Rows.AsSpan(prices.Length), constraints);
        return new Measurement(values[objective], SwingOf(evaluator, scales, objective), variables, constraints, ports);
    }

    /// <summary>A multiplier whose sign points at a side without a bound is none.</summary>
    public static double Admissible(double multiplier, in Extent bounds) =>
        double.IsFinite(multiplier > 0 ? bounds.Upper : bounds.Lower) ? multiplier : 0;

    private static void DifferentiateLagrangian(
        TapeEvaluator evaluator,
        int objective,
        ReadOnlySpan<Price> prices,
        ReadOnlySpan<(double Multiplier, Extent Bounds)> rows,
        double[] terms,
        double violation)
    {
        Array.Clear(evaluator.Adjoints);
        Array.Clear(terms);
        Seed(objective, violation > 0 ? default : new Price(1, 1));
        for (int port = 0; port < prices.Length; port++)
            Seed(evaluator.Tape.Rows[port], prices[port]);
        for (int k = 0; k < rows.Length; k++)
        {
            double multiplier = Admissible(rows[k].Multiplier, rows[k].Bounds);
            Seed(evaluator.Tape.Rows[prices.Length + k], new Price(multiplier, Math.Abs(multiplier)));
        }

        evaluator.Reverse();
        if (violation > 0)
            SpreadWithCurvature(evaluator, terms, violation);
        else
            Magnitudes.LargestPaths(evaluator, terms, withCurvature: false);

        void Seed(int slot, Price weight)
        {
            evaluator.Adjoints[slot] += weight.Value;
            terms[slot] = Math.Max(terms[slot], weight.LargestTerm);
        }
    }

    /// <summary>A slope g is also small if its curvature h stops it: g^2 / h is what it can take off the violation.</summary>
    private static void SpreadWithCurvature(TapeEvaluator evaluator, double[] terms, double violation)
    {
        Vectors.Scale(terms, 1 / (CurvatureAllowance * violation));
        Magnitudes.LargestPaths(evaluator, terms, withCurvature: true);
        Vectors.Scale(terms, CurvatureAllowance * violation);
    }

    private static double[] ErrorsOfAdjoints(TapeEvaluator evaluator, ReadOnlySpan<Price> prices)
    {
        double[] errors = evaluator.Scratch[1];
        Array.Clear(errors);
        bool isInexact = evaluator.Tape.IsInexact;
        for (int port = 0; port < prices.Length; port++)
        {
            errors[evaluator.Tape.Rows[port]] += prices[port].Error;
            isInexact |= prices[port].Error > 0;
        }

        if (isInexact)
            Magnitudes.AdjointErrors(evaluator, errors);
        return errors;
    }

    private static ConstraintMeasure[] MeasureRows(
        TapeEvaluator evaluator,
        double[] numbers,
        ReadOnlySpan<double> scales,
        ReadOnlySpan<int> slots,
        ReadOnlySpan<(double Multiplier, Extent Bounds)> rows)
    {
        double[] values = evaluator.Values, sizes = evaluator.Scratch[1], swings = evaluator.Scratch[2];
        for (int k = 0; k < scales.Length; k++)
        {
            sizes[k] = Math.Abs(values[k]);
            swings[k] = Math.Max(ShareOfValues * sizes[k], ShareOfScales * scales[k]);
        }

        Magnitudes.LargestTerms(evaluator, numbers, sizes, withConstants: true);
        Magnitudes.Swings(evaluator, swings, withCurvature: true);
        var constraints = new ConstraintMeasure[rows.Length];
        for (int k = 0; k < constraints.Length; k++)
        {
            var (multiplier, bounds) = rows[k];
            var root = evaluator.Tape.Slots[slots[k]];
            double constant = root.Kind == SlotKind.Sum ? Math.Abs(numbers[root.FirstNumber + root.Edges]) : 0;
            double size = Math.Max(sizes[slots[k]], LeastSize(swings[slots[k]], Math.Max(bounds.BoundSize, constant)));
            double excusing = evaluator.Tape.IsInexact ? size : Math.Min(size, Math.Max(LargestExcuse, VastTermShare * size));
            var (moving, movingTerm) = MovingPart(evaluator, numbers, slots[k], sizes);
            constraints[k] = new ConstraintMeasure(values[slots[k]], excusing, Admissible(multiplier, bounds), size, movingTerm, moving);
        }

        return constraints;
    }

    /// <summary>A row is mended by the variable that moves it most for the largest force on that variable. No offset enters this.</summary>
    private static void PriceMending(TapeEvaluator evaluator, VariableMeasure[] variables, ReadOnlySpan<int> slots, ConstraintMeasure[] constraints)
    {
        double[] yields = evaluator.Scratch[2];
        for (int k = 0; k < variables.Length; k++)
            yields[k] = 1 / variables[k].LargestTerm;
        Magnitudes.Swings(evaluator, yields, withCurvature: false);
        for (int k = 0; k < constraints.Length; k++)
            constraints[k] = constraints[k] with { MendingPrice = yields[slots[k]] > 0 ? 1 / yields[slots[k]] : 0 };
    }

    /// <summary>A row and its largest term without its constant, which if vast would hide any move toward it.</summary>
    private static (double Value, double LargestTerm) MovingPart(TapeEvaluator evaluator, double[] numbers, int slot, double[] sizes)
    {
        var root = evaluator.Tape.Slots[slot];
        if (root.Kind != SlotKind.Sum)
            return (evaluator.Values[slot], sizes[slot]);
        double value = 0, largest = 0;
        for (int k = 0; k < root.Edges; k++)
        {
            var (coefficient, operand) = (numbers[root.FirstNumber + k], evaluator.Tape.Operands[root.FirstEdge + k]);
            value += coefficient * evaluator.Values[operand];
            largest = Math.Max(largest, Math.Abs(coefficient) * sizes[operand]);
        }

        return (value, largest);
    }

    /// <summary>A constant, however small, says what size a row is meant to have; only rounding may then be excused.</summary>
    private static double LeastSize(double swing, double constant)
    {
        if (!double.IsFinite(swing))
            return 0;
        return constant > 0 ? Math.Clamp(constant, RoundingShare * swing, swing) : swing;
    }

    private static double SwingOf(TapeEvaluator evaluator, ReadOnlySpan<double> scales, int slot)
    {
        double[] swings = evaluator.Scratch[2];
        for (int k = 0; k < scales.Length; k++)
            swings[k] = Math.Max(Math.Abs(evaluator.Values[k]), ShareOfValues * scales[k]);
        Magnitudes.Swings(evaluator, swings, withCurvature: true);
        return swings[slot];
    }
}
