using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// The slopes of all outputs along one input, from one call or two. It never leaves the bounds, avoids a side where
/// the tool fails, and finds out what it means when nothing changes. It touches nothing that another input's does.
/// </summary>
/// <param name="call">The tool.</param>
/// <param name="sample">Where, and the values there.</param>
/// <param name="input">Which input.</param>
/// <param name="range">Its bounds.</param>
/// <param name="size">Its size.</param>
internal sealed class Difference(Func<double[], double[]> call, Sample sample, int input, InputRange range, double size)
{
    // An input that changes nothing over this share of its size has no effect here.
    private const double TellingShare = 0.1;

    // A small start says little of how coarsely a tool reads, so the move is at least this share of the range.
    private const double TellingShareOfRange = 0.01;

    // The search for the least move that a tool notices climbs by this factor.
    private const double Rung = 8;

    // More than even a fourth power grows by in one rung, from a change that rounding hid.
    private const double JumpShare = 1e-11;

    // Where the tool fails on both sides, one more try is this much nearer.
    private const double Retreat = 32;

    /// <summary>For each output.</summary>
    public Slope[] Slopes { get; private set; } = [];

    /// <summary>Every answer that was had.</summary>
    public List<double[]> Answers { get; } = [];

    /// <summary>The least move that changed anything, if the step that was asked for did not; otherwise 0.</summary>
    public double Quantum { get; private set; }

    public bool IsIdle { get; private set; }

    private double Here => sample.Inputs[input];

    private double Room => Math.Max(range.Upper - Here, Here - range.Lower);

    private double Width => double.IsFinite(range.Upper - range.Lower) ? range.Upper - range.Lower : 0;

    private double TellingStep => Math.Min(Math.Max(TellingShare * size, TellingShareOfRange * Width), Room);

    /// <param name="step">The size of the step.</param>
    /// <param name="isSecondOrder">Whether to pay for two calls.</param>
    /// <param name="wasIdle">Whether to expect no effect, and so begin with the step that would prove it.</param>
    public void Take(double step, bool isSecondOrder, bool wasIdle)
    {
        step = Math.Min(step, Room / 2);
        var near = wasIdle && HasNoEffect() ? null : Move(step) ?? Move(step / Retreat);
        if (near is { HasChanged: false } && !HasNoEffect())
            near = Climb(step);

        if (IsIdle || near is null)
            Slopes = Array.ConvertAll(sample.Outputs, _ => new Slope(0, IsIdle ? Stencil.Exact : Stencil.Failed));
        else if (isSecondOrder && (At(-near.Step) ?? At(2 * near.Step)) is { } far)
            Slopes = [.. Enumerable.Range(0, sample.Outputs.Length).Select(output => Parabola(output, near, far))];
        else
            Slopes = [.. Enumerable.Range(0, sample.Outputs.Length).Select(output => new Slope(Secant(output, near), Stencil.Forward, near.Step))];
    }

    /// <summary>Rounding shows on both sides of a point. The edge of a plateau shows on one.</summary>
    private bool HasNoEffect()
    {
        double step = TellingStep;
        return IsIdle = At(step) is { HasChanged: false } || At(-step) is { HasChanged: false };
    }

    private Neighbour? Climb(double step)
    {
        double longest = TellingStep;
        Neighbour? near;
        do
        {
            step = Math.Min(Rung * step, longest);
            near = Move(step);
        }
        while (near is { HasChanged: false } && step < longest);

        // Where the slope is zero the outputs creep out of their rounding. Where the input is rounded they jump.
        bool hasJumped = near is not null && near.Outputs.Zip(sample.Outputs).Any(pair => Math.Abs(pair.First - pair.Second) > JumpShare * Math.Abs(pair.Second));
        Quantum = hasJumped ? step : 0;
        return near;
    }

    private Neighbour? Move(double step) => At(step) ?? At(-step);

    /// <summary>Null outside the bounds, and where the tool loses an output that it has here.</summary>
    private Neighbour? At(double step)
    {
        double[] point = [.. sample.Inputs];
        point[input] += step;
        if (!range.Contains(point[input]) || point[input] == Here)
            return null;
        double[] outputs = call(point);
        Answers.Add(outputs);
        bool hasFailed = outputs.Zip(sample.Outputs).Any(pair => double.IsNaN(pair.First) && !double.IsNaN(pair.Second));
        return hasFailed ? null : new Neighbour(point[input] - Here, outputs, !outputs.SequenceEqual(sample.Outputs));
    }

    private double Secant(int output, Neighbour neighbour) => (neighbour.Outputs[output] - sample.Outputs[output]) / neighbour.Step;

    private Slope Parabola(int output, Neighbour near, Neighbour far)
    {
        double half = (Secant(output, near) - Secant(output, far)) / (near.Step - far.Step);
        var stencil = near.Step * far.Step < 0 ? Stencil.Central : Stencil.OneSided;
        return new Slope(Secant(output, near) - half * near.Step, stencil, near.Step, 2 * half);
    }

    private sealed record Neighbour(double Step, double[] Outputs, bool HasChanged);
}
