using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// What is expected of an output's derivatives before they are fitted: that it curves along the inputs whose slopes have
/// changed, each mostly on its own, or as a function of one linear combination of them.
/// </summary>
internal sealed class CurvaturePrior
{
    // Every input is allowed this share of the largest curvature, since no step so far may have shown its own.
    private const double LeastRelevance = 1e-3;

    // The variance of a mixed derivative as a share of that of the pure ones. With 1 the tests take a tenth more calls.
    private const double MixedShare = 0.1;

    // The variance of the part along the square of the gradient, which any function of a sum or a product has.
    private const double RidgeShare = 0.1;

    // A change within this many deviations of its noise shows nothing.
    private const double Significance = 2;

    // Fourth derivatives are expected to be at least this share of the third.
    private const double LeastFourthShare = 0.3;

    private readonly double[] relevance, variances, ridge;

    // The largest second derivative that the data suggest.
    private readonly double size;

    public CurvaturePrior(Observations observations)
    {
        int inputs = observations.Inputs;
        double[] slopes = [.. Enumerable.Range(0, inputs).Select(input => observations.AnchorSlope(input, 0))];
        double steepest = Vectors.Largest(slopes);
        double[] direction = Array.ConvertAll(slopes, slope => steepest > 0 ? slope / steepest : 0);
        (double[] rates, size) = Rates(observations);

        // Where no slope has been compared yet, an input matters as much as its slope does.
        relevance = new double[inputs];
        for (int input = 0; input < inputs; input++)
        {
            double share = rates[input] / size;
            relevance[input] = Math.Max(LeastRelevance, double.IsFinite(share) ? share : steepest > 0 ? Math.Abs(direction[input]) : 1);
        }

        CubicWeights = Array.ConvertAll(relevance, share => Math.Pow(share, 2.0 / 3));
        (variances, ridge) = (new double[inputs * (inputs + 1) / 2], new double[inputs * (inputs + 1) / 2]);
        for (int row = 0, entry = 0; row < inputs; row++)
        {
            for (int column = 0; column <= row; column++, entry++)
            {
                variances[entry] = size * size * relevance[row] * relevance[column] * (row == column ? 1 : MixedShare);
                ridge[entry] = Math.Sqrt(RidgeShare) * size * direction[row] * direction[column];
            }
        }
    }

    /// <summary>Of the Hessian's lower triangle.</summary>
    public int Entries => variances.Length;

    /// <summary>The metric of the cubic terms.</summary>
    public double[] CubicWeights { get; }

    /// <summary>Adds a multiple of the covariance of the Hessian with an observation.</summary>
    public void AddResponse(Observation item, double weight, double[] hessian)
    {
        Vectors.AddScaled(hessian, weight * item.Of(ridge), ridge);
        foreach (var (entry, coefficient) in item.Terms)
            hessian[entry] += weight * variances[entry] * coefficient;
    }

    /// <summary>The factor on <see cref="CubicCovariance"/>.</summary>
    public double CubicVariance(double roughness) => Math.Pow(roughness * size / 6, 2);

    /// <summary>The kernel is the cube of the weighted product of two places; a slope takes its derivative.</summary>
    public double CubicCovariance(Observation first, Observation second)
    {
        double product = 0;
        for (int input = 0; input < CubicWeights.Length; input++)
            product += CubicWeights[input] * first.Place[input] * second.Place[input];
        double byFirst = first.Input < 0 ? 0 : CubicWeights[first.Input] * second.Place[first.Input];
        double bySecond = second.Input < 0 ? 0 : CubicWeights[second.Input] * first.Place[second.Input];
        double byBoth = first.Input >= 0 && first.Input == second.Input ? CubicWeights[first.Input] : 0;
        return (first.Kind, second.Kind) switch
        {
            (ObservationKind.Value, ObservationKind.Value) => product * product * product,
            (ObservationKind.Slope, ObservationKind.Value) => 3 * product * product * byFirst,
            (ObservationKind.Value, ObservationKind.Slope) => 3 * product * product * bySecond,
            (ObservationKind.Slope, ObservationKind.Slope) => 3 * product * (2 * byFirst * bySecond + product * byBoth),
            _ => 0,
        };
    }

    /// <summary>Terms beyond the third order count as noise, which lets far samples weigh little.</summary>
    public double RemainderVariance(Observation item, double roughness)
    {
        double fourth = size * roughness * Math.Max(roughness, LeastFourthShare) * Math.Pow(item.Distance, 3);
        return Math.Pow(item.Kind == ObservationKind.Value ? fourth * item.Distance / 24 : fourth * relevance[item.Input] / 6, 2);
    }

    /// <summary>How fast each input's slope has changed, or NaN; and the fastest change that any observation shows.</summary>
    private static (double[] Rates, double Largest) Rates(Observations observations)
    {
        double[] squares = new double[observations.Inputs], counts = new double[observations.Inputs];
        double byValues = 0;
        foreach (var item in observations.Items.Where(item => item.Distance > 0 || item.Kind == ObservationKind.Second))
        {
            double signal = Math.Sqrt(Math.Max(0, item.Value * item.Value - Significance * Significance * item.Variance));
            if (item.Kind == ObservationKind.Value)
            {
                byValues = Math.Max(byValues, 2 * signal / (item.Distance * item.Distance));
                continue;
            }

            squares[item.Input] += Math.Pow(item.Kind == ObservationKind.Slope ? signal / item.Distance : signal, 2);
            counts[item.Input]++;
        }

        double[] rates = [.. squares.Zip(counts, (sum, count) => Math.Sqrt(sum / count))];
        return (rates, rates.Where(double.IsFinite).Append(byValues).Max());
    }
}
