using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Analyses;

/// <summary>One output of an analysis at one call site: the tool's partials or differences, and learnt curvature.</summary>
internal sealed class AnalysisKernel : Kernel
{
    private readonly Analysis analysis;
    private readonly int output;
    private readonly int[] constantInputs;
    private readonly int subsystem;
    private readonly FiniteDifferences? differences;
    private readonly QuasiNewtonHessian? curvature;
    private double differentiatedValue;
    private string? lastFailure;

    /// <summary>Creates a kernel. Without a site it is the one in the graph, which threads share and which learns nothing.</summary>
    public AnalysisKernel(Analysis analysis, int output, int[] constantInputs, CallSite? site)
        : base(LowerTriangle(analysis.Declaration.Inputs.Length))
    {
        this.analysis = analysis;
        this.output = output;
        this.constantInputs = constantInputs;
        subsystem = site?.Subsystem ?? CallSite.Nobody;
        if (site is null)
            return;
        differences = new FiniteDifferences(inputs => analysis.Call(inputs, subsystem).Outputs[output], Pinned(site));
        curvature = new QuasiNewtonHessian(site.Inputs.Length);
        analysis.Watch(this);
    }

    public Analysis Analysis => analysis;

    public int Output => output;

    public OutputNoise? MeasuredNoise => differences?.Noise is { } noise
        ? new OutputNoise(analysis.Declaration.Name, analysis.Declaration.Outputs[output], noise.Deviation, noise.GradientError)
        : null;

    internal override bool IsAnalysis => true;

    internal override string? LastFailure => lastFailure;

    // Within the blur of a noisy tool the solver would chase noise through thousands of calls; the local model is smooth.
    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants) =>
        curvature?.Covers(inputs) == true ? differentiatedValue + curvature.ChangeTo(inputs) : Call(inputs).Outputs[output];

    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        if (differences is null || curvature is null)
        {
            At(Unbounded(inputs.Length)).Differentiate(inputs, constants, gradient, hessian);
            return;
        }

        if (!curvature.Covers(inputs))
        {
            var slopes = Slopes(inputs.ToArray(), differences);
            if (Array.Exists(slopes, slope => !double.IsFinite(slope.First)))
            {
                gradient[..inputs.Length].Fill(double.NaN);
                hessian[..(HessianPattern.Length / 2)].Fill(double.NaN);
                return;
            }

            curvature.MoveTo(inputs.ToArray(), slopes);
            differentiatedValue = Call(inputs).Outputs[output];
        }

        curvature.CopyTo(inputs, gradient, hessian);
    }

    /// <summary>The partials that the tool gives here and that differences contradict.</summary>
    public IEnumerable<Diagnostic> CheckPartials(double[] inputs, CallSite site, out int compared)
    {
        var reply = Call(inputs);
        var reference = new FiniteDifferences(point => analysis.Call(point, site.Subsystem).Outputs[output], Pinned(site));
        var faults = new List<Diagnostic>();
        compared = 0;
        for (int input = 0; input < inputs.Length && !double.IsNaN(reply.Outputs[output]); input++)
        {
            double supplied = reply.Partial(output, input);
            if (double.IsNaN(supplied) || reference.Along(input, inputs) is not { Error: < double.PositiveInfinity } slope)
                continue;
            compared++;
            if (Math.Abs(supplied - slope.First) > (1e-4 * Math.Abs(slope.First)) + (10 * slope.Error))
                faults.Add(analysis.Errors.WrongPartial(output, input, inputs, supplied, slope.First));
        }

        return faults;
    }

    internal override Kernel At(CallSite site) => new AnalysisKernel(analysis, output, constantInputs, site);

    private static CallSite Unbounded(int inputs) =>
        new(CallSite.Nobody, [.. Enumerable.Repeat((double.NegativeInfinity, double.PositiveInfinity, double.NaN), inputs)]);

    private static int[] LowerTriangle(int inputs) =>
        [.. Enumerable.Range(0, inputs).SelectMany(row => Enumerable.Range(0, row + 1).SelectMany(column => new[] { row, column }))];

    // Bounds that leave no room on either side, wherever the input is.
    private CallSite Pinned(CallSite site) => site with
    {
        Inputs = [.. site.Inputs.Select((range, input) => constantInputs.Contains(input) ? (double.PositiveInfinity, double.NegativeInfinity, double.NaN) : range)],
    };

    private AnalysisReply Call(ReadOnlySpan<double> inputs)
    {
        var reply = analysis.Call(inputs, subsystem);
        if (double.IsNaN(reply.Outputs[output]))
        {
            var declaration = analysis.Declaration;
            lastFailure = reply.Error is null
                ? $"{declaration.Describe(inputs.ToArray())} gave no number for '{declaration.Outputs[output]}'"
                : $"{declaration.Describe(inputs.ToArray())} failed: {AnalysisErrors.Printable(reply.Error)}";
        }

        return reply;
    }

    private Slope[] Slopes(double[] inputs, FiniteDifferences differences)
    {
        var reply = Call(inputs);
        if (double.IsNaN(reply.Outputs[output]))
            return [Slope.None];

        var slopes = new Slope[inputs.Length];
        for (int input = 0; input < inputs.Length; input++)
        {
            double supplied = reply.Partial(output, input);
            slopes[input] = double.IsNaN(supplied)
                ? differences.Along(input, inputs)
                : new Slope(supplied, Error: 1e-12 * Math.Abs(supplied), Second: double.NaN, differences.SizeOf(input, inputs[input]));
            if (double.IsNaN(slopes[input].First))
                lastFailure = $"{analysis.Declaration.Describe(inputs)} has no derivative: it fails on both sides in '{analysis.Declaration.Inputs[input]}'";
        }

        return slopes;
    }
}
