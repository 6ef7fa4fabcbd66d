using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// One Newton step on targets and multipliers, from the subsystems' sensitivities. For the multipliers it is equation 24
/// with a far larger weight, applied to their models. It can be placed at any share of its length.
/// </summary>
internal sealed class NewtonStep(CoordinationContext context, Targets targets, Assessment assessment)
{
    // Links that are softer than this in the model would slow the last steps; stiffer ones drown them in rounding.
    private const double LeastSoftness = 1e-13;

    // The boost is how much stiffer the links are in the model than in the subproblems. It changes by this at a time.
    private const double BoostChange = 30;

    // The boost while gaps are open. A feasibility phase has no hard row to outdo, and needs the digits for flat valleys.
    private const double UsualBoost = 1e6, BoostInSearch = 1e3, LargestBoostInSearch = 1e5;

    // In one step the estimates grow to no more than this many times the largest multiplier.
    private const double LongestDualStep = 10;

    // A hundred times the rounding of a target.
    private const double TargetRounding = 1e-14;

    // The multipliers need only be accurate to this share of the inconsistency, or of their imbalance. Links can then be
    // stiff while a load moves among subsystems that are all but tied.
    private const double AccuracyShare = 0.01;

    private readonly TargetModel model = new(context, targets.Master.StateLength);
    private readonly SolveReply from = new(context.Formulation);
    private readonly double[] oldSoftness = new double[targets.Estimates.Length], softness = new double[targets.Estimates.Length];
    private readonly double[] values = new double[targets.Estimates.Length], master = new double[targets.Master.StateLength];
    private (double[], double[])? predictions;
    private double boost = double.PositiveInfinity, inconsistency, oldBarrier, newBarrier, oldScale, dualShare;

    /// <summary>The ports' values before the step.</summary>
    public double[] Before => from.Values;

    /// <summary>What they were last asked for.</summary>
    public double[] Asked { get; } = new double[targets.Estimates.Length];

    /// <summary>The multipliers at the full step, which are in balance.</summary>
    public double[] Multipliers { get; } = new double[targets.Estimates.Length];

    /// <summary>The factor by which the step changes all that is measured in units of the objective.</summary>
    public double Rescaling { get; private set; } = 1;

    /// <summary>Makes the latest round the one to step from.</summary>
    public void Hold(double gap)
    {
        targets.Reply.CopyTo(from);
        targets.Softness.CopyTo(oldSoftness);
        targets.Master.Save(model.Master);
        (inconsistency, oldBarrier, oldScale) = (gap, targets.Barrier, targets.ObjectiveScale);
        targets.Memory = Memory.Keep;
    }

    /// <summary>Returns to that round. The subproblems do so in the next.</summary>
    public void GoBack()
    {
        from.CopyTo(targets.Reply);
        targets.Master.Restore(model.Master);
        (targets.Barrier, targets.ObjectiveScale) = (oldBarrier, oldScale);
    }

    /// <summary>The links of the model stiffen as the inconsistency falls, which makes convergence superlinear.</summary>
    /// <param name="barrier">The barrier parameter to step to.</param>
    /// <param name="radius">The relative move of a target beyond which the step is damped.</param>
    public MasterStep Find(double barrier, double radius)
    {
        double force = Math.Max(1, Vectors.Largest(from.Multipliers));
        var (least, largest) = context.SeeksFeasibility ? (BoostInSearch, LargestBoostInSearch) : (UsualBoost, double.PositiveInfinity);
        boost = Math.Min(BoostChange * boost, Math.Clamp(force / Math.Max(inconsistency, LeastSoftness), least, largest));
        MasterStep step;
        while ((step = Solve(barrier, radius)).Outcome == SolverOutcome.Stalled && boost > 1)
            boost = Math.Max(1, boost / BoostChange);

        targets.Master.Save(master);
        for (int port = 0; port < values.Length; port++)
            values[port] = targets.Of(port) + softness[port] * (Multipliers[port] - from.Multipliers[port]);
        dualShare = Math.Min(1, LongestDualStep * force / Vectors.Largest(Multipliers));
        Rescaling = assessment.RescaleObjective();
        newBarrier = targets.Barrier;
        targets.Master.Rescale(Rescaling);
        Vectors.Scale(Multipliers, Rescaling);
        return step;
    }

    /// <summary>Sets targets, estimates and the barrier parameter for this share of the step.</summary>
    public void Place(double length)
    {
        targets.Barrier = Vectors.Between(Rescaling == 1 ? oldBarrier : newBarrier, newBarrier, length);
        targets.Master.Blend(model.Master, master, length);
        for (int port = 0; port < values.Length; port++)
        {
            Asked[port] = Vectors.Between(from.Values[port], values[port], length);
            targets.Estimates[port] = Vectors.Between(Rescaling * from.Multipliers[port], Multipliers[port], length * dualShare);
        }

        if (length < 1 && Rescaling == 1 && targets.Master.CutsCorner(model, master, length))
            Bend(length);
    }

    /// <summary>The ports' values and estimates follow the targets off the straight line, as their models say.</summary>
    private void Bend(double length)
    {
        var (straight, bent) = predictions ??= (new double[values.Length], new double[values.Length]);
        model.Predict(targets.Master.Targets, straight);
        for (int port = 0; port < values.Length; port++)
            Asked[port] -= targets.Of(port);

        targets.Master.Bend(model, master, length, targets.Settings);
        model.Predict(targets.Master.Targets, bent);
        for (int port = 0; port < values.Length; port++)
        {
            double change = bent[port] - straight[port];
            Asked[port] += targets.Of(port) + softness[port] * change;
            targets.Estimates[port] += dualShare * change;
        }
    }

    private MasterStep Solve(double barrier, double radius)
    {
        GoBack();
        double accuracy = Math.Max(context.Options.Tolerance, AccuracyShare * Math.Max(inconsistency, Math.Min(1, assessment.LatestImbalance)));
        double largest = Vectors.Largest(from.Multipliers), unit = assessment.Unit;
        for (int port = 0; port < softness.Length; port++)
        {
            // Rounding in a target, divided by the softness, is noise in the multipliers.
            double size = targets.Size(port);
            double force = Math.Clamp(largest, unit / size, context.SeeksFeasibility ? double.PositiveInfinity : KktNorms.LargestExcuse * unit / size);
            double least = size * Math.Max(LeastSoftness, TargetRounding / (accuracy * force));
            softness[port] = Math.Max(oldSoftness[port] / boost, Math.Min(oldSoftness[port], least));
        }

        model.Restate(from, oldSoftness, softness, barrier - oldBarrier);
        targets.Barrier = barrier;
        var step = targets.Master.Step(model, targets.Settings, radius);
        model.Predict(targets.Master.Targets, Multipliers);
        return step;
    }
}
