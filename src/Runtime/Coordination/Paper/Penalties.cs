namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The multiplier estimates v and the weights w of the linking constraints q (section 5.1).</summary>
internal sealed class Penalties(int count, double beta, double gamma)
{
    /// <summary>Beyond this, rounding in a copy would swamp its multiplier.</summary>
    public const double LargestWeight = 1e5;

    // The share of the objective that the first penalties should come to.
    private const double Alpha = 0.1;

    public double[] Multipliers { get; } = new double[count];

    public double[] Weights { get; } = new double[count];

    /// <summary>The q of the previous outer iteration.</summary>
    public double[] Previous { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, count)];

    /// <summary>Equation 29. Where it would divide by zero or give zero, the weight is 1, which suits scaled problems.</summary>
    public static double InitialWeight(double objectiveEstimate, double[] linking)
    {
        double weight = Math.Sqrt(Alpha * Math.Abs(objectiveEstimate) / linking.Sum(q => q * q));
        return weight > 0 && double.IsFinite(weight) ? weight : 1;
    }

    /// <summary>Equation 26: how far q is from that of the previous outer iteration.</summary>
    public double LargestChange(double[] linking)
    {
        double change = 0;
        for (int i = 0; i < count; i++)
            change = Math.Max(change, Math.Abs(linking[i] - Previous[i]));
        return change;
    }

    /// <summary>Equation 24.</summary>
    public void UpdateMultipliers(double[] linking)
    {
        for (int i = 0; i < count; i++)
            Multipliers[i] += 2 * Weights[i] * Weights[i] * linking[i];
    }

    /// <summary>Equation 25, except that a weight whose q is <paramref name="negligible"/> stays, as it would otherwise grow for ever.</summary>
    public void UpdateWeights(double[] linking, double negligible)
    {
        for (int i = 0; i < count; i++)
        {
            if (Math.Abs(linking[i]) > Math.Max(gamma * Math.Abs(Previous[i]), negligible))
                Weights[i] = Math.Min(beta * Weights[i], LargestWeight);
            Previous[i] = linking[i];
        }
    }

    /// <summary>The sum of equations 4, 5 and 6.</summary>
    public double Value(double[] linking)
    {
        double value = 0;
        for (int i = 0; i < count; i++)
            value += (Multipliers[i] + Weights[i] * Weights[i] * linking[i]) * linking[i];
        return value;
    }
}
