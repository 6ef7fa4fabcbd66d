using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Most fronts have a handful of rows, and loops over so few spend their time on branches that no processor foresees. So
/// their columns are padded to a fixed height and taken whole. Each entry gets the same bits as in a <see cref="Front"/>.
/// </summary>
internal static class SmallFront
{
    /// <summary>Beyond this size, whole columns would be mostly the idle upper triangle.</summary>
    public const int Largest = 2 * Short;

    // The height of a column of two vectors.
    private const int Short = 8;

    /// <summary>The entries of a lower triangle, row by row, so that each triangle begins with the smaller ones.</summary>
    public static TriangleEntry[] Triangle { get; } = ListTriangle();

    /// <summary>How far apart the columns of a front of any size are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StrideOf(int size) => size <= Short ? Short : Math.Max(size, Largest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<double> matrix)
    {
        // Most fronts are short, and a call would cost more than their few stores.
        if (matrix.Length == Short * Short)
        {
            var quads = MemoryMarshal.Cast<double, Quad>(matrix);
            for (int place = 0; place < quads.Length; place += 4)
                quads[place] = quads[place + 1] = quads[place + 2] = quads[place + 3] = Quad.Zero;
        }
        else
        {
            matrix.Clear();
        }
    }

    /// <summary>Takes pivots of size 1 for as long as they are stable where they stand, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Eliminate(Span<double> matrix, int size, int candidates, Span<double> inverses) =>
        size <= Short ? EliminateShort(matrix, size, candidates, inverses) : EliminateTall(matrix, size, candidates, inverses);

    private static int EliminateShort(Span<double> matrix, int size, int candidates, Span<double> inverses)
    {
        var quads = MemoryMarshal.Cast<double, Quad>(matrix);
        for (int k = 0; k < candidates; k++)
        {
            Quad top = Below(k, quads[2 * k], firstRow: 0), bottom = Below(k, quads[2 * k + 1], firstRow: 4);
            double diagonal = matrix[k * Short + k], inverse = 1 / diagonal;
            if (!IsStable(diagonal, Outweigh(top, diagonal) | Outweigh(bottom, diagonal)))
                return k;

            inverses[k] = inverse;
            top *= inverse;
            bottom *= inverse;
            for (int column = k + 1; column < size; column++)
            {
                var factor = Vector256.Create(matrix[k * Short + column]);
                quads[2 * column] -= factor * top;
                quads[2 * column + 1] -= factor * bottom;
            }

            quads[2 * k] = top;
            quads[2 * k + 1] = bottom;
        }

        return candidates;
    }

    private static int EliminateTall(Span<double> matrix, int size, int candidates, Span<double> inverses)
    {
        var quads = MemoryMarshal.Cast<double, Quad>(matrix);
        for (int k = 0; k < candidates; k++)
        {
            Quad first = Below(k, quads[4 * k], firstRow: 0), second = Below(k, quads[4 * k + 1], firstRow: 4);
            Quad third = Below(k, quads[4 * k + 2], firstRow: 8), fourth = Below(k, quads[4 * k + 3], firstRow: 12);
            double diagonal = matrix[k * Largest + k], inverse = 1 / diagonal;
            var outweighing = Outweigh(first, diagonal) | Outweigh(second, diagonal) | Outweigh(third, diagonal) | Outweigh(fourth, diagonal);
            if (!IsStable(diagonal, outweighing))
                return k;

            inverses[k] = inverse;
            first *= inverse;
            second *= inverse;
            third *= inverse;
            fourth *= inverse;
            for (int column = k + 1; column < size; column++)
            {
                var factor = Vector256.Create(matrix[k * Largest + column]);
                quads[4 * column] -= factor * first;
                quads[4 * column + 1] -= factor * second;
                quads[4 * column + 2] -= factor * third;
                quads[4 * column + 3] -= factor * fourth;
            }

            quads[4 * k] = first;
            quads[4 * k + 1] = second;
            quads[4 * k + 2] = third;
            quads[4 * k + 3] = fourth;
        }

        return candidates;
    }

    /// <summary>Four entries of a column, with zeros down to its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Below(int diagonal, Quad entries, int firstRow)
    {
        var rows = Vector256.Create(0L, 1, 2, 3) + Vector256.Create((long)firstRow);
        return entries & Vector256.GreaterThan(rows, Vector256.Create((long)diagonal)).AsDouble();
    }

    /// <summary>Marks the entries that are too large for this pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Outweigh(Quad entries, double diagonal) =>
        Vector256.GreaterThan(Front.Threshold * Vector256.Abs(entries), Vector256.Create(Math.Abs(diagonal)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsStable(double diagonal, Quad outweighing) =>
        outweighing.ExtractMostSignificantBits() == 0 && Front.IsStable(diagonal, least: 0);

    private static TriangleEntry[] ListTriangle()
    {
        var entries = new TriangleEntry[Largest * (Largest + 1) / 2];
        for (int row = 0, next = 0; row < Largest; row++)
        {
            for (int column = 0; column <= row; column++)
                entries[next++] = new TriangleEntry((byte)row, (byte)column);
        }

        return entries;
    }
}

internal readonly record struct TriangleEntry(byte Row, byte Column);
