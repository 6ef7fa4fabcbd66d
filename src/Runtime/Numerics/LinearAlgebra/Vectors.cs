using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Loops over vectors. Vector instructions act lane by lane here, so every processor gives the same bits.
/// </summary>
internal static class Vectors
{
    // On shorter vectors, the call and the remainder loop eat up what vector instructions save. Either gives the same
    // bits.
    private const int ShortestWide = 12;

    /// <summary>Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (source.Length >= ShortestWide)
            AddScaledWide(target, factor, source);
        else
            AddScaledPortably(target, factor, source);
    }

    /// <summary><see cref="AddScaled"/> without vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaledPortably(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int k = 0; k < source.Length; k++)
            target[k] += factor * source[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int k = 0; k < first.Length; k++)
            sum += first[k] * second[k];
        return sum;
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                return value;
            largest = Larger(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The library's search of doubles is not precompiled.</summary>
    public static bool HasZero(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value == 0)
                return true;
        }

        return false;
    }

    /// <summary>
    /// The larger of two numbers. Unlike <see cref="Math.Max(double, double)"/> it is one instruction, and ignores a
    /// NaN in second place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Larger(double first, double second) => Sse2.IsSupported
        ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(second), Vector128.CreateScalarUnsafe(first)).ToScalar()
        : second > first ? second : first;

    /// <summary>A share of the way from one number to another. <see cref="double.Lerp"/> rounds by what the processor can fuse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Between(double from, double to, double share) => Math.FusedMultiplyAdd(from, 1 - share, to * share);

    private static void AddScaledWide(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<double, Vector<double>>(source) : [];
        for (int k = 0; k < sources.Length; k++)
            targets[k] += factor * sources[k];
        int done = sources.Length * Vector<double>.Count;
        AddScaledPortably(target[done..], factor, source[done..]);
    }

    public static void Scale(Span<double> numbers, double factor)
    {
        foreach (ref double number in numbers)
            number *= factor;
    }
}
