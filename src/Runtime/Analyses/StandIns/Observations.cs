using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// What the samples say of an output beyond its value and slopes at the anchor, in one set of coordinates. Each
/// observation is a linear function of the Hessian there, but for terms of higher order and noise.
/// </summary>
internal sealed class Observations
{
    private readonly Evidence evidence;
    private readonly Coordinates coordinates;
    private readonly int inputs;
    private readonly (double Value, double Offset, double Deviation)[] anchorSlopes;

    public Observations(Evidence evidence, Coordinates coordinates)
    {
        (this.evidence, this.coordinates, inputs) = (evidence, coordinates, evidence.Sizes.Length);
        anchorSlopes = [.. Enumerable.Range(0, inputs).Select(input => Restate(evidence.Anchor, input))];
        for (int input = 0; input < inputs; input++)
            AddSecond(input);
        foreach (var sample in evidence.Others)
        {
            double[] place = [.. sample.Inputs.Select((value, input) => coordinates.OfInput(input, value).Value)];
            AddValue(sample, place);
            for (int input = 0; input < inputs; input++)
                AddSlope(sample, place, input);
        }
    }

    public int Inputs => inputs;

    public List<Observation> Items { get; } = [];

    /// <summary>The logarithm of the volume that these coordinates give a unit of the raw data, which makes likelihoods comparable.</summary>
    public double LogJacobian { get; private set; }

    /// <summary>The place of an entry of the Hessian in its lower triangle.</summary>
    public static int EntryOf(int row, int column) => row >= column ? row * (row + 1) / 2 + column : EntryOf(column, row);

    /// <summary>The slope at the anchor itself, given the second derivative that a forward difference took in with it.</summary>
    public double AnchorSlope(int input, double second) => anchorSlopes[input].Value - anchorSlopes[input].Offset * second;

    private (double Value, double Offset, double Deviation) Restate(Sample sample, int input)
    {
        var slope = sample.SlopeOf(evidence.Output, input);
        double stretch = coordinates.OfInput(input, sample.Inputs[input] + slope.Offset).First;
        double factor = FactorOf(sample, input);

        // What the offset does not account for is of second order in the step.
        double truncation = Math.Abs(slope.Value) * Math.Pow(slope.Step * stretch, 2);
        double deviation = slope.IsMeasured ? slope.NoiseGain * evidence.Noise(sample) + truncation : 0;
        double least = evidence.Noise(sample) * Math.Abs(stretch);
        return (factor * slope.Value, slope.Offset * stretch, Math.Abs(factor) * Math.Max(deviation, least));
    }

    /// <summary>What turns a raw slope into one in these coordinates.</summary>
    private double FactorOf(Sample sample, int input)
    {
        var slope = sample.SlopeOf(evidence.Output, input);
        double value = sample.Outputs[evidence.Output], midway = value + slope.Offset * slope.Value;
        return coordinates.OfOutput(midway / value > 0 ? midway : value).First / coordinates.OfInput(input, sample.Inputs[input] + slope.Offset).First;
    }

    private void AddValue(Sample sample, double[] place)
    {
        var (value, first) = coordinates.OfOutput(sample.Outputs[evidence.Output]);
        double variance = 2 * Math.Pow(first * evidence.Noise(sample), 2);
        var terms = new List<(int, double)>();
        for (int row = 0; row < inputs; row++)
        {
            if (place[row] == 0)
                continue;
            var slope = anchorSlopes[row];
            value -= slope.Value * place[row];
            variance += Math.Pow(slope.Deviation * place[row], 2);
            terms.Add((EntryOf(row, row), place[row] * (place[row] / 2 - slope.Offset)));
            for (int column = 0; column < row; column++)
                terms.Add((EntryOf(row, column), place[row] * place[column]));
        }

        Add(new Observation(ObservationKind.Value, -1, place, [.. terms], value, variance), first);
    }

    private void AddSlope(Sample sample, double[] place, int input)
    {
        bool isKnown = sample.SlopeOf(evidence.Output, input).IsMeasured && evidence.Anchor.SlopeOf(evidence.Output, input).IsMeasured;
        if (!isKnown || evidence.Ranges[input].IsConstant)
            return;
        var (there, here) = (Restate(sample, input), anchorSlopes[input]);
        var terms = new (int, double)[inputs];
        for (int other = 0; other < inputs; other++)
            terms[other] = (EntryOf(input, other), place[other] + (other == input ? there.Offset - here.Offset : 0));
        double variance = there.Deviation * there.Deviation + here.Deviation * here.Deviation;
        Add(new Observation(ObservationKind.Slope, input, place, terms, there.Value - here.Value, variance), FactorOf(sample, input));
    }

    private void AddSecond(int input)
    {
        var (anchor, slope) = (evidence.Anchor, evidence.Anchor.SlopeOf(evidence.Output, input));
        if (!slope.IsSecondOrder)
            return;
        var (_, first, second) = coordinates.OfInput(input, anchor.Inputs[input]);
        var (_, outer, outerSecond) = coordinates.OutputAt(0);
        double own = anchorSlopes[input].Value, factor = 1 / (outer * first * first);
        double value = factor * (slope.Second - outerSecond * Math.Pow(own * first, 2) - outer * own * second);
        double deviation = factor * slope.SecondNoiseGain * evidence.Noise(anchor);
        Add(new Observation(ObservationKind.Second, input, new double[inputs], [(EntryOf(input, input), 1)], value, deviation * deviation), factor);
    }

    private void Add(Observation observation, double factor)
    {
        Items.Add(observation);
        LogJacobian += Math.Log(Math.Abs(factor));
    }
}

internal enum ObservationKind
{
    Value,
    Slope,
    Second,
}

/// <summary>One number that a model should reproduce.</summary>
/// <param name="Kind">What was observed.</param>
/// <param name="Input">Along which input, for a derivative.</param>
/// <param name="Place">Where, in the coordinates.</param>
/// <param name="Terms">Its coefficient on entries of the Hessian.</param>
/// <param name="Value">What is left of it beyond the anchor's linear model.</param>
/// <param name="Variance">Of its noise.</param>
internal sealed record Observation(
    ObservationKind Kind, int Input, double[] Place, (int Entry, double Coefficient)[] Terms, double Value, double Variance)
{
    public double Distance { get; } = Math.Sqrt(Vectors.Dot(Place, Place));

    /// <summary>What it would be for a quadratic with this Hessian.</summary>
    public double Of(double[] hessian)
    {
        double sum = 0;
        foreach (var (entry, coefficient) in Terms)
            sum += coefficient * hessian[entry];
        return sum;
    }
}
