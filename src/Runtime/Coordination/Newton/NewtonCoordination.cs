using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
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
    private readonly Exchange exchange;
    private readonly Targets targets;
    private readonly Assessment assessment;
    private readonly NewtonSteps newtonSteps;
    private readonly TargetDescent descent;
    private readonly double growth, gamma;
    private double imbalance, lastInconsistency = double.PositiveInfinity;
    private int stagnations;

    public NewtonCoordination(CoordinationContext context)
    {
        (this.context, exchange) = (context, context.Rounds.Exchange);
        targets = new Targets(context);
        assessment = new Assessment(context, targets);
        newtonSteps = new NewtonSteps(context, targets, assessment);
        descent = new TargetDescent(context, targets);
        (growth, gamma) = (context.Options.Beta * context.Options.Beta ?? 10, context.Options.Gamma ?? 0.25);
        imbalance = targets.Master.TargetCount > 0 ? 1 : 0;
    }

    public Agreement Agreement => targets.Master.Agreement;

    /// <summary>The gaps stay as they are although their prices dwarf the objective, or their weights can grow no more.</summary>
    private bool AreIrreconcilable => stagnations >= 2 && (Vectors.Largest(exchange.Multipliers) > 1e7 || (stagnations >= 6 && targets.IsAtLargestWeight));

    public Ending Run()
    {
        var ending = descent.Settle();
        for (int fallbacks = 0; ending is null && fallbacks < MostFallbacks; fallbacks++)
            ending = newtonSteps.Run(imbalance) ?? MethodOfMultipliers(1 + 2 * fallbacks);

        // Precision can give out before a falling objective is beyond all doubt.
        ending ??= new Ending(SolveStatus.Stalled);
        return ending.Status == SolveStatus.Stalled && context.Scales.HasFallenBy(1e10, targets.Objective) ? new Ending(SolveStatus.Unbounded) : ending;
    }

    public LinkState StateOf(int link) => context.Rounds.Formulation.Wiring.LinkEnds[link] is var (from, to, _) && exchange.Scales[to] is var scale
        ? new LinkState(scale * (from == Wiring.AtTarget ? targets.Of(to) : exchange.Values[from]), scale * exchange.Values[to])
        : default;

    public double[][] Save()
    {
        // With these estimates, the saved solutions are also the solutions at the master's targets.
        double[] master = new double[targets.Master.StateLength];
        targets.Master.Save(master);
        double[] estimates = [.. exchange.Multipliers.Select((multiplier, port) => multiplier - (exchange.Values[port] - targets.Of(port)) * targets.Stiffness[port] / Math.Pow(targets.Size(port), 2))];
        return [master, estimates, targets.Stiffness, [exchange.Settings.ObjectiveScale, targets.Barrier]];
    }

    public void Restore(double[][] state)
    {
        targets.Master.Restore(state[0]);
        state[1].CopyTo(exchange.Estimates, 0);
        state[2].CopyTo(targets.Stiffness, 0);
        exchange.Settings = exchange.Settings with { ObjectiveScale = state[3][0] };
        targets.Barrier = state[3][1];
    }

    /// <summary>Section 5's outer loop, for at least this many iterations, and on while the copies refuse to close.</summary>
    private Ending? MethodOfMultipliers(int iterations)
    {
        for (int port = 0; port < targets.Stiffness.Length; port++)
            targets.Stiffen(port, 3);
        for (int outer = 1; ; outer++)
        {
            if (descent.Minimize() is { } failure)
                return failure;
            var (inconsistency, penalty) = targets.Inconsistency;
            imbalance = assessment.Imbalance(exchange.Multipliers, descent.Balanced);
            stagnations = inconsistency > Math.Max(0.8 * lastInconsistency, Math.Min(context.Options.Tolerance, 1e-6)) ? stagnations + 1 : 0;
            double wanted = Math.Max(gamma * lastInconsistency, 0.01 * Math.Min(context.Options.Tolerance, 1e-6));
            lastInconsistency = inconsistency;
            if (outer >= iterations && stagnations == 0 && descent.Failures < MostFailedDescents)
                return null;

            if (assessment.EndOuterIteration(inconsistency, imbalance) is { } ending)
                return ending;
            if (AreIrreconcilable)
                return new Ending(SolveStatus.Infeasible);
            if (descent.Failures >= MostFailedDescents)
                return new Ending(SolveStatus.Stalled);

            // Equation 25 looks at the largest gap, so that weights whose gaps are negligible stay as they are.
            exchange.Multipliers.CopyTo(exchange.Estimates, 0); // Equation 24.
            for (int port = 0; port < targets.Stiffness.Length; port++)
                targets.Stiffen(port, targets.Gap(port) > wanted ? (stagnations > 1 ? growth * growth : growth) : 1);
            targets.Barrier = Math.Max(assessment.FinalBarrier, Math.Clamp(penalty / Math.Max(1, targets.Stiffness.Length), 0.1 * targets.Barrier, targets.Barrier));
        }
    }
}
