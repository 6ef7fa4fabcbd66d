using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The inner loop of dense blocks: it takes a combination of vectors from another. Each entry gets its terms in one
/// order, with or without vector instructions, so every processor gives the same bits.
/// </summary>
internal static class Combinations
{
    /// <summary>Subtracts each factor times its source from the target.</summary>
    /// <param name="target">It shares no entry with the rest.</param>
    /// <param name="factors">One for each source.</param>
    /// <param name="sources">They begin <paramref name="stride"/> apart, and are as long as the target.</param>
    /// <param name="stride">Not negative.</param>
    public static void Subtract(Span<double> target, ReadOnlySpan<double> factors, ReadOnlySpan<double> sources, int stride)
    {
        if (factors.IsEmpty)
            return;

        // This is the one check of bounds for all the reads below.
        ref double source = ref MemoryMarshal.GetReference(sources[..checked((factors.Length - 1) * stride + target.Length)]);
        ref double first = ref MemoryMarshal.GetReference(target);
        nuint width = (nuint)Vector<double>.Count, length = (nuint)target.Length, done = 0;
        for (; Vector.IsHardwareAccelerated && done + 4 * width <= length; done += 4 * width)
        {
            ref double to = ref Unsafe.Add(ref first, done);
            var (a, b) = (Vector.LoadUnsafe(ref to), Vector.LoadUnsafe(ref to, width));
            var (c, d) = (Vector.LoadUnsafe(ref to, 2 * width), Vector.LoadUnsafe(ref to, 3 * width));
            nuint place = done;
            foreach (double factor in factors)
            {
                ref double from = ref Unsafe.Add(ref source, place);
                var multiple = new Vector<double>(factor);
                a -= multiple * Vector.LoadUnsafe(ref from);
                b -= multiple * Vector.LoadUnsafe(ref from, width);
                c -= multiple * Vector.LoadUnsafe(ref from, 2 * width);
                d -= multiple * Vector.LoadUnsafe(ref from, 3 * width);
                place += (nuint)stride;
            }

            a.StoreUnsafe(ref to);
            b.StoreUnsafe(ref to, width);
            c.StoreUnsafe(ref to, 2 * width);
            d.StoreUnsafe(ref to, 3 * width);
        }

        for (; Vector.IsHardwareAccelerated && done + width <= length; done += width)
        {
            var sum = Vector.LoadUnsafe(ref first, done);
            nuint place = done;
            foreach (double factor in factors)
            {
                sum -= new Vector<double>(factor) * Vector.LoadUnsafe(ref source, place);
                place += (nuint)stride;
            }

            sum.StoreUnsafe(ref first, done);
        }

        SubtractPortably(target[(int)done..], factors, sources[(int)done..], stride);
    }

    /// <summary><see cref="Subtract"/> without vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractPortably(Span<double> target, ReadOnlySpan<double> factors, ReadOnlySpan<double> sources, int stride)
    {
        for (int entry = 0; entry < target.Length; entry++)
        {
            double sum = target[entry];
            int place = entry;
            foreach (double factor in factors)
            {
                sum -= factor * sources[place];
                place += stride;
            }

            target[entry] = sum;
        }
    }
}
