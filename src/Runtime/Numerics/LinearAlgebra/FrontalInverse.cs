namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// A square block of the inverse: Z' D^-1 Z, where Z has the wanted columns of the inverse of L. A front has entries
/// only in those whose pivots lie beneath it, and in the order of elimination those are consecutive.
/// </summary>
internal sealed class FrontalInverse
{
    private readonly FrontalFactors factors;
    private readonly int count;

    // The wanted columns in that order, and the fronts that have any.
    private readonly int[] sorted;
    private readonly (int Front, int From, int To)[] reached;

    // For each index, its row of Z.
    private readonly int[] rowOf;
    private readonly double[] product;
    private double[] z = [], weights = [];

    public FrontalInverse(FrontalFactors factors, int first, int count)
    {
        (this.factors, this.count, Wanted) = (factors, count, (first, count));
        var tree = factors.Tree;
        sorted = Arrays.Indices(count);
        Array.Sort(tree.Position[first..(first + count)], sorted);
        var ranges = new (int Front, int From, int To)[tree.Fronts.Length];
        for (int place = 0; place < count; place++)
            Widen(tree.FrontOf[first + sorted[place]], place, place + 1);
        for (int front = 0; front < ranges.Length; front++)
        {
            if (ranges[front].To > 0 && tree.Fronts[front].Parent != EliminationTree.None)
                Widen(tree.Fronts[front].Parent, ranges[front].From, ranges[front].To);
        }

        reached = Array.FindAll(ranges, range => range.To > 0);
        (rowOf, product) = (new int[tree.Position.Length], new double[count * count]);

        void Widen(int front, int from, int to) =>
            ranges[front] = (front, ranges[front].To == 0 ? from : Math.Min(from, ranges[front].From), Math.Max(to, ranges[front].To));
    }

    public (int First, int Count) Wanted { get; }

    public void WriteTo(Span<double> block)
    {
        Begin();
        foreach (var (number, from, to) in reached)
        {
            var front = factors.Fronts[number];
            if (front.Pivots == 0)
                continue;
            FrontalFactors.Reserve(ref weights, front.Pivots);
            var own = z.AsSpan(rowOf[factors.IndicesOf(front)[0]] * count + from);
            SolveLower(front, own, from, to);
            AddProducts(front, own, from, to);
        }

        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column <= row; column++)
                block[sorted[row] * count + sorted[column]] = block[sorted[column] * count + sorted[row]] = product[row * count + column];
        }
    }

    /// <summary>Gives the pivots of each front consecutive rows, and puts in the columns of the identity.</summary>
    private void Begin()
    {
        int rows = 0;
        foreach (var (number, _, _) in reached)
        {
            foreach (int index in factors.IndicesOf(factors.Fronts[number])[..factors.Fronts[number].Pivots])
                rowOf[index] = rows++;
        }

        FrontalFactors.Reserve(ref z, (long)rows * count);
        Array.Clear(z, 0, rows * count);
        Array.Clear(product);
        for (int place = 0; place < count; place++)
            z[rowOf[Wanted.First + sorted[place]] * count + place] = 1;
    }

    private void SolveLower(in FactoredFront front, Span<double> own, int from, int to)
    {
        var indices = factors.IndicesOf(front);
        var lower = factors.ColumnsOf(front);
        for (int row = 1; row < indices.Length; row++)
        {
            var multiples = weights.AsSpan(0, Math.Min(row, front.Pivots));
            for (int pivot = 0; pivot < multiples.Length; pivot++)
                multiples[pivot] = lower[pivot * front.Stride + row];
            Combinations.Subtract(z.AsSpan(rowOf[indices[row]] * count + from, to - from), multiples, own, count);
        }
    }

    private void AddProducts(in FactoredFront front, Span<double> own, int from, int to)
    {
        var multiples = weights.AsSpan(0, front.Pivots);
        var inverses = factors.Inverses.AsSpan(front.FirstPivot, front.Pivots);
        var couplings = factors.Couplings.AsSpan(front.FirstPivot, front.Pivots);
        for (int column = 0; column < to - from; column++)
        {
            double carried = 0;
            for (int pivot = 0; pivot < multiples.Length; pivot++)
            {
                double value = own[pivot * count + column];
                double fromNext = couplings[pivot] == 0 ? 0 : couplings[pivot] * own[(pivot + 1) * count + column];
                multiples[pivot] = -(inverses[pivot] * value + fromNext + carried);
                carried = couplings[pivot] * value;
            }

            Combinations.Subtract(product.AsSpan((from + column) * count + from, column + 1), multiples, own, count);
        }
    }
}
