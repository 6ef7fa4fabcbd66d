namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>How good the slopes at a stand-in's centre are, and which steps would make them better.</summary>
internal sealed class Accuracy
{
    // Before the digits are known, this share of an input's size shows them, and gives a usable slope with five or more.
    // It is unround, lest the answers be round by chance.
    private const double ScoutingShare = 1.0180339887e-3;

    // A longer step would see the function rather than its slope.
    private const double LongestShare = 0.1;

    // A shorter one, as a share of the input's value, would be lost in the input's own rounding.
    private const double ShortestShare = 1e-13;

    // A step spans this many of an input's quanta, so that their rounding is a small part of it.
    private const double QuantaInStep = 8;

    // A sum of squares near zero has next to no rounding. This keeps its steps long enough should that be wrong.
    private const double LeastRelativeNoise = 1e-18;

    // A slope within this many of its own deviations of zero says nothing of how the output varies.
    private const double Significance = 3;

    private readonly StandIn standIn;
    private readonly Sample centre;
    private readonly int[] outputs;
    private readonly double[] noise, variation, weights;
    private readonly double[][] seconds;

    public Accuracy(StandIn standIn)
    {
        (this.standIn, centre, outputs) = (standIn, standIn.Centre!, [.. standIn.LiveOutputs]);
        int count = centre.Outputs.Length;
        (noise, variation, weights, seconds) = (new double[count], new double[count], new double[count], new double[count][]);
        foreach (int output in outputs)
        {
            var (gradient, hessian) = standIn.DerivativesAt(output, centre.Inputs);
            seconds[output] = [.. gradient.Select((_, input) => Math.Abs(hessian[Observations.EntryOf(input, input)]))];
            noise[output] = standIn.NoiseOf(output, centre);
            variation[output] = VariationOf(output, gradient);
        }

        // Until the Lagrangian says which outputs matter, all do alike.
        bool isWeighed = outputs.Any(output => standIn.WeightOf(output) > 0);
        foreach (int output in outputs)
            weights[output] = isWeighed ? standIn.WeightOf(output) : variation[output] > 0 ? 1 / variation[output] : 0;
    }

    /// <summary>The noise of the outputs, as it reaches the Lagrangian.</summary>
    public double LagrangianNoise => outputs.Sum(output => standIn.WeightOf(output) * noise[output]);

    /// <summary>The output whose noise counts most, or -1.</summary>
    public int NoisiestOutput => outputs.OrderByDescending(output => weights[output] * noise[output]).DefaultIfEmpty(-1).First();

    public double NoiseOf(int output) => noise[output];

    public double SecondOf(int output, int input) => seconds[output]?[input] ?? 0;

    /// <summary>The likely error of a slope, which is infinite unless it was measured.</summary>
    public double ErrorOf(int output, int input) => ErrorOf(output, input, noise[output]);

    /// <summary>The same if the output had another noise.</summary>
    public double ErrorOf(int output, int input, double deviation)
    {
        var slope = centre.SlopeOf(output, input);
        if (standIn.Site.Inputs[input].IsConstant)
            return 0;
        if (!slope.IsMeasured || seconds[output] is null)
            return double.PositiveInfinity;
        double size = standIn.Sizes[input];
        double second = Math.Max(seconds[output][input], Math.Abs(slope.Value) / size);
        return (slope.NoiseGain == 0 ? 0 : slope.NoiseGain * deviation) + slope.Truncation(second, second / size);
    }

    /// <summary>What the errors along an input could change the Lagrangian by, over the input's size.</summary>
    public double LagrangianError(int input, double[]? deviations = null) => standIn.Sizes[input] * outputs
        .Where(output => standIn.WeightOf(output) > 0)
        .Sum(output => standIn.WeightOf(output) * ErrorOf(output, input, (deviations ?? noise)[output]));

    /// <summary>The step that balances noise against truncation.</summary>
    public double StepOf(int input, bool isSecondOrder)
    {
        double size = standIn.Sizes[input];
        if (!standIn.Resolution.KnowsDigits)
            return ScoutingShare * size;
        double deviation = Weighted(output => noise[output]);

        // The function is taken to turn within the input's size, or sooner where its model does.
        double turning = Math.Max(Weighted(output => variation[output]), size * size * Weighted(output => seconds[output][input]));
        double relative = Math.Max(turning > 0 ? deviation / turning : 0, LeastRelativeNoise);
        double share = isSecondOrder ? Math.Cbrt(3 * relative) : 2 * Math.Sqrt(relative);
        double least = Math.Max(ShortestShare * Math.Abs(centre.Inputs[input]), QuantaInStep * standIn.Resolution.InputQuanta[input]);
        return Math.Min(Math.Max(share * size, least), LongestShare * size);
    }

    /// <summary>How much an output changes as an input moves by its size; or its value, while that is unknown.</summary>
    private double VariationOf(int output, double[] gradient)
    {
        double largest = 0;
        for (int input = 0; input < gradient.Length; input++)
        {
            var slope = centre.SlopeOf(output, input);
            double doubt = slope.IsMeasured ? Significance * slope.NoiseGain * noise[output] : 0;
            double size = standIn.Sizes[input];
            largest = Math.Max(largest, size * Math.Max(Math.Abs(gradient[input]) - doubt, size * seconds[output][input]));
        }

        return largest > 0 ? largest : Math.Abs(centre.Outputs[output]);
    }

    private double Weighted(Func<int, double> figure) => outputs.Sum(output => weights[output] * figure(output));
}
