using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>The part (a'z)^2 (b'z) that one sample adds to a fitted polynomial.</summary>
internal sealed record CubicTerm(double[] Squared, double[] Linear)
{
    /// <summary>Gathers the kernels of the observations, sample by sample.</summary>
    public static CubicTerm[] From(List<Observation> items, double[] coefficients, double[] weights)
    {
        var terms = new List<CubicTerm>();
        for (int k = 0; k < items.Count; k++)
        {
            // A sample's value comes first, and then its slopes.
            if (items[k].Kind == ObservationKind.Value)
            {
                double[] weighted = [.. items[k].Place.Zip(weights, (place, weight) => place * weight)];
                terms.Add(new CubicTerm(weighted, Array.ConvertAll(weighted, entry => coefficients[k] * entry)));
            }
            else if (items[k].Kind == ObservationKind.Slope)
            {
                terms[^1].Linear[items[k].Input] += 3 * coefficients[k] * weights[items[k].Input];
            }
        }

        return [.. terms];
    }

    public double Value(ReadOnlySpan<double> place)
    {
        double along = Vectors.Dot(Squared, place);
        return along * along * Vectors.Dot(Linear, place);
    }

    /// <summary>Adds to a gradient, and to the lower triangle of a Hessian.</summary>
    public void AddDerivatives(ReadOnlySpan<double> place, Span<double> slopes, Span<double> seconds)
    {
        double along = Vectors.Dot(Squared, place), across = Vectors.Dot(Linear, place);
        Vectors.AddScaled(slopes, 2 * along * across, Squared);
        Vectors.AddScaled(slopes, along * along, Linear);
        for (int row = 0, first = 0; row < place.Length; first += ++row)
        {
            Vectors.AddScaled(seconds[first..], 2 * (across * Squared[row] + along * Linear[row]), Squared.AsSpan(0, row + 1));
            Vectors.AddScaled(seconds[first..], 2 * along * Squared[row], Linear.AsSpan(0, row + 1));
        }
    }
}
