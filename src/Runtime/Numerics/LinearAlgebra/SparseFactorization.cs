namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Multifrontal L D L'. A pivot that is not stable in its own front is delayed to the parent's.</summary>
internal sealed class SparseFactorization(AssemblyTree tree) : SymmetricFactorization
{
    // Thousands of flat variables in one row would all wait for it, and make its front huge. So a front takes no more
    // delayed pivots than this beyond its own size, and its other children take theirs as they are.
    private const int MostDelayed = 64;

    private readonly FrontalFactors factors = new(tree);
    private readonly int[] delayedInto = new int[tree.Fronts.Length];

    // The fronts whose parents are still to come, and what is left of each: its lower triangle, column by column.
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
        (waitingCount, remaindersEnd, isStable) = (0, 0, true);
        int negative = 0;
        for (int number = 0; number < tree.Fronts.Length; number++)
        {
            var shape = tree.Fronts[number];
            int candidates = shape.Pivots + delayedInto[number];
            ref var stored = ref factors.Begin(number, candidates + shape.Below);
            var matrix = factors.MatrixOf(stored);
            var indices = factors.IndicesOf(stored);
            AssembleOwn(number, values, matrix, indices);
            AssembleChildren(number, matrix, indices);

            var front = new Front(matrix, indices, factors.Inverses.AsSpan(stored.FirstPivot), factors.Couplings.AsSpan(stored.FirstPivot));
            front.EliminateStable(candidates);
            if (front.Eliminated < candidates && !MayDelay(shape.Parent, candidates - front.Eliminated))
            {
                isStable = false;
                front.EliminateRest();
            }

            stored.Pivots = front.Eliminated;
            negative += front.Negative;
            if (shape.Parent != EliminationTree.None)
                HandOn(number, matrix);
            else if (front.Eliminated < candidates)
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
    private void AssembleOwn(int number, double[] values, Span<double> matrix, Span<int> indices)
    {
        var shape = tree.Fronts[number];
        int delayed = delayedInto[number], size = indices.Length;
        tree.Indices.AsSpan(shape.First, shape.Pivots).CopyTo(indices);
        tree.Indices.AsSpan(shape.FirstBelow, shape.Below).CopyTo(indices[(shape.Pivots + delayed)..]);
        matrix.Clear();
        foreach (var (entry, row, column) in tree.Entries.AsSpan((number == 0 ? 0 : tree.Fronts[number - 1].EndEntry)..shape.EndEntry))
            matrix[column * size + row + (row < shape.Pivots ? 0 : delayed)] += values[entry];
    }

    private void AssembleChildren(int number, Span<double> matrix, Span<int> indices)
    {
        var shape = tree.Fronts[number];
        FrontalFactors.Reserve(ref places, indices.Length);
        for (int count = 0, nextDelayed = shape.Pivots; count < shape.Children; count++)
        {
            int child = waiting[--waitingCount], below = tree.Fronts[child].Below;
            var left = factors.IndicesOf(factors.Fronts[child])[factors.Fronts[child].Pivots..];
            int delayed = left.Length - below;
            for (int k = 0; k < delayed; k++)
                indices[places[k] = nextDelayed++] = left[k];
            var planned = tree.PlacesInParent.AsSpan(tree.Fronts[child].FirstBelow, below);
            for (int k = 0; k < planned.Length; k++)
                places[delayed + k] = planned[k] + (planned[k] < shape.Pivots ? 0 : delayedInto[number]);
            remaindersEnd -= Triangle(left.Length);
            AddRemainder(places.AsSpan(0, left.Length), delayed, matrix, indices.Length);
        }
    }

    private void AddRemainder(ReadOnlySpan<int> to, int delayed, Span<double> matrix, int size)
    {
        var remainder = remainders.AsSpan(remaindersEnd);
        int next = 0;

        // Only delayed rows change their order with the others.
        for (int column = 0; column < delayed; column++)
        {
            foreach (int row in to[column..])
                matrix[Math.Min(row, to[column]) * size + Math.Max(row, to[column])] += remainder[next++];
        }

        for (int column = delayed; column < to.Length; column++)
        {
            var target = matrix.Slice(to[column] * size, size);
            foreach (int row in to[column..])
                target[row] += remainder[next++];
        }
    }

    private void HandOn(int number, Span<double> matrix)
    {
        var (_, _, _, size, pivots) = factors.Fronts[number];
        FrontalFactors.Reserve(ref remainders, (long)remaindersEnd + Triangle(size - pivots));
        var remainder = remainders.AsSpan(remaindersEnd);
        int next = 0;
        for (int column = pivots; column < size; column++)
        {
            foreach (double entry in matrix.Slice(column * size + column, size - column))
                remainder[next++] = entry;
        }

        remaindersEnd += next;
        waiting[waitingCount++] = number;
        delayedInto[tree.Fronts[number].Parent] += size - pivots - tree.Fronts[number].Below;
    }

    private static int Triangle(int size) => (int)((long)size * (size + 1) / 2);
}
