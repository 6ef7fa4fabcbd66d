namespace AlcLang.Runtime.Analyses;

/// <summary>
/// A dense Hessian learnt from successive gradients. It may be indefinite, as the function's own may be. Norms are
/// taken with each input in units of its size, so that a restated model learns alike.
/// </summary>
internal sealed class QuasiNewtonHessian(int inputs)
{
    private const int Sweeps = 8;

    private readonly double[,] matrix = new double[inputs, inputs];
    private double[]? point;
    private Slope[] slopes = [];

    /// <summary>Whether a point is the latest one, or so near it that noise would hide what a call could add.</summary>
    public bool Covers(ReadOnlySpan<double> other)
    {
        for (int input = 0; input < inputs && point is not null; input++)
        {
            if (!(Math.Abs(other[input] - point[input]) <= slopes[input].Blur))
                return false;
        }

        return point is not null;
    }

    /// <summary>The quadratic model's change from the latest point to one that it covers.</summary>
    public double ChangeTo(ReadOnlySpan<double> other)
    {
        double change = 0;
        for (int input = 0; input < inputs; input++)
            change += (slopes[input].First + SlopeAt(other, input)) / 2 * (other[input] - point![input]);
        return change;
    }

    public void MoveTo(double[] next, Slope[] nextSlopes)
    {
        var previous = slopes;
        slopes = nextSlopes;
        if (point is not null)
        {
            // A secant sees the mean curvature over the step, not that at its end.
            SetDiagonal(input => (previous[input].Second + slopes[input].Second) / 2);
            double[] step = [.. next.Zip(point, (to, from) => to - from)];
            double[] change = [.. slopes.Zip(previous, (to, from) => to.First - from.First)];
            double[] errors = [.. slopes.Zip(previous, (to, from) => 3 * (to.Error + from.Error))];
            if (Array.TrueForAll(slopes, slope => double.IsFinite(slope.Second)))
                FitOffDiagonal(step, change, errors);
            else
                UpdateSymmetricRankOne(step, change, errors);
        }

        SetDiagonal(input => slopes[input].Second);
        point = next;
    }

    /// <summary>Writes the gradient at a covered point, and the lower triangle row by row.</summary>
    public void CopyTo(ReadOnlySpan<double> at, Span<double> gradient, Span<double> hessian)
    {
        for (int row = 0, slot = 0; row < inputs; row++)
        {
            gradient[row] = SlopeAt(at, row);
            for (int column = 0; column <= row; column++)
                hessian[slot++] = matrix[row, column];
        }
    }

    private double SlopeAt(ReadOnlySpan<double> other, int row)
    {
        double slope = slopes[row].First;
        for (int column = 0; column < inputs; column++)
            slope += matrix[row, column] * (other[column] - point![column]);
        return slope;
    }

    private void SetDiagonal(Func<int, double> second)
    {
        for (int input = 0; input < inputs; input++)
        {
            if (double.IsFinite(second(input)))
                matrix[input, input] = second(input);
        }
    }

    /// <summary>What one row of the secant equation lacks; 0 where the gradients' errors could account for it.</summary>
    private double Residual(int row, double[] step, double[] change, double[] errors)
    {
        double residual = change[row];
        for (int column = 0; column < inputs; column++)
            residual -= matrix[row, column] * step[column];
        return Math.Abs(residual) > errors[row] ? residual : 0;
    }

    private double[] Weighted(double[] step) => [.. step.Select((part, input) => part / (slopes[input].Size * slopes[input].Size))];

    private double Dot(double[] left, double[] right) => Enumerable.Range(0, inputs).Sum(input => left[input] * right[input]);

    private void UpdateSymmetricRankOne(double[] step, double[] change, double[] errors)
    {
        double[] residual = [.. Enumerable.Range(0, inputs).Select(row => Residual(row, step, change, errors))];
        double[] weighted = Weighted(step);
        double along = Dot(residual, step), length = Dot(weighted, step);
        double residualLength = residual.Select((part, input) => Math.Pow(part * slopes[input].Size, 2)).Sum();
        if (!(residualLength * length > 0))
            return;

        // Where the residual is nearly square to the step SR1 explodes; Powell's least change meets the same secant.
        bool safe = along * along > 1e-4 * residualLength * length;
        for (int row = 0; row < inputs; row++)
        {
            for (int column = 0; column < inputs; column++)
            {
                matrix[row, column] += safe
                    ? residual[row] * residual[column] / along
                    : ((residual[row] * weighted[column]) + (weighted[row] * residual[column]) - (along * weighted[row] * weighted[column] / length)) / length;
            }
        }
    }

    /// <summary>With the diagonal measured, the least change of the rest that meets the secant equation, row by row.</summary>
    private void FitOffDiagonal(double[] step, double[] change, double[] errors)
    {
        double[] weighted = Weighted(step);
        double length = Dot(weighted, step);
        for (int sweep = 0; sweep < Sweeps && length > 0; sweep++)
        {
            for (int row = 0; row < inputs; row++)
            {
                // A step along one input says nothing of that row's other entries, hence the damping.
                double factor = Residual(row, step, change, errors) / ((1.05 * length) - (weighted[row] * step[row]));
                for (int column = 0; column < inputs; column++)
                {
                    if (column != row)
                        matrix[column, row] = matrix[row, column] += factor * weighted[column];
                }
            }
        }
    }
}
