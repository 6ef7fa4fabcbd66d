using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// One interior-point step of all subsystems and the master problem together, by the Schur complement in the targets. All
/// go the same share of it, which a filter chooses. Each trial is a round.
/// </summary>
internal sealed class CommonStep(CoordinationContext context, Targets targets)
{
    // How much stiffer the links are in the model than in the subsystems. More drowns the master's step in rounding.
    private const double Boost = 1e5;

    // A trial stands if the bounds let each subsystem go this share of it. The gaps that the others leave count against it.
    private const double LeastShare = 0.3;

    // Backtracking halves the length, and gives up after so many rounds.
    private const double Backtrack = 0.5;
    private const int MostTrials = 12;

    // In a restoration only the gaps are left to violate. Below this, closing them is no excuse for a higher objective.
    private const double ClosedGaps = 1e-4;

    private readonly MasterProblem master = targets.Master;
    private readonly SolveReply reply = targets.Reply;
    private readonly SolveReply predicted = new(context.Formulation);
    private readonly TargetModel model = new(context, targets.Master.StateLength);
    private readonly double[] aims = new double[targets.Master.TargetCount], asked = new double[targets.Estimates.Length];
    private readonly double[] softness = new double[targets.Estimates.Length], modelSoftness = new double[targets.Estimates.Length];
    private readonly double[] multipliers = new double[targets.Estimates.Length];
    private Filter filter = new();

    /// <summary>Zero; or in a restoration, by how much a constraint gives way for each unit of its multiplier.</summary>
    public double RestorationSoftness { get; private set; }

    public bool IsRestoring => RestorationSoftness > 0;

    /// <summary>In a restoration, the Euclidean norm of the scaled violations.</summary>
    public double SoftViolation => Math.Sqrt(2 * RestorationSoftness * (reply.Objective + master.Penalty) / targets.ObjectiveScale);

    /// <summary>Of the point that was held.</summary>
    public Merit Held { get; private set; }

    private SolveSettings Settings => targets.Settings with { RowSoftness = RestorationSoftness, SeeksFeasibility = IsRestoring };

    /// <summary>Gives all parts new slacks, duals and multipliers where they are. False if some function has no derivatives there.</summary>
    public bool Restart(double barrier, double restorationSoftness = 0)
    {
        (targets.Barrier, RestorationSoftness) = (barrier, restorationSoftness);
        filter.Clear();
        master.Restart();
        return Ask(Work.Restart) && !double.IsNaN(Error());
    }

    /// <summary>The largest relative residual of the barrier problem after the latest round.</summary>
    public double Error()
    {
        double error = Math.Max(master.Error(reply.Multipliers, Settings), targets.Gaps().Largest);
        foreach (var block in reply.Iterates)
            error = Math.Max(error, block.Error);
        return error;
    }

    /// <summary>Makes the latest round the one to step from, toward this barrier parameter.</summary>
    public void Hold(double barrier)
    {
        double change = barrier - targets.Barrier;
        targets.Barrier = barrier;
        if (change != 0)
            filter.Clear();
        Held = Merit();
        master.Save(model.Master);
        targets.Memory = Memory.Keep;

        // The model is of where each subsystem's own step would end, with its present multipliers as the estimates.
        reply.CopyTo(predicted);
        reply.Multipliers.CopyTo(multipliers, 0);
        for (int port = 0; port < softness.Length; port++)
        {
            softness[port] = SolveRequest.SoftnessInLockstep(reply.Values[port]);
            modelSoftness[port] = softness[port] / Boost;
            predicted.Multipliers[port] += reply.MultiplierSteps[port];
            predicted.Values[port] += (softness[port] - modelSoftness[port]) * reply.MultiplierSteps[port];
        }

        model.Restate(predicted, softness, modelSoftness, change);
    }

    /// <summary>Steps from the point that was held. Returns the share taken, or 0 if none will do.</summary>
    /// <param name="regularization">The least to add to the master's Hessian. A retry with more forgets the points passed.</param>
    public double Take(double regularization)
    {
        if (regularization > 0)
            filter.Clear();
        filter.Begin(Held);
        if (master.Aim(model, targets.Barrier, regularization, aims) is not var (length, masterSlope))
            return 0;
        for (int trial = 0; trial < MostTrials && context.Rounds.Allow(); trial++)
        {
            bool isDefined = master.Go(model, length) && Try(length);
            double share = isDefined ? reply.ShortestShare : 1, slope = masterSlope;
            foreach (var block in reply.Iterates)
                slope += block.Slope;
            if (isDefined && share >= LeastShare && filter.Accepts(Held, Merit(), slope, length, asked.Length))
            {
                targets.Memory = Memory.Continue;
                return length;
            }

            length *= Math.Min(share, Backtrack);
        }

        return 0;
    }

    /// <summary>Returns to the point that was held.</summary>
    public void GoBack()
    {
        master.Restore(model.Master);
        Ask(Work.Step);
    }

    /// <summary>Whether the latest point is a saddle or a maximum, for one subsystem or across them. It costs a round.</summary>
    public bool CurvesDown()
    {
        if (!Ask(Work.TestCurvature) || Array.Exists(reply.Iterates, block => block.CurvesDown))
            return true;
        Hold(targets.Barrier);
        return master.Aim(model, targets.Barrier, regularization: 0, aims) is null || master.CurvesDown();
    }

    private bool Try(double length)
    {
        var ports = context.Formulation.Wiring.Ports;
        model.Predict(aims, targets.Estimates);
        for (int port = 0; port < ports.Length; port++)
            asked[port] = aims[ports[port].Target] + modelSoftness[port] * (targets.Estimates[port] - multipliers[port]);
        bool isDefined = Ask(Work.Step, length);
        targets.Memory = Memory.Revert;
        return isDefined;
    }

    private bool Ask(Work work, double length = 0)
    {
        if (targets.Ask(asked, Settings with { Work = work, Length = length }).Outcome != SolverOutcome.Converged)
            return false;
        reply.Multipliers.CopyTo(targets.Estimates, 0);

        // What a subsystem computes has no other follower, so its target can close the gap for nothing.
        var wiring = context.Formulation.Wiring;
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (wiring.QuantityAt(port) is { Variable: < 0 })
                master.Targets[wiring.Ports[port].Target] = reply.Values[port];
        }

        return true;
    }

    private Merit Merit()
    {
        var (objective, logarithms, violation) = master.MeasureInLockstep();
        for (int block = 0; block < reply.Blocks.Length; block++)
        {
            objective += reply.Blocks[block].Merit;
            logarithms += reply.Blocks[block].Logarithms;
            violation += reply.Iterates[block].Violation;
        }

        for (int port = 0; port < asked.Length; port++)
            violation += targets.Gap(port);
        return new Merit(objective + targets.Barrier * logarithms, IsRestoring && violation < ClosedGaps ? 0 : violation);
    }
}
