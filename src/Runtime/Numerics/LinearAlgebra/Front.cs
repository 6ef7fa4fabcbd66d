using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Eliminates as many of a dense front's first rows as have stable pivots, of size 1 or 2, by Duff and Reid's threshold
/// tests. The lower triangle is by columns. The upper one holds each eliminated column as it was before its division.
/// </summary>
/// <param name="matrix">Its columns become those of L, and the rest what is left for the parent.</param>
/// <param name="indices">The index of each row, which moves with it.</param>
/// <param name="inverses">Gets the diagonal of the inverse of D.</param>
/// <param name="couplings">Gets the entry below each of those.</param>
/// <param name="eliminated">How many pivots a <see cref="SmallFront"/> has taken before.</param>
internal ref struct Front(Span<double> matrix, Span<int> indices, Span<double> inverses, Span<double> couplings, int eliminated)
{
    /// <summary>No entry of L is to be larger than the inverse of this. A higher threshold delays more pivots (mumps_pivtol).</summary>
    public const double Threshold = 1e-6;

    // So many columns are searched for pivots at a time, and the others brought up to date in one pass.
    private const int PanelWidth = 16;

    private readonly Span<double> matrix = matrix, inverses = inverses, couplings = couplings;
    private readonly Span<int> indices = indices;
    private readonly int size = indices.Length, stride = SmallFront.StrideOf(indices.Length);
    private int panelEnd = eliminated;

    public int Eliminated { get; private set; } = eliminated;

    /// <summary>The negative eigenvalues of the pivots that it has taken itself.</summary>
    public int Negative { get; private set; }

    /// <summary>Takes the stable pivots among so many rows.</summary>
    public void EliminateStable(int candidates)
    {
        while (panelEnd < candidates)
        {
            panelEnd = Math.Min(candidates, panelEnd + PanelWidth);
            EliminatePanel(Threshold);
        }
    }

    /// <summary>Then takes the others, if they have any pivot at all.</summary>
    public void EliminateRest() => EliminatePanel(threshold: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsStable(double diagonal, double least) =>
        Math.Abs(diagonal) >= least && double.IsFinite(1 / diagonal) && double.IsFinite(diagonal);

    private void EliminatePanel(double threshold)
    {
        int first = Eliminated;
        for (int column = first, refused = 0; refused < panelEnd - Eliminated;)
        {
            refused = TryPivot(column, threshold) ? 0 : refused + 1;
            column = column + 1 < panelEnd ? Math.Max(column + 1, Eliminated) : Eliminated;
        }

        UpdateColumns(panelEnd, size, first);
    }

    private bool TryPivot(int column, double threshold)
    {
        double diagonal = matrix[column * stride + column], largest = LargestBeside(column, other: column);
        if (IsStable(diagonal, threshold * largest))
        {
            Swap(Eliminated, column);
            EliminateOne();
            return true;
        }

        int partner = PartnerOf(column);
        if (partner == column || !IsStablePair(column, partner, threshold))
            return false;
        Swap(Eliminated, Math.Min(column, partner));
        Swap(Eliminated + 1, Math.Max(column, partner));
        EliminatePair();
        return true;
    }

    private readonly double At(int row, int column) => matrix[Math.Min(row, column) * stride + Math.Max(row, column)];

    /// <summary>The largest magnitude in what is left of a column, but for its diagonal and one other row.</summary>
    private readonly double LargestBeside(int column, int other)
    {
        double largest = 0;
        for (int row = Eliminated; row < column; row++)
            largest = row == other ? largest : Vectors.Larger(largest, Math.Abs(matrix[row * stride + column]));
        var entries = matrix.Slice(column * stride, size);
        for (int row = column + 1; row < entries.Length; row++)
            largest = row == other ? largest : Vectors.Larger(largest, Math.Abs(entries[row]));
        return largest;
    }

    private readonly int PartnerOf(int column)
    {
        var (partner, largest) = (column, 0.0);
        for (int row = Eliminated; row < panelEnd; row++)
        {
            if (row != column && Math.Abs(At(row, column)) > largest)
                (partner, largest) = (row, Math.Abs(At(row, column)));
        }

        return partner;
    }

    private readonly bool IsStablePair(int first, int second, double threshold)
    {
        double one = At(first, first), mixed = Math.Abs(At(first, second)), other = At(second, second);
        double determinant = Math.Abs(one * other - mixed * mixed);
        double firstLargest = LargestBeside(first, second), secondLargest = LargestBeside(second, first);

        // A determinant that is mostly cancellation has no sign to count on.
        return determinant >= mixed * mixed / 2
            && double.IsFinite(1 / determinant + determinant)
            && threshold * (Math.Abs(other) * firstLargest + mixed * secondLargest) <= determinant
            && threshold * (mixed * firstLargest + Math.Abs(one) * secondLargest) <= determinant;
    }

    private readonly void Swap(int low, int high)
    {
        if (low == high)
            return;
        (indices[low], indices[high]) = (indices[high], indices[low]);
        Exchange(low * stride + low, high * stride + high);
        for (int column = 0; column < low; column++)
            Exchange(column * stride + low, column * stride + high);
        for (int between = low + 1; between < high; between++)
            Exchange(low * stride + between, between * stride + high);
        for (int row = high + 1; row < size; row++)
            Exchange(low * stride + row, high * stride + row);
    }

    private readonly void Exchange(int first, int second) => (matrix[first], matrix[second]) = (matrix[second], matrix[first]);

    private void EliminateOne()
    {
        int k = Eliminated++;
        var column = matrix.Slice(k * stride, size);
        double inverse = 1 / column[k];
        (inverses[k], couplings[k]) = (inverse, 0);
        Negative += inverse < 0 ? 1 : 0;
        for (int row = k + 1; row < column.Length; row++)
        {
            matrix[row * stride + k] = column[row];
            column[row] *= inverse;
        }

        UpdateColumns(Eliminated, panelEnd, k);
    }

    private void EliminatePair()
    {
        int k = Eliminated;
        Eliminated += 2;
        Span<double> left = matrix.Slice(k * stride, size), right = matrix.Slice(k * stride + stride, size);
        double determinant = left[k] * right[k + 1] - left[k + 1] * left[k + 1];
        double first = right[k + 1] / determinant, mixed = -left[k + 1] / determinant, second = left[k] / determinant;
        (inverses[k], couplings[k], inverses[k + 1], couplings[k + 1]) = (first, mixed, second, 0);
        Negative += determinant < 0 ? 1 : first < 0 ? 2 : 0;
        left[k + 1] = 0;
        for (int row = k + 2; row < size; row++)
        {
            double one = matrix[row * stride + k] = left[row], other = matrix[row * stride + k + 1] = right[row];
            (left[row], right[row]) = (first * one + mixed * other, mixed * one + second * other);
        }

        UpdateColumns(Eliminated, panelEnd, k);
    }

    /// <summary>Applies the pivots from <paramref name="firstPivot"/> on to some columns.</summary>
    private readonly void UpdateColumns(int from, int to, int firstPivot)
    {
        int pivots = Eliminated - firstPivot;
        for (int column = from; column < to && pivots > 0; column++)
        {
            int start = column * stride;
            var target = matrix.Slice(start + column, size - column);
            Combinations.Subtract(target, matrix.Slice(start + firstPivot, pivots), matrix[(firstPivot * stride + column)..], stride);
        }
    }
}
