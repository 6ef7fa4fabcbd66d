using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>
/// Sweeps that ask how large things are rather than what they add up to. They carry units as the functions do, which is
/// what makes scaling and the test of optimality independent of the model's units.
/// </summary>
internal static class Magnitudes
{
    // Curvature gives a size to what has no slope at the point. It counts for less than Taylor's 1/2, an empirical
    // choice that leaves the slope to decide wherever there is a fair one.
    private const double CurvatureWeight = 0.1;

    /// <summary>
    /// Given the sizes of the variables, sets that of each other slot to the size of its largest term.
    /// </summary>
    public static void LargestTerms(TapeEvaluator evaluator, double[] numbers, double[] sizes, bool withConstants)
    {
        var tape = evaluator.Tape;
        for (int index = tape.DeclaredVariables; index < tape.Slots.Length; index++)
        {
            var slot = tape.Slots[index];
            double size = Math.Abs(evaluator.Values[index]);
            if (slot.Kind == SlotKind.Sum)
            {
                size = withConstants ? Larger(size, Math.Abs(numbers[slot.FirstNumber + slot.Edges])) : 0;
                for (int k = 0; k < slot.Edges; k++)
                {
                    double coefficient = Math.Abs(numbers[slot.FirstNumber + k]);
                    size = Larger(size, coefficient * sizes[tape.Operands[slot.FirstEdge + k]]);
                }
            }
            else if (slot.Kind == SlotKind.Kernel && tape.IsInexact && tape.Kernels[slot.Subject].IsInexact)
            {
                // Its value may be mostly a constant.
                size = Larger(withConstants ? size : 0, HiddenTerm(evaluator, slot, sizes));
            }

            sizes[index] = size;
        }
    }

    /// <summary>
    /// Given how far each variable may move, finds the largest change that one of them makes in each slot.
    /// </summary>
    public static void Swings(TapeEvaluator evaluator, double[] swings, bool withCurvature)
    {
        var tape = evaluator.Tape;
        for (int index = tape.DeclaredVariables; index < tape.Slots.Length; index++)
        {
            var slot = tape.Slots[index];
            var operands = tape.OperandsOf(slot);
            double swing = 0;
            for (int k = 0; k < operands.Length; k++)
                swing = Larger(swing, Math.Abs(evaluator.Partials[slot.FirstEdge + k]) * swings[operands[k]]);
            bool isCurved = withCurvature && slot.Kind == SlotKind.Kernel;
            int[] pattern = isCurved ? tape.Kernels[slot.Subject].HessianPattern : [];
            for (int pair = 0; pair < pattern.Length; pair += 2)
            {
                double second = Math.Abs(evaluator.Seconds[slot.FirstSecond + pair / 2]);
                int left = operands[pattern[pair]], right = operands[pattern[pair + 1]];
                swing = Larger(swing, CurvatureWeight * second * swings[left] * swings[right]);
            }

            swings[index] = swing;
        }
    }

    /// <summary>
    /// A reverse sweep of magnitudes: each slot gets the largest product of partials along a path from a seeded slot.
    /// </summary>
    public static void LargestPaths(TapeEvaluator evaluator, double[] weights, bool withCurvature)
    {
        var tape = evaluator.Tape;
        for (int index = tape.Slots.Length - 1; index >= tape.DeclaredVariables; index--)
        {
            var slot = tape.Slots[index];
            var operands = tape.OperandsOf(slot);
            for (int k = 0; k < operands.Length; k++)
            {
                double partial = Math.Abs(evaluator.Partials[slot.FirstEdge + k]);
                weights[operands[k]] = Larger(weights[operands[k]], weights[index] * partial);
            }

            bool isCurved = withCurvature && slot.Kind == SlotKind.Kernel;
            int[] pattern = isCurved ? tape.Kernels[slot.Subject].HessianPattern : [];
            for (int pair = 0; pair < pattern.Length; pair += 2)
            {
                if (pattern[pair] != pattern[pair + 1])
                    continue;

                // The inverse of the move at which the second-order term, weighted, reaches 1.
                double second = Math.Abs(evaluator.Seconds[slot.FirstSecond + pair / 2]);
                ref double weight = ref weights[operands[pattern[pair]]];
                weight = Larger(weight, Math.Sqrt(0.5 * weights[index] * second));
            }
        }
    }

    /// <summary>
    /// After a reverse sweep, carries the errors of seeds and of inexact partials back as that sweep carried the adjoints.
    /// </summary>
    public static void AdjointErrors(TapeEvaluator evaluator, double[] errors)
    {
        var tape = evaluator.Tape;
        for (int index = tape.Slots.Length - 1; index >= tape.DeclaredVariables; index--)
        {
            var slot = tape.Slots[index];
            var operands = tape.OperandsOf(slot);
            double adjoint = Math.Abs(evaluator.Adjoints[index]);
            for (int k = 0; k < operands.Length; k++)
            {
                double partial = Math.Abs(evaluator.Partials[slot.FirstEdge + k]);
                if (errors[index] > 0 && partial > 0)
                    errors[operands[k]] += errors[index] * partial;
                if (adjoint > 0 && slot.Kind == SlotKind.Kernel)
                    errors[operands[k]] += adjoint * tape.Kernels[slot.Subject].SlopeError(k);
            }
        }
    }

    /// <summary>A tool hides its terms, so each input times its slope stands for one.</summary>
    private static double HiddenTerm(TapeEvaluator evaluator, in Slot slot, double[] sizes)
    {
        double largest = 0;
        for (int edge = slot.FirstEdge; edge < slot.FirstEdge + slot.Edges; edge++)
            largest = Larger(largest, Math.Abs(evaluator.Partials[edge]) * sizes[evaluator.Tape.Operands[edge]]);
        return largest;
    }
}
