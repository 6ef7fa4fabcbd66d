using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AlcLang.Runtime.LinearAlgebra;

/// <summary>Loops over vectors. Vector instructions act lane by lane here, so every processor gives the same bits.</summary>
internal static class Vectors
{
    /// <summary>Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int done = 0;
        if (Vector.IsHardwareAccelerated && source.Length >= Vector<double>.Count)
        {
            var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
            var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
            for (int k = 0; k < sources.Length; k++)
                targets[k] += factor * sources[k];
            done = sources.Length * Vector<double>.Count;
        }

        AddScaledPortably(target[done..], factor, source[done..]);
    }

    /// <summary><see cref="AddScaled"/> without vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaledPortably(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int k = 0; k < source.Length; k++)
            target[k] += factor * source[k];
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value) > largest || double.IsNaN(value))
                largest = Math.Abs(value);
        }

        return largest;
    }

    /// <summary>The larger of two numbers. Unlike <see cref="Math.Max(double, double)"/> it is one instruction, and ignores a NaN in second place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Larger(double first, double second) => second > first ? second : first;
}
