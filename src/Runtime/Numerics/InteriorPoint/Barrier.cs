using System.Runtime.CompilerServices;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// The logarithmic barrier on a program's bounds, for a barrier parameter of 1, and the duals of those bounds.
/// </summary>
internal static class Barrier
{
    // A gentle pull toward a lone bound, whose barrier would push an idle variable to infinity (kappa_d, 1e-5).
    public const double Damping = 1e-4;

    // Duals stay within this factor of their central values (kappa_sigma).
    public const double DualSpread = 1e10;

    // A product of distances is flushed outside this range, far short of overflow and underflow.
    public const double SmallestProduct = 1e-100;
    public const double LargestProduct = 1e100;

    // A distance below this share of the value is some tens of units in the last place, and cannot be centred.
    public const double SmallestRelativeDistance = 1e-14;

    public static double Value(NonlinearProgram program, double[] point)
    {
        double[] lower = program.Lower, upper = program.Upper;
        double value = 0, product = 1;
        for (int index = 0; index < lower.Length; index++)
        {
            bool hasLower = lower[index] > double.NegativeInfinity;
            bool hasUpper = upper[index] < double.PositiveInfinity;
            if (lower[index] == upper[index] || !(hasLower || hasUpper))
                continue;
            double toLower = hasLower ? point[index] - lower[index] : 1;
            double toUpper = hasUpper ? upper[index] - point[index] : 1;
            double distance = toLower * toUpper;
            if (hasLower != hasUpper)
                value += Damping * distance;

            // One logarithm of a product is far cheaper than a sum of logarithms.
            product *= distance;
            if (product is < SmallestProduct or > LargestProduct)
            {
                value -= Math.Log(product);
                product = 1;
            }
        }

        return value - Math.Log(product);
    }

    /// <summary>The derivative of the damping term alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DampingSlope(double lower, double upper) =>
        (lower > double.NegativeInfinity ? Damping : 0) - (upper < double.PositiveInfinity ? Damping : 0);

    /// <summary>Sets the duals of the bounds to their central values.</summary>
    public static void Centre(NonlinearProgram program)
    {
        for (int index = 0; index < program.Size; index++)
        {
            double barrier = program.IsPinned(index) ? 0 : program.Barrier;
            program.LowerDual[index] = barrier == 0 ? 0 : barrier / (program.Primal[index] - program.Lower[index]);
            program.UpperDual[index] = barrier == 0 ? 0 : barrier / (program.Upper[index] - program.Primal[index]);
        }
    }

    /// <summary>
    /// The fraction-to-the-boundary rule: the longest share of a step, at most 1, that uses up at most
    /// <paramref name="fraction"/> of the distance to any bound.
    /// </summary>
    public static double LongestStep(NonlinearProgram program, double[] step, double fraction)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double length = 1;
        for (int index = 0; index < primal.Length; index++)
        {
            double distance = step[index] < 0 ? primal[index] - lower[index] : upper[index] - primal[index];
            double allowed = fraction * distance;
            if (length * Math.Abs(step[index]) > allowed)
                length = allowed / Math.Abs(step[index]);
        }

        return length;
    }

    /// <summary>The longest share of a step, at most 1, that crosses no bound and turns no dual negative.</summary>
    public static double LongestPrimalDualStep(NonlinearProgram program, double[] step)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double barrier = program.Barrier, steepest = 1;
        for (int index = 0; index < primal.Length; index++)
        {
            if (program.LowerDual[index] > 0)
                Include(program.LowerDual[index], primal[index] - lower[index], step[index]);
            if (program.UpperDual[index] > 0)
                Include(program.UpperDual[index], upper[index] - primal[index], -step[index]);
        }

        return 1 / steepest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Include(double dual, double distance, double change)
        {
            // Divided by the distance, this is the share of the dual that its Newton step takes away.
            double dualDecrease = distance + change - barrier / dual;
            steepest = Larger(steepest, Larger(-change, dualDecrease) / distance);
        }
    }

    /// <summary>
    /// Takes the Newton step in the duals that goes with a primal step, each as far as it stays positive, and moves to
    /// <paramref name="next"/>.
    /// </summary>
    public static void Advance(NonlinearProgram program, double[] step, double[] next, double fraction)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double barrier = program.Barrier;
        for (int index = 0; index < primal.Length; index++)
        {
            if (lower[index] == upper[index])
                continue;
            double value = primal[index], change = step[index];
            if (lower[index] > double.NegativeInfinity)
                Move(ref program.LowerDual[index], value - lower[index], change, next[index] - lower[index]);
            if (upper[index] < double.PositiveInfinity)
                Move(ref program.UpperDual[index], upper[index] - value, -change, upper[index] - next[index]);
            primal[index] = next[index];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Move(ref double dual, double distance, double change, double nextDistance)
        {
            double newtonDual = (barrier - dual * change) / distance;
            dual = Larger((1 - fraction) * dual, newtonDual);
            double complementarity = dual * nextDistance;
            if (complementarity > DualSpread * barrier || complementarity * DualSpread < barrier)
                dual = Math.Clamp(complementarity, barrier / DualSpread, barrier * DualSpread) / nextDistance;
        }
    }

    /// <summary>The largest relative change that a step makes in the distance to a bound or in its dual.</summary>
    public static double LargestRelativeChange(NonlinearProgram program, double[] step)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double barrier = program.Barrier, largest = 0;
        for (int index = 0; index < primal.Length; index++)
        {
            if (lower[index] == upper[index])
                continue;
            if (lower[index] > double.NegativeInfinity)
                Include(program.LowerDual[index], primal[index] - lower[index], step[index], primal[index]);
            if (upper[index] < double.PositiveInfinity)
                Include(program.UpperDual[index], upper[index] - primal[index], -step[index], primal[index]);
        }

        return largest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Include(double dual, double distance, double change, double value)
        {
            if (distance > SmallestRelativeDistance * Math.Abs(value))
            {
                double dualChange = barrier / dual - distance - change;
                largest = Larger(largest, Larger(Math.Abs(change), Math.Abs(dualChange)) / distance);
            }
        }
    }
}
