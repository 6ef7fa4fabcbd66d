namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>Careful differences at one point, whatever partials the tool gives, with the noise measured first.</summary>
internal sealed class SlopeCheck
{
    // A partial is wrong if it is off by this share and this many times the error of the difference.
    private const double RelativeAllowance = 1e-4;
    private const double ErrorsAllowed = 10;

    private readonly StandIn standIn;
    private readonly AnalysisReply reply;

    public SlopeCheck(CallSite site, double[] inputs)
    {
        standIn = new StandIn(site, CallSite.Nobody);
        Array.Fill(standIn.IsRead, true);
        reply = standIn.Call(inputs);
        Sample = standIn.Add(inputs, reply with { Partials = null });
        standIn.MoveTo(Sample);
        if (!standIn.LiveOutputs.Any())
            return;
        MeasureNoise();

        // The first pass shows how fast the outputs turn, which the steps of the second allow for.
        standIn.FillSlopes(Sample);
        Differentiate();
        Differentiate();
    }

    public Sample Sample { get; }

    /// <summary>For each partial that the tool gives and differences can check, the fault if they contradict it, or null.</summary>
    public IEnumerable<Diagnostic?> Compare()
    {
        var accuracy = new Accuracy(standIn);
        foreach (int output in standIn.LiveOutputs)
        {
            for (int input = 0; input < Sample.Inputs.Length; input++)
            {
                var (supplied, slope) = (reply.Partial(output, input), Sample.SlopeOf(output, input));
                if (double.IsNaN(supplied) || !slope.IsMeasured || standIn.Site.Inputs[input].IsConstant)
                    continue;
                double allowed = RelativeAllowance * Math.Abs(slope.Value) + ErrorsAllowed * accuracy.ErrorOf(output, input);
                bool isWrong = Math.Abs(supplied - slope.Value) > allowed;
                yield return isWrong ? standIn.Site.Analysis.Errors.WrongPartial(output, input, Sample.Inputs, supplied, slope.Value) : null;
            }
        }
    }

    private void MeasureNoise()
    {
        var check = new NoiseCheck(standIn);
        double[][] answers = Array.ConvertAll(check.Line(), Call);
        Array.ForEach(answers, standIn.Resolution.Observe);
        foreach (int output in standIn.LiveOutputs)
        {
            if (check.Scatter(output, answers) is var scatter and not double.NaN)
                standIn.Resolution.SetNoise(output, scatter);
        }
    }

    private void Differentiate()
    {
        var accuracy = new Accuracy(standIn);
        for (int input = 0; input < Sample.Inputs.Length; input++)
        {
            if (standIn.Site.Inputs[input].IsConstant)
                continue;
            var difference = new Difference(Call, Sample, input, standIn.Site.Inputs[input], standIn.Sizes[input]);
            difference.Take(accuracy.StepOf(input, isSecondOrder: true), isSecondOrder: true, wasIdle: false);
            foreach (int output in standIn.LiveOutputs)
                Sample.SetSlope(output, input, difference.Slopes[output]);
        }

        standIn.Invalidate();
        standIn.Refit();
    }

    private double[] Call(double[] inputs) => standIn.Call(inputs).Outputs;
}
