using AlcLang.Runtime.Numerics.LinearAlgebra;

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

    // The covariances of the observations from the terms of each order: the lower triangle, by columns.
    private readonly double[] quadratic, cubic;

    public CurvatureFit(Observations observations)
    {
        (this.observations, items) = (observations, observations.Items);
        prior = new CurvaturePrior(observations);
        quadratic = new double[PackedCholesky.EntriesOf(items.Count)];
        cubic = new double[quadratic.Length];
        double[] response = new double[prior.Entries];
        for (int column = 0, entry = 0; column < items.Count; column++)
        {
            Array.Clear(response);
            prior.AddResponse(items[column], 1, response);
            for (int row = column; row < items.Count; row++, entry++)
            {
                quadratic[entry] = items[row].Of(response);
                cubic[entry] = prior.CubicCovariance(items[row], items[column]);
            }
        }
    }

    /// <summary>Fits with third derivatives of about this many times the second. Null if the numbers overflow.</summary>
    public Curvature? Solve(double roughness)
    {
        double third = prior.CubicVariance(roughness);
        var (correlation, scales) = Correlation(third, roughness);
        if (PackedCholesky.Of(items.Count, correlation) is not { } factors)
            return null;
        double[] weights = [.. items.Select((item, k) => item.Value * scales[k])];
        factors.SolveLower(weights);

        // The overall size of the prior is the one that fits best.
        double misfit = Math.Max(LeastMisfit, Vectors.Dot(weights, weights) / items.Count);
        double logVolume = factors.LogVolume - scales.Sum(Math.Log) - observations.LogJacobian;
        factors.SolveUpper(weights);
        for (int k = 0; k < weights.Length; k++)
            weights[k] *= scales[k];
        return new Curvature(-items.Count * Math.Log(misfit) / 2 - logVolume, () => TermsOf(weights, third));
    }

    /// <summary>
    /// Observations differ by many orders of magnitude, so it is their correlations that are factored. A scale is the
    /// inverse of an observation's spread.
    /// </summary>
    private (double[] Correlation, double[] Scales) Correlation(double third, double roughness)
    {
        int count = items.Count;
        double[] scales = new double[count], entries = [.. quadratic];
        Vectors.AddScaled(entries, third, cubic);
        for (int k = 0, diagonal = 0; k < count; diagonal += count - k++)
        {
            double own = items[k].Variance + prior.RemainderVariance(items[k], roughness) + double.Epsilon;
            scales[k] = 1 / Math.Sqrt(entries[diagonal] + own);
        }

        for (int column = 0, entry = 0; column < count; column++)
        {
            entries[entry++] = 1 + Jitter;
            for (int row = column + 1; row < count; row++, entry++)
                entries[entry] = entries[entry] * scales[row] * scales[column];
        }

        return (entries, scales);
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
