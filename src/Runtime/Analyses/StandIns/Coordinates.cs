namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// The intervening variables in which one output is modelled, measured from an anchor. Power laws, which most
/// engineering formulas are near to, are linear in the logarithms.
/// </summary>
internal sealed class Coordinates
{
    // Below this share of the least value seen, the logarithm of an input that may reach zero goes on as a line.
    private const double KneeShare = 0.3;

    // An input this near to zero, for its size, is on a bound or passing through; its ratios mean nothing.
    private const double LeastLogarithmicShare = 0.05;

    // An output may grow exponentially to this many times the most that has been seen.
    private const double LargestGrowth = 8;

    private readonly double[] anchor;
    private readonly double[] sizes;

    // For each input, the ratio to the anchor below which it is linear; NaN if it is linear throughout.
    private readonly double[] knees;
    private readonly double anchorOutput;

    // The output's logarithm goes on as a line beyond this, so that no exponential runs away from the evidence.
    private readonly double highest;
    private readonly bool hasLogarithmicOutput;

    private Coordinates(Evidence evidence, double[] knees, bool hasLogarithmicOutput)
    {
        (anchor, sizes, anchorOutput) = (evidence.Anchor.Inputs, evidence.Sizes, evidence.Anchor.Outputs[evidence.Output]);
        (this.knees, this.hasLogarithmicOutput) = (knees, hasLogarithmicOutput);
        var ratios = evidence.Others.Select(sample => sample.Outputs[evidence.Output] / anchorOutput);
        highest = Math.Log(LargestGrowth * ratios.Append(1).Max());
    }

    /// <summary>The kinds that the evidence admits, the plain one first.</summary>
    public static IEnumerable<Coordinates> CandidatesFor(Evidence evidence)
    {
        double[] linear = Array.ConvertAll(evidence.Sizes, _ => double.NaN);
        double[] knees = [.. Enumerable.Range(0, linear.Length).Select(input => KneeOf(evidence, input))];
        double own = evidence.Anchor.Outputs[evidence.Output];
        bool keepsSign = own != 0 && evidence.Others.All(sample => sample.Outputs[evidence.Output] / own > 0);
        foreach (double[] inputs in Array.TrueForAll(knees, double.IsNaN) ? [linear] : new[] { linear, knees })
        {
            yield return new Coordinates(evidence, inputs, hasLogarithmicOutput: false);
            if (keepsSign)
                yield return new Coordinates(evidence, inputs, hasLogarithmicOutput: true);
        }
    }

    /// <summary>The coordinate of an input, and its first two derivatives by that input.</summary>
    public (double Value, double First, double Second) OfInput(int input, double value)
    {
        double knee = knees[input], ratio = value / anchor[input];
        if (double.IsNaN(knee))
            return ((value - anchor[input]) / sizes[input], 1 / sizes[input], 0);
        return ratio >= knee
            ? (Math.Log(ratio), 1 / value, -1 / (value * value))
            : (Math.Log(knee) + ratio / knee - 1, 1 / (knee * anchor[input]), 0);
    }

    /// <summary>The coordinate of the output, and its derivative by the output.</summary>
    public (double Value, double First) OfOutput(double value) =>
        hasLogarithmicOutput ? (Math.Log(value / anchorOutput), 1 / value) : (value - anchorOutput, 1);

    /// <summary>The output at a coordinate, and its first two derivatives by that coordinate.</summary>
    public (double Value, double First, double Second) OutputAt(double coordinate)
    {
        if (!hasLogarithmicOutput)
            return (anchorOutput + coordinate, 1, 0);
        double value = anchorOutput * Math.Exp(Math.Min(coordinate, highest));
        return coordinate > highest ? (value * (1 + coordinate - highest), value, 0) : (value, value, value);
    }

    private static double KneeOf(Evidence evidence, int input)
    {
        var range = evidence.Ranges[input];
        double own = evidence.Anchor.Inputs[input];
        if (range.KeepsSign)
            return 0;
        bool isMeantToCross = double.IsFinite(range.Lower) && range.Lower < 0 && range.Upper > 0;
        if (range.IsConstant || isMeantToCross || Math.Abs(own) < LeastLogarithmicShare * evidence.Sizes[input])
            return double.NaN;
        double least = evidence.Others.Aggregate(1.0, (ratio, sample) => Math.Min(ratio, sample.Inputs[input] / own));
        return least > LeastLogarithmicShare ? KneeShare * least : double.NaN;
    }
}

/// <summary>What one output's model is fitted to.</summary>
/// <param name="Output">Which output.</param>
/// <param name="Anchor">The sample with slopes that the model is expanded about.</param>
/// <param name="Others">The other samples, each with a value of this output.</param>
/// <param name="Ranges">Of the inputs.</param>
/// <param name="Sizes">Of the inputs.</param>
/// <param name="Noise">The standard deviation of the output at a sample.</param>
internal sealed record Evidence(int Output, Sample Anchor, Sample[] Others, InputRange[] Ranges, double[] Sizes, Func<Sample, double> Noise);
