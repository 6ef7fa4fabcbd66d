using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

/// <summary>One output of a call in the model's graph. Each value is a real call; solvers see a <see cref="StandIn"/> instead.</summary>
internal sealed class AnalysisKernel(CallSite site, int output) : Kernel(site.HessianPattern)
{
    public CallSite Site => site;

    public int Output => output;

    internal override bool IsAnalysis => true;

    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants)
    {
        try
        {
            return site.Analysis.Call(inputs, CallSite.Nobody).Outputs[output];
        }
        catch (CallLimitException)
        {
            return double.NaN;
        }
    }

    /// <summary>Differences give no mixed second derivatives, so those are zero.</summary>
    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        var sample = new SlopeCheck(site, inputs.ToArray()).Sample;
        hessian[..(HessianPattern.Length / 2)].Clear();
        for (int input = 0; input < inputs.Length; input++)
        {
            var slope = sample.SlopeOf(output, input);
            gradient[input] = slope.IsMeasured ? slope.Value : double.NaN;
            hessian[input * (input + 3) / 2] = slope.Second;
        }
    }
}
