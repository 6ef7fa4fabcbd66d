namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>Decides which calls an <see cref="Improvement"/> takes at one stand-in's centre.</summary>
/// <param name="standIn">It has a centre.</param>
/// <param name="negligible">A change in the Lagrangian, over an input's size, that is not worth a call.</param>
internal sealed class Buyer(StandIn standIn, double negligible)
{
    // A step this many times too short, or a noise this many times what was assumed, is worth the calls again.
    private const double WorthRedoing = 5;

    // The fit corrects most of what too long a step does, so that one must be further off.
    private const double FarTooLong = 30;

    // In sizes. Noise that was measured further away than this may have changed.
    private const double NoiseReach = 0.5;

    private readonly Sample centre = standIn.Centre!;
    private readonly Resolution resolution = standIn.Resolution;
    private readonly int[] outputs = [.. standIn.LiveOutputs];

    private IEnumerable<int> Varied => Enumerable.Range(0, centre.Inputs.Length).Where(input => !standIn.Site.Inputs[input].IsConstant);

    private bool Matters => outputs.Any(output => standIn.Weights?[output] is not 0);

    /// <summary>Null if there is nothing to gain.</summary>
    public Purchase? Plan(Improvement improvement) => improvement switch
    {
        Improvement.PlateauEvidence => new PlateauCheck(standIn).Plan(),
        _ when !Matters => null,
        Improvement.UsefulSlopes => HasPredictedWell() ? null : Differences(Varied.Where(input => IsMissing(input) && !HasStayedAtBound(input))),
        Improvement.MissingSlopes => Differences(Varied.Where(IsMissing)),
        Improvement.NoiseEvidence => NoiseEvidence(),
        _ => FinerSlopes(),
    };

    private bool IsMissing(int input) => outputs.Any(output => centre.SlopeOf(output, input).Stencil == Stencil.Guessed);

    private bool HasStayedAtBound(int input) => standIn.Anchor is { } anchor && standIn.IsAtBound(input) && !standIn.HasMoved(input, anchor);

    private bool HasPredictedWell() => standIn.Anchor is { } anchor && anchor != centre
        && standIn.SurpriseAt(centre) <= negligible * anchor.DistanceTo(centre.Inputs, standIn.Sizes);

    private Slope DifferenceOf(int input) => outputs.Select(output => centre.SlopeOf(output, input)).FirstOrDefault(slope => slope.Step != 0);

    private Purchase? FinerSlopes()
    {
        var accuracy = new Accuracy(standIn);
        int[] coarse = [.. Varied.Where(input => accuracy.LagrangianError(input) > negligible)];
        if (Restep(coarse.Where(input => !standIn.IsAtBound(input))) is { } restepped)
            return restepped;

        // The slope at a bound mostly needs no more than its sign, so those come last.
        int[] forward = Array.FindAll(coarse, input => DifferenceOf(input).Stencil == Stencil.Forward);
        int[] free = Array.FindAll(forward, input => !standIn.IsAtBound(input));
        resolution.NeedsSecondOrder |= free.Length > 0;
        return Differences(free.Length > 0 ? free : forward, isSecondOrder: _ => true);
    }

    /// <summary>Takes again those of the differences whose steps have turned out to be far from the best.</summary>
    private Purchase? Restep(IEnumerable<int> inputs)
    {
        var accuracy = new Accuracy(standIn);
        return Differences(inputs.Where(IsOffStep), input => DifferenceOf(input).IsSecondOrder);

        bool IsOffStep(int input)
        {
            var slope = DifferenceOf(input);
            double ratio = Math.Abs(slope.Step) / accuracy.StepOf(input, slope.IsSecondOrder);
            return slope.Step != 0 && !centre.WasRestepped[input] && ratio is > FarTooLong or < 1 / WorthRedoing;
        }
    }

    private Purchase? NoiseEvidence()
    {
        if (resolution.MeasuredAt is { } measured && centre.DistanceTo(measured, standIn.Sizes) is var distance and (0 or > NoiseReach))
            return distance == 0 ? null : MeasureNoise();
        if (!IsNoiseInDoubt())
            return null;

        // Beside a step that is far too long, curvature would pass for noise.
        if (Restep(Varied) is { } restepped)
            return restepped;
        double[] witness = new NoiseCheck(standIn).Witness();
        return new Purchase([() => standIn.Call(witness)], Hear, ChangesSlopes: false);

        Purchase? Hear()
        {
            if (standIn.Find(witness) is null)
                standIn.Add(witness, standIn.Call(witness));
            return IsNoiseInDoubt() ? MeasureNoise() : null;
        }
    }

    private bool IsNoiseInDoubt()
    {
        var accuracy = new Accuracy(standIn);
        double[] bounds = new NoiseCheck(standIn).Bounds();
        return Varied.Any(input => accuracy.LagrangianError(input, bounds) > Math.Max(negligible, WorthRedoing * accuracy.LagrangianError(input)));
    }

    private Purchase MeasureNoise()
    {
        var check = new NoiseCheck(standIn);
        double[][] line = check.Line();
        return new Purchase([.. line.Select(point => new Action(() => standIn.Call(point)))], Adopt, ChangesSlopes: true);

        Purchase? Adopt()
        {
            double[][] answers = Array.ConvertAll(line, point => standIn.Call(point).Outputs);
            double[] bounds = check.Bounds();
            foreach (int output in outputs)
            {
                // Where the line runs into a failure, the bound must do.
                double scatter = check.Scatter(output, answers);
                resolution.SetNoise(output, double.IsNaN(scatter) ? Math.Min(bounds[output], standIn.MagnitudeOf(output, centre)) : scatter);
            }

            resolution.MeasuredAt = centre.Inputs;
            Array.Clear(centre.WasRestepped);
            standIn.Invalidate();
            standIn.Refit();
            return Restep(Varied);
        }
    }

    private Purchase? Differences(IEnumerable<int> wanted, Func<int, bool>? isSecondOrder = null)
    {
        int[] inputs = [.. wanted];
        if (inputs.Length == 0)
            return null;
        isSecondOrder ??= input => resolution.NeedsSecondOrder && !standIn.IsAtBound(input);
        var accuracy = new Accuracy(standIn);
        var differences = Array.ConvertAll(inputs, input =>
            new Difference(point => standIn.Call(point).Outputs, centre, input, standIn.Site.Inputs[input], standIn.Sizes[input]));
        var calls = inputs.Zip(differences, (input, difference) => new Action(() =>
            difference.Take(accuracy.StepOf(input, isSecondOrder(input)), isSecondOrder(input), resolution.IsIdle[input])));
        return new Purchase([.. calls], () => Enter(inputs, differences), ChangesSlopes: true);
    }

    private Purchase? Enter(int[] inputs, Difference[] differences)
    {
        if (!centre.HasSlopes)
            standIn.FillSlopes(centre);
        foreach (double[] answer in differences.SelectMany(difference => difference.Answers))
            resolution.Observe(answer);
        var reply = standIn.Call(centre.Inputs);
        foreach (var (input, difference) in inputs.Zip(differences))
            Enter(input, difference, reply);
        standIn.Invalidate();
        return null;
    }

    private void Enter(int input, Difference difference, AnalysisReply reply)
    {
        centre.WasRestepped[input] = !IsMissing(input) && DifferenceOf(input).IsSecondOrder == difference.Slopes[outputs[0]].IsSecondOrder;
        resolution.IsIdle[input] = difference.IsIdle;
        foreach (int output in outputs.Where(output => double.IsNaN(reply.Partial(output, input))))
        {
            var slope = difference.Slopes[output];
            centre.SetSlope(output, input, slope.IsMeasured ? slope : slope with { Value = centre.SlopeOf(output, input).Value });
        }

        // Outputs that are rounded explain a step without effect just as well.
        if (difference.Quantum > 0 && !outputs.Any(output => resolution.DigitsOf(output).IsRounded))
            resolution.InputQuanta[input] = difference.Quantum;
    }
}
