using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>L and the inverse of D, front by front. The arrays grow with delayed pivots, and never shrink.</summary>
internal sealed class FrontalFactors(AssemblyTree tree)
{
    private double[] numbers = new double[PlannedLength(tree)];
    private int[] indices = new int[tree.Indices.Length];

    public AssemblyTree Tree => tree;

    public FactoredFront[] Fronts { get; } = new FactoredFront[tree.Fronts.Length];

    /// <summary>The diagonal of the inverse of D, in the order of elimination.</summary>
    public double[] Inverses { get; } = new double[tree.Position.Length];

    /// <summary>The entry below each of those: zero, but within a pivot of size 2.</summary>
    public double[] Couplings { get; } = new double[tree.Position.Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length > array.Length)
            Arrays.Grow(ref array, length);
    }

    /// <summary>Makes room for a front after the one before it, of which only the columns of L are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref FactoredFront Begin(int front, int size)
    {
        var last = front == 0 ? default : Fronts[front - 1];
        int stride = SmallFront.StrideOf(size);
        ref var next = ref Fronts[front];
        int firstNumber = last.FirstNumber + last.Pivots * last.Stride;
        next = new(firstNumber, last.FirstIndex + last.Size, last.FirstPivot + last.Pivots, size, stride, Pivots: 0);
        Reserve(ref numbers, next.FirstNumber + (long)stride * stride);
        Reserve(ref indices, next.FirstIndex + size);
        return ref next;
    }

    /// <summary>The whole square with its padding, for as long as the front is the latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> MatrixOf(in FactoredFront front) => numbers.AsSpan(front.FirstNumber, front.Stride * front.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ColumnOf(in FactoredFront front, int pivot) => numbers.AsSpan(front.FirstNumber + pivot * front.Stride, front.Size);

    public ReadOnlySpan<double> ColumnsOf(in FactoredFront front) => numbers.AsSpan(front.FirstNumber, front.Pivots * front.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> IndicesOf(in FactoredFront front) => indices.AsSpan(front.FirstIndex, front.Size);

    public void Solve(double[] vector)
    {
        foreach (ref readonly var front in Fronts.AsSpan())
            SolveLower(front, vector);
        for (int front = Fronts.Length - 1; front >= 0; front--)
            SolveUpper(Fronts[front], vector);
    }

    /// <summary>With an eighth more, for delayed pivots.</summary>
    private static int PlannedLength(AssemblyTree tree)
    {
        long end = 0, length = 0;
        foreach (var shape in tree.Fronts)
        {
            long stride = SmallFront.StrideOf(shape.Pivots + shape.Below);
            length = Math.Max(length, end + stride * stride);
            end += shape.Pivots * stride;
        }

        return (int)Math.Min(Array.MaxLength, length + length / 8);
    }

    private void SolveLower(in FactoredFront front, double[] vector)
    {
        var rows = IndicesOf(front);
        double carried = 0;
        for (int pivot = 0; pivot < front.Pivots; pivot++)
        {
            double value = vector[rows[pivot]], coupling = Couplings[front.FirstPivot + pivot];
            var column = ColumnOf(front, pivot);
            for (int row = pivot + 1; value != 0 && row < rows.Length; row++)
                vector[rows[row]] -= column[row] * value;
            double fromNext = coupling == 0 ? 0 : coupling * vector[rows[pivot + 1]];
            vector[rows[pivot]] = Inverses[front.FirstPivot + pivot] * value + fromNext + carried;
            carried = coupling * value;
        }
    }

    private void SolveUpper(in FactoredFront front, double[] vector)
    {
        var rows = IndicesOf(front);
        for (int pivot = front.Pivots - 1; pivot >= 0; pivot--)
        {
            var column = ColumnOf(front, pivot);
            double sum = vector[rows[pivot]];

            // The row that was solved last comes last, so that the others need not wait for it.
            for (int row = rows.Length - 1; row > pivot; row--)
                sum -= column[row] * vector[rows[row]];
            vector[rows[pivot]] = sum;
        }
    }
}

/// <summary>Where a front lies among the factors, and how many rows and pivots it has come to have.</summary>
internal record struct FactoredFront(int FirstNumber, int FirstIndex, int FirstPivot, int Size, int Stride, int Pivots);
