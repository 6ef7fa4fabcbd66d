using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>The term g'd + d'Hd / 2 of a scaled objective, where d is the step from a centre.</summary>
internal sealed class QuadraticTerm(int variables, (int Row, int Column)[] entries)
{
    public double[] Centre { get; } = new double[variables];

    public double[] Gradient { get; } = new double[variables];

    /// <summary>Where a gradient is a sum that cancels, the sum of its terms' magnitudes, to which its error is relative.</summary>
    public double[] GradientTerms { get; } = new double[variables];

    /// <summary>
    /// One value for each entry of the pattern. An entry off the diagonal stands for its mirror image too.
    /// </summary>
    public double[] Hessian { get; } = new double[entries.Length];

    /// <summary>A further part of the Hessian, which is too dense to list.</summary>
    public ImplicitSum? Implicit { get; init; }

    public double Value(double[] point)
    {
        double[] centre = Centre, hessian = Hessian;
        double value = 0.5 * Implicit?.Apply(centre, point, gradient: null) ?? 0;
        for (int variable = 0; variable < variables; variable++)
            value += Gradient[variable] * (point[variable] - centre[variable]);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            var (row, column) = entries[entry];
            double weight = row == column ? 0.5 : 1;
            value += weight * hessian[entry] * (point[row] - centre[row]) * (point[column] - centre[column]);
        }

        return value;
    }

    public void AddGradient(double[] point, double[] gradient)
    {
        double[] centre = Centre, hessian = Hessian;
        for (int variable = 0; variable < variables; variable++)
            gradient[variable] += Gradient[variable];
        Implicit?.Apply(centre, point, gradient);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            var (row, column) = entries[entry];
            gradient[row] += hessian[entry] * (point[column] - centre[column]);
            if (row != column)
                gradient[column] += hessian[entry] * (point[row] - centre[row]);
        }
    }

    /// <summary>The largest move from the centre, relative to the size of what moves.</summary>
    public double Distance(double[] point)
    {
        double distance = 0;
        for (int variable = 0; variable < variables; variable++)
        {
            double size = Math.Max(1, Math.Abs(Centre[variable]));
            distance = Math.Max(distance, Math.Abs(point[variable] - Centre[variable]) / size);
        }

        return distance;
    }
}
