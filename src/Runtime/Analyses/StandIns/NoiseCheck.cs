using AlcLang.Runtime.Numerics.LinearAlgebra;
using MathNet.Numerics;

namespace AlcLang.Runtime.Analyses.StandIns;


/// <summary>Finds out whether a tool is as precise as its slopes assume: from calls already made if they tell, and else from new ones.</summary>
internal sealed class NoiseCheck(StandIn standIn)
{
    // One residual is a single draw of the noise, which may be this much larger.
    private const double Confidence = 3;

    // The line is spaced by this share of the sizes. A cubic then leaves of a smooth function less than its rounding.
    private const double Spacing = 2e-5;

    // Further than the differences went, so that a witness does not just repeat them.
    private const double WitnessSteps = 2;

    private const int Degree = 3;

    // Where the line is sampled. At even spacing a rounded straight line is often straight again, and shows no noise.
    private static readonly double[] Stations = [1.1180339887, 1.8708286934, 3.1622776602, 3.8729833462, 5.1961524227, 5.9160797831, 7];

    private readonly Sample centre = standIn.Centre!;
    private readonly Accuracy accuracy = new(standIn);

    /// <summary>For each output, the most further noise that is consistent with how well the slopes predict the other samples.</summary>
    public double[] Bounds() => [.. Enumerable.Range(0, centre.Outputs.Length).Select(output => standIn.Samples
        .Where(sample => sample != centre)
        .Select(sample => BoundFrom(sample, output))
        .Where(double.IsFinite)
        .DefaultIfEmpty(double.PositiveInfinity)
        .Min())];

    /// <summary>A point a few steps of the differences away along every input, whose value they must predict.</summary>
    public double[] Witness()
    {
        int output = standIn.LiveOutputs.First();
        return Along(input => Math.Abs(centre.SlopeOf(output, input).Step), WitnessSteps, farthest: WitnessSteps);
    }

    /// <summary>Points on a short line from the centre.</summary>
    public double[][] Line()
    {
        return Array.ConvertAll(Stations, station => Along(SpacingOf, station, Stations[^1]));

        double SpacingOf(int input) => Math.Max(Spacing * standIn.Sizes[input], 2 * standIn.Resolution.InputQuanta[input]);
    }

    /// <summary>The scatter of an output about a cubic along that line (after Moré and Wild's ECnoise), or NaN if a call failed.</summary>
    public double Scatter(int output, double[][] answers)
    {
        double[] stations = [0, .. Stations];
        double[] changes = [0, .. answers.Select(answer => answer[output] - centre.Outputs[output])];
        if (!Array.TrueForAll(changes, double.IsFinite))
            return double.NaN;
        var smooth = Polynomial.Fit(stations, changes, Degree);
        double squares = stations.Zip(changes, (station, change) => Math.Pow(change - smooth.Evaluate(station), 2)).Sum();
        return Math.Sqrt(squares / (stations.Length - Degree - 1));
    }

    /// <summary>What the known errors leave of the trapezoid rule's residual, over the factor by which the differences enlarge noise in it.</summary>
    private double BoundFrom(Sample sample, int output)
    {
        double residual = sample.Outputs[output] - centre.Outputs[output], gainSquared = 2, explained = 0;
        for (int input = 0; input < centre.Inputs.Length; input++)
        {
            double move = sample.Inputs[input] - centre.Inputs[input];
            var (here, there) = (centre.SlopeOf(output, input), sample.SlopeOf(output, input));
            if (move == 0)
                continue;
            if (!here.IsMeasured)
                return double.PositiveInfinity;
            residual -= move * (there.IsMeasured ? (here.Value + there.Value) / 2 : here.Value);
            explained += Math.Abs(move) * accuracy.ErrorOf(output, input);
            if (Math.Abs(move) <= WitnessSteps * Math.Abs(here.Step))
                explained += move * move * accuracy.SecondOf(output, input);
            gainSquared += Math.Pow(move * here.NoiseGain / 2, 2);
        }

        return Confidence * Math.Max(0, Math.Abs(residual) - Confidence * explained) / Math.Sqrt(gainSquared);
    }

    /// <summary>The parts of the direction are unround and unlike, lest round numbers hide the rounding.</summary>
    private double[] Along(Func<int, double> unit, double share, double farthest) => [.. centre.Inputs.Select((value, input) =>
    {
        var range = standIn.Site.Inputs[input];
        if (range.IsConstant)
            return value;
        double up = range.Upper - value, down = value - range.Lower;
        double step = Math.Min(unit(input) * (0.5 + Scatters.Share(input) / 2), Math.Max(up, down) / farthest);
        bool goesUp = farthest * step <= up && (input % 2 == 0 || farthest * step > down);
        return Math.Clamp(value + share * (goesUp ? step : -step), range.Lower, range.Upper);
    })];
}
