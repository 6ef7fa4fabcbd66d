using System.Runtime.CompilerServices;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>The logarithmic barrier on a program's bounds, for a barrier parameter of 1, and the duals of those bounds.</summary>
internal static class Barrier
{
    // A gentle pull toward a lone bound, whose barrier would otherwise push an idle variable to infinity.
    private const double Damping = 1e-4;

    // Duals stay within this factor of their central values.
    private const double DualSpread = 1e10;

    public static double Value(NonlinearProgram program, double[] point)
    {
        double[] lower = program.Lower, upper = program.Upper;
        double value = 0, product = 1;
        for (int index = 0; index < lower.Length; index++)
        {
            bool hasLower = lower[index] > double.NegativeInfinity, hasUpper = upper[index] < double.PositiveInfinity;
            if (lower[index] == upper[index] || !(hasLower || hasUpper))
                continue;
            double room = (hasLower ? point[index] - lower[index] : 1) * (hasUpper ? upper[index] - point[index] : 1);
            if (hasLower != hasUpper)
                value += Damping * room;

            // One logarithm of a product is far cheaper than a sum of logarithms.
            product *= room;
            if (product is < 1e-100 or > 1e100)
                (value, product) = (value - Math.Log(product), 1);
        }

        return value - Math.Log(product);
    }

    /// <summary>The derivative of the damping term alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pull(double lower, double upper) =>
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

    /// <summary>The longest share of a step, at most 1, that uses up at most <paramref name="fraction"/> of the room to any bound.</summary>
    public static double LongestStep(NonlinearProgram program, double[] step, double fraction)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double length = 1;
        for (int index = 0; index < primal.Length; index++)
        {
            double room = fraction * (step[index] < 0 ? primal[index] - lower[index] : upper[index] - primal[index]);
            if (length * Math.Abs(step[index]) > room)
                length = room / Math.Abs(step[index]);
        }

        return length;
    }

    /// <summary>The longest share of a step, at most 1, that leaves the room to every bound and every dual non-negative.</summary>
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
        void Include(double dual, double room, double change) => steepest = Larger(steepest, Larger(-change, room + change - barrier / dual) / room);
    }

    /// <summary>Takes the Newton step in the duals that goes with a primal step, each as far as it stays positive, and moves to <paramref name="next"/>.</summary>
    public static void Advance(NonlinearProgram program, double[] step, double[] next, double fraction)
    {
        double[] lower = program.Lower, upper = program.Upper, primal = program.Primal;
        double barrier = program.Barrier;
        for (int index = 0; index < primal.Length; index++)
        {
            if (lower[index] == upper[index])
                continue;
            if (lower[index] > double.NegativeInfinity)
                Move(ref program.LowerDual[index], primal[index] - lower[index], step[index], next[index] - lower[index]);
            if (upper[index] < double.PositiveInfinity)
                Move(ref program.UpperDual[index], upper[index] - primal[index], -step[index], upper[index] - next[index]);
            primal[index] = next[index];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Move(ref double dual, double room, double change, double nextRoom)
        {
            dual = Larger((1 - fraction) * dual, (barrier - dual * change) / room);
            double share = dual * nextRoom;
            if (share > DualSpread * barrier || share * DualSpread < barrier)
                dual = Math.Clamp(share, barrier / DualSpread, barrier * DualSpread) / nextRoom;
        }
    }

    /// <summary>The largest relative change that a step makes in the room to a bound or in its dual.</summary>
    public static double Disturbance(NonlinearProgram program, double[] step)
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
        void Include(double dual, double room, double change, double value)
        {
            // Room of a few units in the last place cannot be centred.
            if (room > 1e-14 * Math.Abs(value))
                largest = Larger(largest, Larger(Math.Abs(change), Math.Abs(barrier / dual - room - change)) / room);
        }
    }
}
