using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>One output of a stand-in on a tape. It makes no call: it reads the model, or the real samples while its set says so.</summary>
internal sealed class StandInKernel(StandInSet set, StandIn standIn, int output) : Kernel(standIn.Site.HessianPattern)
{
    private Accuracy? accuracy;

    public StandInSet Set => set;

    public StandIn StandIn => standIn;

    public int Output => output;

    internal override bool IsInexact => true;

    internal override string? LastFailure => standIn.Trial is { } trial && double.IsNaN(trial.Outputs[output]) ? DescribeFailure(trial) : null;

    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants) =>
        set.IsReal ? set.Look(standIn, inputs)?.Outputs[output] ?? double.NaN : standIn.Predict(output, inputs);

    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        gradient.Clear();
        hessian.Clear();
        standIn.ModelOf(output)?.Differentiate(inputs, gradient, hessian);
        if (!set.IsReal)
            return;

        var centre = standIn.Centre is { } sample && inputs.SequenceEqual(sample.Inputs) ? sample : null;
        accuracy = centre is null ? null : set.AccuracyOf(standIn);
        for (int input = 0; input < inputs.Length; input++)
        {
            if (centre?.SlopeOf(output, input) is { IsMeasured: true } slope)
                gradient[input] = slope.Value;
        }
    }

    internal override double SlopeError(int input) =>
        standIn.Site.Inputs[input].IsConstant ? 0 : (set.IsReal ? accuracy : null)?.ErrorOf(output, input) ?? double.PositiveInfinity;

    private string DescribeFailure(Sample sample)
    {
        var declaration = standIn.Site.Analysis.Declaration;
        return standIn.Call(sample.Inputs).Error is { } error
            ? $"{declaration.Describe(sample.Inputs)} failed: {AnalysisErrors.Printable(error)}"
            : $"{declaration.Describe(sample.Inputs)} gave no number for '{declaration.Outputs[output]}'";
    }
}
