using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// A vector holds the same number of several programs, one in each lane. No lane reads another, and nothing is fused, so
/// a program gets the same bits in any company and at any width.
/// </summary>
/// <remarks>
/// A method is not precompiled if it takes a vector by value, takes a class with such a field, or indexes a vector. So
/// those that are not inlined take vectors by <c>in</c>, and read a lane with <see cref="Of"/> or <see cref="Has"/>.
/// </remarks>
internal static class LaneArithmetic
{
    public const MethodImplOptions Inlined = MethodImplOptions.AggressiveInlining;

    /// <summary>Ignores a NaN in second place, on every processor.</summary>
    [MethodImpl(Inlined)]
    public static Lanes Larger(Lanes first, Lanes second) => Vector.ConditionalSelect(Vector.GreaterThan(second, first), second, first);

    [MethodImpl(Inlined)]
    public static Lanes Smaller(Lanes first, Lanes second) => Vector.ConditionalSelect(Vector.LessThan(second, first), second, first);

    /// <summary>The magnitude, but at least 1.</summary>
    [MethodImpl(Inlined)]
    public static Lanes SizeOf(Lanes value) => Larger(Lanes.One, Vector.Abs(value));

    /// <summary>Zero outside the mask.</summary>
    [MethodImpl(Inlined)]
    public static Lanes Within(Mask mask, Lanes value) => Vector.AsVectorDouble(mask) & value;

    [MethodImpl(Inlined)]
    public static Mask AreFinite(Lanes value) => Vector.LessThan(Vector.Abs(value), new Lanes(double.PositiveInfinity));

    [MethodImpl(Inlined)]
    public static ref T At<T>(ref Vector<T> vector, int lane)
        where T : struct => ref MemoryMarshal.Cast<Vector<T>, T>(new Span<Vector<T>>(ref vector))[lane];

    [MethodImpl(Inlined)]
    public static T Of<T>(in Vector<T> vector, int lane)
        where T : struct => MemoryMarshal.Cast<Vector<T>, T>(new ReadOnlySpan<Vector<T>>(in vector))[lane];

    [MethodImpl(Inlined)]
    public static bool Has(in Mask mask, int lane) => Of(mask, lane) != 0;

    public static Lanes Dot(Lanes[] first, Lanes[] second)
    {
        var sum = Lanes.Zero;
        for (int index = 0; index < first.Length; index++)
            sum += first[index] * second[index];
        return sum;
    }

    /// <summary>Copies numbers into one lane of as many vectors.</summary>
    [MethodImpl(Inlined)]
    public static void Put(ReadOnlySpan<double> numbers, Span<Lanes> vectors, int lane)
    {
        var all = MemoryMarshal.Cast<Lanes, double>(vectors);
        for (int index = 0; index < numbers.Length; index++)
            all[index * Lanes.Count + lane] = numbers[index];
    }

    /// <summary>The reverse of <see cref="Put"/>.</summary>
    [MethodImpl(Inlined)]
    public static void Take(ReadOnlySpan<Lanes> vectors, int lane, Span<double> numbers)
    {
        var all = MemoryMarshal.Cast<Lanes, double>(vectors);
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = all[index * Lanes.Count + lane];
    }
}
