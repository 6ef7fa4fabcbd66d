using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The default method: Newton steps on targets and multipliers for as long as they pay. Whenever they do not, the paper's
/// method of multipliers takes over from the best point, for longer each time.
/// </summary>
internal sealed class NewtonCoordination : ICoordinationMethod
{
    private const int MostFallbacks = 8;
    private const int MostFailedDescents = 4;

    private readonly CoordinationContext context;
    private readonly SolveReply reply;
    private readonly Targets targets;
    private readonly Assessment assessment;
    private readonly NewtonSteps newtonSteps;
    private readonly TargetDescent descent;
    private readonly double growth, gamma;
    private double imbalance, lastInconsistency = double.PositiveInfinity;
    private int stagnations;

    public NewtonCoordination(CoordinationContext context)
    {
        this.context = context;
        targets = new Targets(context);
        reply = targets.Reply;
        assessment = new Assessment(context, targets, this);
        newtonSteps = new NewtonSteps(context, targets, assessment);
        descent = new TargetDescent(context, targets);
        (growth, gamma) = (context.Options.Beta * context.Options.Beta ?? 10, context.Options.Gamma ?? 0.25);
        imbalance = targets.Master.TargetCount > 0 ? 1 : 0;
    }

    public Agreement Agreement => targets.Master.Agreement(targets.Objective);

    public Verdict Run()
    {
        var verdict = descent.Settle();
        for (int fallbacks = 0; verdict is null && fallbacks < MostFallbacks; fallbacks++)
            verdict = newtonSteps.Run(imbalance) ?? MethodOfMultipliers(1 + 2 * fallbacks);

        return (verdict ?? Verdict.Stalled).AtObjective(targets.Objective, context.Scales.Objective);
    }

    public LinkState StateOf(int link) => context.Formulation.Wiring.LinkEnds[link] is var (from, to, _) && context.Scales.Ports[to] is var scale
        ? new LinkState(scale * (from == Wiring.AtTarget ? targets.Of(to) : reply.Values[from]), scale * reply.Values[to])
        : default;

    public double[][] Save()
    {
        // With these estimates, the saved solutions are also the solutions at the master's targets.
        double[] master = new double[targets.Master.StateLength];
        targets.Master.Save(master);
        double[] estimates = [.. reply.Multipliers.Select((multiplier, port) => multiplier - (reply.Values[port] - targets.Of(port)) * targets.Stiffness[port] / Math.Pow(targets.Size(port), 2))];
        return [master, estimates, targets.Stiffness, [targets.ObjectiveScale, targets.Barrier]];
    }

    public void Restore(double[][] state)
    {
        targets.Master.Restore(state[0]);
        state[1].CopyTo(targets.Estimates, 0);
        state[2].CopyTo(targets.Stiffness, 0);
        targets.ObjectiveScale = state[3][0];
        targets.Barrier = state[3][1];
    }

    /// <summary>Section 5's outer loop, for at least this many iterations, and on while the copies refuse to close.</summary>
    private Verdict? MethodOfMultipliers(int iterations)
    {
        for (int port = 0; port < targets.Stiffness.Length; port++)
            targets.Stiffen(port, 3);
        for (int outer = 1; ; outer++)
        {
            if (descent.Minimize() is { } failure)
                return failure;
            var (inconsistency, penalty) = targets.Inconsistency;
            imbalance = assessment.Imbalance(reply.Multipliers, descent.Balanced);
            stagnations = inconsistency > Math.Max(0.8 * lastInconsistency, Math.Min(context.Options.Tolerance, Verdict.LargestNegligibleGap)) ? stagnations + 1 : 0;
            double wanted = Math.Max(gamma * lastInconsistency, 0.01 * Math.Min(context.Options.Tolerance, Verdict.LargestNegligibleGap));
            lastInconsistency = inconsistency;
            if (outer >= iterations && stagnations == 0 && descent.Failures < MostFailedDescents)
                return null;

            if (assessment.EndOuterIteration(inconsistency, imbalance) is { } verdict)
                return verdict;
            if (Verdict.OnStagnantLinks(stagnations, Vectors.Largest(reply.Multipliers), targets.IsAtLargestWeight) is { } conflict)
                return conflict;
            if (descent.Failures >= MostFailedDescents)
                return Verdict.Stalled;

            // Equation 25 looks at the largest gap, so that weights whose gaps are negligible stay as they are.
            reply.Multipliers.CopyTo(targets.Estimates, 0); // Equation 24.
            for (int port = 0; port < targets.Stiffness.Length; port++)
                targets.Stiffen(port, targets.Gap(port) > wanted ? (stagnations > 1 ? growth * growth : growth) : 1);
            targets.Barrier = Math.Max(assessment.FinalBarrier, Math.Clamp(penalty / Math.Max(1, targets.Stiffness.Length), 0.1 * targets.Barrier, targets.Barrier));
        }
    }
}
