using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Multifrontal L D L'. A pivot that is not stable in its own front is delayed to the parent's.</summary>
internal sealed class SparseFactorization(AssemblyTree tree) : SymmetricFactorization
{
    // Thousands of flat variables in one row would all wait for it, and make its front huge. So a front takes no more
    // delayed pivots than this beyond its own size, and its other children take theirs as they are.
    private const int MostDelayed = 64;

    private readonly FrontalFactors factors = new(tree);
    private readonly int[] delayedInto = new int[tree.Fronts.Length];

    // The fronts whose parents are still to come, and what is left of each: its lower triangle, by rows if it is small and else by columns.
    private readonly int[] waiting = new int[tree.Fronts.Length];
    private double[] remainders = [];
    private int[] places = [];
    private int waitingCount, remaindersEnd;
    private bool isStable;
    private FrontalInverse? inverse;

    public override bool IsStable => isStable;

    public override int Factor(double[] values)
    {
        Array.Clear(delayedInto);
        Array.Clear(factors.Couplings);
        (waitingCount, remaindersEnd, isStable) = (0, 0, true);
        int negative = 0;
        for (int number = 0, firstEntry = 0; number < tree.Fronts.Length; number++)
        {
            ref readonly var shape = ref tree.Fronts[number];
            int delayed = delayedInto[number], candidates = shape.Pivots + delayed;
            ref var front = ref factors.Begin(number, candidates + shape.Below);
            var matrix = factors.MatrixOf(front);
            ListOwnRows(shape, delayed, factors.IndicesOf(front));
            AssembleOwn(tree.Entries.AsSpan(firstEntry..shape.EndEntry), values, shape.Pivots, delayed, matrix, front.Stride);
            firstEntry = shape.EndEntry;
            for (int child = 0, nextDelayed = shape.Pivots; child < shape.Children; child++)
                AssembleChild(shape.Pivots, delayed, front, ref nextDelayed);

            negative += EliminateInOrder(ref front, matrix, candidates);
            if (front.Pivots < candidates)
                negative += EliminateWithPivoting(ref front, shape.Parent, candidates);
            if (shape.Parent != EliminationTree.None)
                HandOn(number, front, matrix);
            else if (front.Pivots < candidates)
                return Singular;
        }

        return negative;
    }

    public override void Solve(double[] vector) => factors.Solve(vector);

    public override void InverseBlock(int first, int count, Span<double> block)
    {
        if (inverse is null || inverse.Wanted != (first, count))
            inverse = new FrontalInverse(factors, first, count);
        inverse.WriteTo(block);
    }

    private bool MayDelay(int parent, int pivots) => parent != EliminationTree.None
        && delayedInto[parent] + pivots <= MostDelayed + tree.Fronts[parent].Pivots + tree.Fronts[parent].Below;

    /// <summary>A front has its own pivots, then those that were delayed into it, and then its other rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListOwnRows(in FrontShape shape, int delayed, Span<int> indices)
    {
        if (delayed == 0)
        {
            tree.Indices.AsSpan(shape.First, indices.Length).CopyTo(indices);
            return;
        }

        tree.Indices.AsSpan(shape.First, shape.Pivots).CopyTo(indices);
        tree.Indices.AsSpan(shape.FirstBelow, shape.Below).CopyTo(indices[(shape.Pivots + delayed)..]);
    }

    private static void AssembleOwn(ReadOnlySpan<FrontEntry> entries, double[] values, int pivots, int delayed, Span<double> matrix, int stride)
    {
        SmallFront.Clear(matrix);
        foreach (var (entry, row, column) in entries)
            matrix[column * stride + row + (delayed == 0 || row < pivots ? 0 : delayed)] += values[entry];
    }

    /// <summary>Adds what is left of the latest child that waits.</summary>
    private void AssembleChild(int pivots, int allDelayed, in FactoredFront front, ref int nextDelayed)
    {
        int child = waiting[--waitingCount];
        ReadOnlySpan<int> to = tree.PlacesInParent.AsSpan(tree.Fronts[child].FirstBelow, tree.Fronts[child].Below);
        int delayed = 0;
        if (allDelayed > 0)
        {
            var left = factors.IndicesOf(factors.Fronts[child])[factors.Fronts[child].Pivots..];
            delayed = left.Length - to.Length;
            FrontalFactors.Reserve(ref places, left.Length);
            for (int k = 0; k < delayed; k++)
                factors.IndicesOf(front)[places[k] = nextDelayed++] = left[k];
            for (int k = 0; k < to.Length; k++)
                places[delayed + k] = to[k] + (to[k] < pivots ? 0 : allDelayed);
            to = places.AsSpan(0, left.Length);
        }

        int length = Triangle(to.Length);
        var remainder = remainders.AsSpan(remaindersEnd -= length, length);
        if (to.Length <= SmallFront.Largest)
            AddByRows(remainder, to, factors.MatrixOf(front), front.Stride);
        else
            AddByColumns(remainder, to, delayed, factors.MatrixOf(front), front.Stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddByRows(ReadOnlySpan<double> remainder, ReadOnlySpan<int> to, Span<double> matrix, int stride)
    {
        var entries = SmallFront.Triangle.AsSpan(0, remainder.Length);
        for (int next = 0; next < entries.Length; next++)
        {
            int row = to[entries[next].Row], column = to[entries[next].Column];
            matrix[row >= column ? column * stride + row : row * stride + column] += remainder[next];
        }
    }

    private static void AddByColumns(ReadOnlySpan<double> remainder, ReadOnlySpan<int> to, int delayed, Span<double> matrix, int stride)
    {
        int next = 0;

        // Only delayed rows change their order with the others.
        for (int column = 0; column < delayed; column++)
        {
            foreach (int row in to[column..])
                matrix[Math.Min(row, to[column]) * stride + Math.Max(row, to[column])] += remainder[next++];
        }

        for (int column = delayed; column < to.Length; column++)
        {
            var target = matrix.Slice(to[column] * stride, stride);
            foreach (int row in to[column..])
                target[row] += remainder[next++];
        }
    }

    /// <summary>All that most fronts need. Returns the negative pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EliminateInOrder(ref FactoredFront front, Span<double> matrix, int candidates)
    {
        if (front.Size > SmallFront.Largest)
            return 0;
        var inverses = factors.Inverses.AsSpan(front.FirstPivot);
        front.Pivots = SmallFront.Eliminate(matrix, front.Size, candidates, inverses);
        int negative = 0;
        foreach (double inverse in inverses[..front.Pivots])
            negative += double.IsNegative(inverse) ? 1 : 0;
        return negative;
    }

    /// <summary>Returns the negative eigenvalues of its pivots.</summary>
    private int EliminateWithPivoting(ref FactoredFront stored, int parent, int candidates)
    {
        Span<double> inverses = factors.Inverses.AsSpan(stored.FirstPivot), couplings = factors.Couplings.AsSpan(stored.FirstPivot);
        var front = new Front(factors.MatrixOf(stored), factors.IndicesOf(stored), inverses, couplings, stored.Pivots);
        front.EliminateStable(candidates);
        if (front.Eliminated < candidates && !MayDelay(parent, candidates - front.Eliminated))
        {
            isStable = false;
            front.EliminateRest();
        }

        stored.Pivots = front.Eliminated;
        if (parent != EliminationTree.None)
            delayedInto[parent] += candidates - front.Eliminated;
        return front.Negative;
    }

    private void HandOn(int number, in FactoredFront front, Span<double> matrix)
    {
        int size = front.Size - front.Pivots, stride = front.Stride, length = Triangle(size);
        FrontalFactors.Reserve(ref remainders, (long)remaindersEnd + length);
        var remainder = remainders.AsSpan(remaindersEnd, length);
        var corner = matrix[(front.Pivots * (stride + 1))..];
        remaindersEnd += length;
        waiting[waitingCount++] = number;
        if (size <= SmallFront.Largest)
        {
            var entries = SmallFront.Triangle.AsSpan(0, length);
            for (int next = 0; next < entries.Length; next++)
                remainder[next] = corner[entries[next].Column * stride + entries[next].Row];
            return;
        }

        for (int column = 0, next = 0; column < size; next += size - column++)
            corner.Slice(column * (stride + 1), size - column).CopyTo(remainder[next..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Triangle(int size) => (int)((long)size * (size + 1) / 2);
}
