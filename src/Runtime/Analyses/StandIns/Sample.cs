using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>One real call, and the slopes there once they are paid for.</summary>
internal sealed class Sample(double[] inputs, double[] outputs)
{
    // By output, then input.
    private Slope[]? slopes;

    public double[] Inputs => inputs;

    /// <summary>NaN where the call gave no number.</summary>
    public double[] Outputs => outputs;

    /// <summary>For each output, the call less what the stand-in had predicted.</summary>
    public double[] Surprises { get; } = new double[outputs.Length];

    /// <summary>Whether the models are to ignore it. The ledger still has it.</summary>
    public bool IsSetAside { get; set; }

    /// <summary>For each input, whether its difference has been taken again with another step. Once is enough.</summary>
    public bool[] WasRestepped { get; } = new bool[inputs.Length];

    public bool HasSlopes => slopes is not null;

    public Slope SlopeOf(int output, int input) => slopes?[output * inputs.Length + input] ?? default;

    public void SetSlope(int output, int input, Slope slope) =>
        (slopes ??= new Slope[outputs.Length * inputs.Length])[output * inputs.Length + input] = slope;

    /// <summary>The Euclidean distance from a point, in units of these sizes.</summary>
    public double DistanceTo(ReadOnlySpan<double> point, double[] sizes)
    {
        double squares = 0;
        for (int input = 0; input < inputs.Length; input++)
        {
            double move = (inputs[input] - point[input]) / sizes[input];
            squares += move * move;
        }

        return Math.Sqrt(squares);
    }

    public void Carry(Wire wire)
    {
        wire.Slice<double>(inputs);
        wire.Slice<double>(outputs);
        wire.Slice<double>(Surprises);
        wire.Slice<bool>(WasRestepped);
        IsSetAside = wire.Value(IsSetAside);
        if (!wire.Value(HasSlopes))
            return;
        for (int output = 0; output < outputs.Length; output++)
        {
            for (int input = 0; input < inputs.Length; input++)
                SetSlope(output, input, SlopeOf(output, input).Carry(wire));
        }
    }
}
