using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Verdicts;

/// <summary>One block's share of the KKT conditions of problem 1 at the agreed point, in the model's units.</summary>
/// <param name="Objective">Its objective, as a minimization.</param>
/// <param name="Swing">The most that one variable moves that objective by, as it moves by its own size.</param>
/// <param name="Variables">In the order of the block's.</param>
/// <param name="Constraints">In the order of the block's.</param>
/// <param name="Ports">The value of each port, and the derivative of the Lagrangian by it.</param>
internal sealed record Measurement(double Objective, double Swing, VariableMeasure[] Variables, ConstraintMeasure[] Constraints, (double Value, double Slope)[] Ports)
{
    // A row whose terms all vanish is measured against these shares of what its variables' values, and their scales, move it by.
    private const double ShareOfValues = 1e-3;
    private const double ShareOfScales = 1e-4;

    /// <summary>Measures a tape whose variables the caller has set in the evaluator.</summary>
    /// <param name="evaluator">The tape's work space.</param>
    /// <param name="numbers">The tape's numbers.</param>
    /// <param name="scales">The scale of each variable.</param>
    /// <param name="objective">The slot of the objective.</param>
    /// <param name="prices">For each port, which are the first rows, its weight in the Lagrangian and that weight's largest term.</param>
    /// <param name="multipliers">For each constraint, its multiplier and bounds; they follow the ports.</param>
    public static Measurement Of(
        TapeEvaluator evaluator, double[] numbers, ReadOnlySpan<double> scales, int objective,
        ReadOnlySpan<(double Price, double Size)> prices, ReadOnlySpan<(double Multiplier, Extent Bounds)> multipliers)
    {
        var tape = evaluator.Tape;
        double[] values = evaluator.Values, adjoints = evaluator.Adjoints;
        double[] terms = evaluator.Scratch[0], sizes = evaluator.Scratch[1], swings = evaluator.Scratch[2];
        evaluator.Evaluate(numbers);
        evaluator.Differentiate(numbers);

        Array.Clear(adjoints);
        Array.Clear(terms);
        (adjoints[objective], terms[objective]) = (1, 1);
        for (int row = 0; row < prices.Length + multipliers.Length; row++)
        {
            var (weight, size) = row < prices.Length ? prices[row] : (multipliers[row - prices.Length].Multiplier, Math.Abs(multipliers[row - prices.Length].Multiplier));
            adjoints[tape.Rows[row]] += weight;
            terms[tape.Rows[row]] = Math.Max(terms[tape.Rows[row]], size);
        }

        evaluator.Reverse();
        Magnitudes.LargestPaths(evaluator, terms, withCurvature: false);
        var variables = new VariableMeasure[tape.DeclaredVariables];
        for (int k = 0; k < variables.Length; k++)
        {
            variables[k] = new VariableMeasure(values[k], scales[k], adjoints[k], terms[k]);
            sizes[k] = Math.Abs(values[k]);
            swings[k] = Math.Max(ShareOfValues * sizes[k], ShareOfScales * scales[k]);
        }

        Magnitudes.LargestTerms(evaluator, numbers, sizes, withConstants: true);
        Magnitudes.Swings(evaluator, swings, withCurvature: false);
        var constraints = new ConstraintMeasure[multipliers.Length];
        for (int k = 0; k < constraints.Length; k++)
        {
            int slot = tape.Rows[prices.Length + k];
            var root = tape.Slots[slot];
            double constant = Math.Max(multipliers[k].Bounds.BoundSize, root.Kind == SlotKind.Sum ? Math.Abs(numbers[root.FirstNumber + root.Edges]) : 0);

            // A constant, however small, says what size the row is meant to have; only rounding may then be excused.
            double floor = !double.IsFinite(swings[slot]) ? 0 : constant > 0 ? Math.Min(swings[slot], Math.Max(constant, 1e-5 * swings[slot])) : swings[slot];
            constraints[k] = new ConstraintMeasure(values[slot], Math.Max(sizes[slot], floor), multipliers[k].Multiplier);
        }

        var ports = new (double, double)[prices.Length];
        for (int port = 0; port < ports.Length; port++)
            ports[port] = (values[tape.Rows[port]], adjoints[tape.Rows[port]]);
        for (int k = 0; k < variables.Length; k++)
            swings[k] = Math.Max(sizes[k], ShareOfValues * scales[k]);
        Magnitudes.Swings(evaluator, swings, withCurvature: true);
        return new Measurement(values[objective], swings[objective], variables, constraints, ports);
    }
}

/// <summary>A variable, the derivative of the Lagrangian by it, and the largest term of that derivative.</summary>
internal readonly record struct VariableMeasure(double Value, double Scale, double Gradient, double LargestTerm);

/// <summary>A constraint's row, the size of its terms, and its multiplier in the Lagrangian of a minimization.</summary>
internal readonly record struct ConstraintMeasure(double Value, double Size, double Multiplier);
