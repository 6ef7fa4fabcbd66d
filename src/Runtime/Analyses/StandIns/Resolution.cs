using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>What a tool has shown of its precision at one call site. Until there is evidence, it is taken to be exact.</summary>
internal sealed class Resolution(int inputs, int outputs)
{
    // The deviation of a double that came of a few operations, as a share of their terms.
    private const double Rounding = 2e-16;

    private readonly PrintedDigits[] printed = [.. Enumerable.Range(0, outputs).Select(_ => new PrintedDigits())];

    // The deviation of each output where it was last measured.
    private readonly double[] measured = new double[outputs];

    /// <summary>For each input that the tool rounds, the least move that it was seen to notice; otherwise 0.</summary>
    public double[] InputQuanta { get; } = new double[inputs];

    /// <summary>For each input, whether its last difference showed no effect at all.</summary>
    public bool[] IsIdle { get; } = new bool[inputs];

    /// <summary>The inputs at which the noise was last measured.</summary>
    public double[]? MeasuredAt { get; set; }

    /// <summary>Whether forward differences have proved too coarse.</summary>
    public bool NeedsSecondOrder { get; set; }

    /// <summary>False while the answers are too few, and too round, to tell how many digits the tool prints.</summary>
    public bool KnowsDigits => Array.Exists(printed, output => output.IsFull || output.IsRounded);

    public PrintedDigits DigitsOf(int output) => printed[output];

    public void Observe(double[] values)
    {
        for (int output = 0; output < outputs; output++)
            printed[output].Observe(values[output]);
    }

    /// <summary>The standard deviation of an output near a value.</summary>
    /// <param name="output">Which one.</param>
    /// <param name="value">Its value.</param>
    /// <param name="magnitude">The size of its terms.</param>
    public double NoiseOf(int output, double value, double magnitude) =>
        Math.Max(printed[output].QuantumAt(value) / Math.Sqrt(12), Math.Max(Rounding * magnitude, measured[output]));

    public void SetNoise(int output, double deviation) => measured[output] = deviation;

    public void Carry(Wire wire)
    {
        Array.ForEach(printed, output => output.Carry(wire));
        wire.Slice<double>(measured);
        wire.Slice<double>(InputQuanta);
        wire.Slice<bool>(IsIdle);
        MeasuredAt = wire.Array(MeasuredAt, inputs);
        NeedsSecondOrder = wire.Value(NeedsSecondOrder);
    }
}
