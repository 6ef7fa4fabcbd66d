using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// What one owner has learnt of one call site: its real calls, and a smooth model of each output that is exact at the
/// centre. The models are a function of the samples alone, so a solve that is resumed or moved finds the same ones.
/// </summary>
internal sealed class StandIn(CallSite site, int subsystem)
{
    // The fit is cubic in its observations. The nearest samples fill this many, or these many gradients if that is more.
    private const int MostObservations = 120;
    private const int LeastGradients = 3;

    // An input that starts this near to zero says nothing of its units.
    private const double NextToZero = 1e-7;

    // A narrow range, rather than the value, says over what distance an input matters.
    private const double RangesInSize = 2;

    // As a share of its size, the move of an input that has stayed; and of an output's, a slope that is none.
    private const double UnmovedShare = 1e-6;

    private readonly OutputModel?[] models = new OutputModel?[site.Outputs.Length];
    private bool isStale;

    public CallSite Site => site;

    public List<Sample> Samples { get; } = [];

    public Resolution Resolution { get; } = new(site.Inputs.Length, site.Outputs.Length);

    /// <summary>The sample at the current design; null where an input has no value.</summary>
    public Sample? Centre { get; private set; }

    /// <summary>The sample at the design that was last tried.</summary>
    public Sample? Trial { get; set; }

    /// <summary>The sample at the best design so far.</summary>
    public Sample? Best { get; set; }

    /// <summary>For each output, whether anything reads it.</summary>
    public bool[] IsRead { get; } = new bool[site.Outputs.Length];

    /// <summary>For each output, the Lagrangian's derivative by it at the centre; null before any test.</summary>
    public double[]? Weights { get; set; }

    /// <summary>The size of each input at the centre.</summary>
    public double[] Sizes { get; private set; } = [];

    /// <summary>The sample with slopes that is nearest to the centre.</summary>
    public Sample? Anchor => Samples.Where(sample => sample.HasSlopes && !sample.IsSetAside).MinBy(sample => sample.DistanceTo(Centre!.Inputs, Sizes));

    /// <summary>The outputs that are read and have a value at the centre.</summary>
    public IEnumerable<int> LiveOutputs => Enumerable.Range(0, IsRead.Length).Where(output => IsRead[output] && double.IsFinite(Centre!.Outputs[output]));

    public double WeightOf(int output) => Math.Abs(Weights?[output] ?? 0);

    public OutputModel? ModelOf(int output) => models[output];

    public AnalysisReply Call(double[] inputs) => site.Analysis.Call(inputs, subsystem);

    public Sample? Find(ReadOnlySpan<double> inputs)
    {
        foreach (var sample in Samples)
        {
            if (inputs.SequenceEqual(sample.Inputs))
                return sample;
        }

        return null;
    }

    public double Predict(int output, ReadOnlySpan<double> inputs) => models[output]?.Value(inputs) ?? Centre?.Outputs[output] ?? double.NaN;

    /// <summary>How far the models were off when a sample was taken, as that reaches the Lagrangian.</summary>
    public double SurpriseAt(Sample? sample) => sample is null || Weights is null
        ? 0
        : Weights.Zip(sample.Surprises).Where(pair => pair.First != 0).Sum(pair => Math.Abs(pair.First * pair.Second));

    public Sample Add(double[] inputs, AnalysisReply reply)
    {
        var sample = new Sample(inputs, reply.Outputs);
        for (int output = 0; output < models.Length; output++)
            sample.Surprises[output] = reply.Outputs[output] - Predict(output, inputs);
        if (Array.Exists(reply.Partials ?? [], double.IsFinite))
            FillSlopes(sample, reply);
        Resolution.Observe(reply.Outputs);
        Samples.Add(sample);
        isStale = true;
        return sample;
    }

    /// <summary>Gives a sample the partials that came with it, and the models' guesses for the rest.</summary>
    public void FillSlopes(Sample sample, AnalysisReply? reply = null)
    {
        for (int output = 0; output < models.Length; output++)
        {
            double[] guesses = DerivativesAt(output, sample.Inputs).Gradient;
            for (int input = 0; input < guesses.Length; input++)
            {
                double exact = site.Inputs[input].IsConstant ? 0 : reply?.Partial(output, input) ?? double.NaN;
                sample.SetSlope(output, input, double.IsNaN(exact) ? new Slope(guesses[input], Stencil.Guessed) : new Slope(exact, Stencil.Exact));
            }
        }
    }

    /// <summary>The model's gradient and the lower triangle of its Hessian; zero before there is a model.</summary>
    public (double[] Gradient, double[] Hessian) DerivativesAt(int output, double[] inputs)
    {
        double[] gradient = new double[inputs.Length], hessian = new double[site.HessianPattern.Length / 2];
        models[output]?.Differentiate(inputs, gradient, hessian);
        return double.IsFinite(gradient.Sum() + hessian.Sum()) ? (gradient, hessian) : (new double[gradient.Length], new double[hessian.Length]);
    }

    public void MoveTo(Sample? centre)
    {
        NoteWrittenDigits(centre);
        Centre = centre;
        centre?.IsSetAside = false;
        Sizes = centre is null ? [] : [.. Enumerable.Range(0, site.Inputs.Length).Select(SizeOf)];
        isStale = true;
    }

    /// <summary>Whether some input that is free to move has had its slopes at one value only, so that its curvature is unknown.</summary>
    public bool IsUnexplored() => LiveOutputs.Any(output => WeightOf(output) > 0)
        && Enumerable.Range(0, Sizes.Length).Any(input => !IsHeld(input) && Samples.All(sample => !sample.HasSlopes || !HasMoved(input, sample)));

    /// <summary>Whether an input differs between a sample and the centre by more than the barrier or a difference explains.</summary>
    public bool HasMoved(int input, Sample sample) => Math.Abs(sample.Inputs[input] - Centre!.Inputs[input]) > UnmovedShare * Sizes[input];

    public bool IsAtBound(int input) => site.Inputs[input].IsAtBound(Centre!.Inputs[input], Sizes[input]);

    /// <summary>To be told when a sample or the resolution has changed.</summary>
    public void Invalidate() => isStale = true;

    /// <summary>The size of an output's terms near a sample, of which rounding is a share.</summary>
    public double MagnitudeOf(int output, Sample sample)
    {
        var sloped = sample.HasSlopes ? sample : Anchor ?? sample;
        double magnitude = Math.Abs(sample.Outputs[output]);
        for (int input = 0; input < Sizes.Length; input++)
            magnitude = Vectors.Larger(magnitude, Math.Abs(sloped.SlopeOf(output, input).Value * sample.Inputs[input]));
        return magnitude;
    }

    /// <summary>The standard deviation of an output near a sample, with what the rounding of inputs adds.</summary>
    public double NoiseOf(int output, Sample sample)
    {
        var sloped = sample.HasSlopes ? sample : Anchor ?? sample;
        double noise = Resolution.NoiseOf(output, sample.Outputs[output], MagnitudeOf(output, sample));
        for (int input = 0; input < Sizes.Length; input++)
            noise = Vectors.Larger(noise, Math.Abs(sloped.SlopeOf(output, input).Value) * Resolution.InputQuanta[input] / Math.Sqrt(12));
        return noise;
    }

    public void Refit()
    {
        if (!isStale)
            return;
        isStale = false;
        Array.Clear(models);
        if (Centre is null || Anchor is not { } anchor)
            return;
        var nearest = Samples.Where(sample => sample != anchor && !sample.IsSetAside).OrderBy(sample => sample.DistanceTo(Centre.Inputs, Sizes)).ToList();
        foreach (int output in LiveOutputs.Where(output => double.IsFinite(anchor.Outputs[output])))
        {
            var others = Affordable(nearest.Where(sample => double.IsFinite(sample.Outputs[output])));
            var noise = others.Append(anchor).ToDictionary(sample => sample, sample => NoiseOf(output, sample));
            models[output] = OutputModel.Fit(new Evidence(output, anchor, others, site.Inputs, Sizes, sample => noise[sample]), Centre);
        }
    }

    public void Carry(Wire wire)
    {
        int count = wire.Count(Samples.Count);
        if (wire.IsReading)
            Samples.Clear();
        while (Samples.Count < count)
            Samples.Add(new Sample(new double[site.Inputs.Length], new double[site.Outputs.Length]));
        Samples.ForEach(sample => sample.Carry(wire));
        Resolution.Carry(wire);
        Weights = wire.Array(Weights, site.Outputs.Length);
        (Trial, Best) = (Carry(wire, Trial), Carry(wire, Best));
        var centre = Carry(wire, Centre);
        double[] sizes = wire.Array(Sizes, centre is null ? 0 : site.Inputs.Length) ?? throw new InvalidDataException("The sizes are missing.");
        if (wire.IsReading)
            (Centre, Sizes, isStale) = (centre, sizes, true);
    }

    /// <summary>The quantum of a template's format follows the value. A coarser one that calls have shown stays.</summary>
    private void NoteWrittenDigits(Sample? next)
    {
        for (int input = 0; next is not null && input < next.Inputs.Length; input++)
        {
            double before = Centre is null ? 0 : site.Analysis.QuantumOf(input, Centre.Inputs[input]);
            double learnt = Resolution.InputQuanta[input] > before ? Resolution.InputQuanta[input] : 0;
            Resolution.InputQuanta[input] = Math.Max(learnt, site.Analysis.QuantumOf(input, next.Inputs[input]));
        }
    }

    /// <summary>A bound holds an input only if some slope points at it.</summary>
    private bool IsHeld(int input) => site.Inputs[input].IsConstant || (IsAtBound(input) && LiveOutputs.Any(output =>
        Math.Abs(Centre!.SlopeOf(output, input).Value) * Sizes[input] > UnmovedShare * MagnitudeOf(output, Centre)));

    private Sample? Carry(Wire wire, Sample? sample) => Samples.ElementAtOrDefault(wire.Value(Samples.IndexOf(sample!)));

    private Sample[] Affordable(IEnumerable<Sample> nearest)
    {
        int left = Math.Max(MostObservations, LeastGradients * (Sizes.Length + 1));
        return [.. nearest.TakeWhile(sample => (left -= sample.HasSlopes ? Sizes.Length + 1 : 1) >= 0)];
    }

    private double SizeOf(int input)
    {
        var range = site.Inputs[input];
        if (range.IsConstant)
            return 1;
        double size = Math.Abs(Centre!.Inputs[input]);
        if (!range.KeepsSign)
            size = Math.Max(size, range.Typical > 0 ? range.Typical : FirstSize(input));
        return Math.Min(size, RangesInSize * (range.Upper - range.Lower));
    }

    private double FirstSize(int input) => Math.Abs(Samples[0].Inputs[input]) is var first and > NextToZero ? first : 1;
}
