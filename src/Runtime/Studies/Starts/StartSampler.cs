using AlcLang.Runtime.Model;
using MathNet.Numerics;
using MathNet.Numerics.Random;

namespace AlcLang.Runtime.Studies.Starts;

/// <summary>
/// A Latin hypercube (McKay et al., 1979): each variable's range is cut into as many parts as there are starts, and each
/// part gets one.
/// </summary>
internal static class StartSampler
{
    // Bounds of one sign that are this factor apart are sampled by their logarithm, or the small end would be missed.
    private const double WideRange = 1000;

    // Where a bound is missing, starts lie up to this many times the variable's size from the model's own.
    private const double Reach = 3;

    public static double[][] Sample(BoundModel model, int count, int seed)
    {
        var random = new MersenneTwister(seed);
        double[][] starts = [.. Enumerable.Range(0, count).Select(_ => new double[model.Variables.Count])];
        foreach (var (index, variable) in model.Variables.Index())
        {
            int[] parts = Combinatorics.GeneratePermutation(count, random);
            for (int start = 0; start < count; start++)
                starts[start][index] = At(variable, (parts[start] + random.NextDouble()) / count);
        }

        return starts;
    }

    private static double At(Variable variable, double share)
    {
        double reach = Reach * variable.ToExtent().Guess;
        double lower = double.IsFinite(variable.Lower) ? variable.Lower : variable.Start - reach;
        double upper = double.IsFinite(variable.Upper) ? variable.Upper : variable.Start + reach;
        double ratio = upper / lower;
        bool isWide = ratio > 0 && double.IsNormal(ratio) && Math.Max(ratio, 1 / ratio) >= WideRange;
        double value = isWide ? lower * Math.Pow(ratio, share) : (1 - share) * lower + share * upper;
        return double.IsFinite(value) ? Math.Clamp(value, variable.Lower, variable.Upper) : variable.Start;
    }
}
