using AlcLang.Runtime.Model;
using MathNet.Numerics.Interpolation;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>
/// <c>interpolate</c> as a kernel of one input for each axis: the tensor product of natural cubic splines, each continued
/// along its tangents. Their curvature is zero at both ends, so it is twice differentiable everywhere.
/// </summary>
internal sealed class Spline : Kernel
{
    private readonly double[][] axes;
    private readonly int[] strides;

    // For each point of the grid, and each subset of the axes as a bit mask, the derivative taken twice along each of those.
    private readonly double[] moments;

    /// <param name="axes">The knots of each axis: at least two, rising.</param>
    /// <param name="values">The value at each point of the grid, the last axis running fastest.</param>
    public Spline(double[][] axes, double[] values)
        : base(LowerTriangle(axes.Length))
    {
        this.axes = axes;
        strides = new int[axes.Length];
        int subsets = 1 << axes.Length;
        for (int axis = axes.Length - 1, stride = subsets; axis >= 0; stride *= axes[axis--].Length)
            strides[axis] = stride;

        moments = new double[values.Length * subsets];
        for (int point = 0; point < values.Length; point++)
            moments[point * subsets] = values[point];
        for (int axis = 0; axis < axes.Length; axis++)
            AddCurvatures(axis);
    }

    public IReadOnlyList<double[]> Axes => axes;

    /// <summary>The tabulated value at these places along the axes.</summary>
    public double ValueAt(ReadOnlySpan<int> knots)
    {
        int offset = 0;
        for (int axis = 0; axis < axes.Length; axis++)
            offset += knots[axis] * strides[axis];
        return moments[offset];
    }

    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants)
    {
        Span<Piece> pieces = stackalloc Piece[axes.Length];
        return Blend(pieces, Locate(inputs, pieces), axis: 0, first: -1, second: -1);
    }

    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        Span<Piece> pieces = stackalloc Piece[axes.Length];
        int corner = Locate(inputs, pieces), entry = 0;
        for (int first = 0; first < axes.Length; first++)
        {
            gradient[first] = Blend(pieces, corner, axis: 0, first, second: -1);
            for (int second = 0; second <= first; second++)
                hessian[entry++] = Blend(pieces, corner, axis: 0, first, second);
        }
    }

    private static int[] LowerTriangle(int size) =>
        [.. from row in Enumerable.Range(0, size) from column in Enumerable.Range(0, row + 1) from end in (int[])[row, column] select end];

    // Differentiates twice, along each line of this axis, all that the axes before it have left.
    private void AddCurvatures(int axis)
    {
        double[] knots = axes[axis], line = new double[knots.Length];
        int stride = strides[axis], bit = 1 << axis;
        for (int start = 0; start < moments.Length; start++)
        {
            bool startsLine = start / stride % knots.Length == 0 && start % (1 << axes.Length) < bit;
            if (!startsLine)
                continue;
            for (int knot = 0; knot < knots.Length; knot++)
                line[knot] = moments[start + (knot * stride)];
            var cubic = CubicSpline.InterpolateNaturalSorted(knots, line);
            for (int knot = 1; knot < knots.Length - 1; knot++)
                moments[start + (knot * stride) + bit] = cubic.Differentiate2(knots[knot]);
        }
    }

    // Finds the piece of each axis, and returns the offset of the lowest corner of their cell.
    private int Locate(ReadOnlySpan<double> inputs, Span<Piece> pieces)
    {
        int corner = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            double[] knots = axes[axis];
            int found = knots.AsSpan().BinarySearch(inputs[axis]);
            int left = Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Length - 2);
            double width = knots[left + 1] - knots[left];
            pieces[axis] = new Piece((inputs[axis] - knots[left]) / width, width);
            corner += left * strides[axis];
        }

        return corner;
    }

    // The derivative along the axes 'first' and 'second', where -1 is none, of the spline over the axes from 'axis' on.
    private double Blend(ReadOnlySpan<Piece> pieces, int offset, int axis, int first, int second)
    {
        int order = (first == axis ? 1 : 0) + (second == axis ? 1 : 0);
        int right = strides[axis], curvature = 1 << axis;
        if (axis == axes.Length - 1)
            return pieces[axis].Blend(order, moments[offset], moments[offset + right], moments[offset + curvature], moments[offset + right + curvature]);

        return pieces[axis].Blend(
            order,
            Blend(pieces, offset, axis + 1, first, second),
            Blend(pieces, offset + right, axis + 1, first, second),
            Blend(pieces, offset + curvature, axis + 1, first, second),
            Blend(pieces, offset + right + curvature, axis + 1, first, second));
    }

    /// <summary>A place along one cubic. <c>Fraction</c> is 0 at its left knot and 1 at its right, and passes those outside the data.</summary>
    private readonly record struct Piece(double Fraction, double Width)
    {
        /// <summary>The derivative of this order, from the values and curvatures at the two knots.</summary>
        public double Blend(int order, double left, double right, double leftCurvature, double rightCurvature)
        {
            double t = Math.Clamp(Fraction, 0, 1), u = 1 - t;
            if (order == 2)
                return (u * leftCurvature) + (t * rightCurvature);

            double sag = Width * Width / 6;
            double rise = right - left + (sag * ((((3 * t * t) - 1) * rightCurvature) - (((3 * u * u) - 1) * leftCurvature)));
            if (order == 1)
                return rise / Width;

            double inside = left + (t * (right - left)) - (sag * t * u * (((1 + u) * leftCurvature) + ((1 + t) * rightCurvature)));
            return inside + ((Fraction - t) * rise);
        }
    }
}
