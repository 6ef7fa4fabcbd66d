using AlcLang.Runtime.Model;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AlcLang.Runtime.Analyses.StandIns;


/// <summary>
/// Second and third derivatives from all observations at once, as the mean of a Gaussian process. Unlike a quasi-Newton
/// update it uses values too, allows for noise, and gives a likelihood by which rival models can be compared.
/// </summary>
internal sealed class CurvatureFit
{
    // Keeps the covariance definite when observations repeat each other.
    private const double Jitter = 1e-12;

    // Data that fit this much better than their noise allows are no further evidence.
    private const double LeastMisfit = 1e-4;

    private readonly Observations observations;
    private readonly List<Observation> items;
    private readonly CurvaturePrior prior;

    // The covariances of the observations, row by row, from the terms of each order.
    private readonly double[] quadratic, cubic;

    public CurvatureFit(Observations observations)
    {
        (this.observations, items) = (observations, observations.Items);
        prior = new CurvaturePrior(observations);
        quadratic = new double[items.Count * items.Count];
        cubic = new double[quadratic.Length];
        double[] response = new double[prior.Entries];
        for (int row = 0; row < items.Count; row++)
        {
            Array.Clear(response);
            prior.AddResponse(items[row], 1, response);
            for (int column = 0; column <= row; column++)
            {
                int entry = row * items.Count + column, mirror = column * items.Count + row;
                quadratic[entry] = quadratic[mirror] = items[column].Of(response);
                cubic[entry] = cubic[mirror] = prior.CubicCovariance(items[row], items[column]);
            }
        }
    }

    /// <summary>Fits with third derivatives of about this many times the second. Null if the numbers overflow.</summary>
    public Curvature? Solve(double roughness)
    {
        double third = prior.CubicVariance(roughness);
        var (correlation, spreads) = Correlation(third, roughness);
        var data = Vector<double>.Build.Dense(items.Count, k => items[k].Value / spreads[k]);
        if (Factor(correlation) is not { } factors)
            return null;
        var solution = factors.Solve(data);

        // The overall size of the prior is the one that fits best.
        double misfit = Math.Max(LeastMisfit, solution * data / items.Count);
        double logVolume = factors.DeterminantLn / 2 + spreads.Sum(Math.Log) - observations.LogJacobian;
        double[] weights = [.. solution.Select((weight, k) => weight / spreads[k])];
        return new Curvature(-items.Count * Math.Log(misfit) / 2 - logVolume, () => TermsOf(weights, third));
    }

    private static Cholesky<double>? Factor(Matrix<double> correlation)
    {
        try
        {
            return correlation.Cholesky();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Observations differ by many orders of magnitude, so it is their correlations that are factored.</summary>
    private (Matrix<double> Correlation, double[] Spreads) Correlation(double third, double roughness)
    {
        int count = items.Count;
        double[] spreads = new double[count], entries = new double[count * count];
        for (int k = 0, entry = 0; k < count; k++, entry += count + 1)
        {
            double own = items[k].Variance + prior.RemainderVariance(items[k], roughness) + double.Epsilon;
            spreads[k] = Math.Sqrt(quadratic[entry] + third * cubic[entry] + own);
        }

        for (int row = 0, entry = 0; row < count; row++)
        {
            for (int column = 0; column < count; column++, entry++)
                entries[entry] = row == column ? 1 + Jitter : (quadratic[entry] + third * cubic[entry]) / spreads[row] / spreads[column];
        }

        return (Matrix<double>.Build.Dense(count, count, entries), spreads);
    }

    private (double[] Hessian, CubicTerm[] CubicTerms) TermsOf(double[] weights, double third)
    {
        double[] hessian = new double[prior.Entries];
        for (int k = 0; k < items.Count; k++)
            prior.AddResponse(items[k], weights[k], hessian);
        return (hessian, third == 0 ? [] : CubicTerm.From(items, Array.ConvertAll(weights, weight => third * weight), prior.CubicWeights));
    }
}

/// <summary>One fit.</summary>
/// <param name="LogLikelihood">Of the raw data, up to a constant.</param>
/// <param name="Terms">Works out the Hessian's lower triangle and the cubic terms, which only the likeliest fit needs.</param>
internal sealed record Curvature(double LogLikelihood, Func<(double[] Hessian, CubicTerm[] CubicTerms)> Terms);
