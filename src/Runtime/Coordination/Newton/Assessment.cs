using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>What ends an outer iteration of the default method, whichever kind of step led to it.</summary>
internal sealed class Assessment(CoordinationContext context, Targets targets)
{
    private readonly Exchange exchange = context.Rounds.Exchange;
    private readonly Convergence convergence = new(context);
    private readonly Func<Agreement> agreement = () => targets.Master.Agreement;
    private double objective;

    public double FinalBarrier => convergence.Tightening * context.FinalBarrier(objective, exchange.Settings.ObjectiveScale);

    /// <summary>One variable's share of the objective, scaled.</summary>
    public double Unit => context.Scales.ObjectiveUnit(objective) / exchange.Settings.ObjectiveScale;

    /// <summary>Records the iteration and, if it looks converged, has it judged.</summary>
    public Ending? EndOuterIteration(double inconsistency, double imbalance)
    {
        objective = targets.Objective;
        context.EndOuterIteration(objective, inconsistency, imbalance, targets.LargestWeight);
        double error = Math.Max(10 * inconsistency, imbalance);
        return targets.Barrier <= 10 * FinalBarrier && error < 0.1 ? convergence.Test(error, objective, agreement) : null;
    }

    /// <summary>The largest relative difference between the subsystems' multipliers and a set that is in balance.</summary>
    public double Imbalance(double[] multipliers, double[] balanced, double leastSize = 0)
    {
        double unit = Unit, imbalance = 0;
        for (int port = 0; port < multipliers.Length; port++)
        {
            double size = Math.Max(Math.Max(leastSize, unit / targets.Size(port)), Math.Max(Math.Abs(multipliers[port]), Math.Abs(balanced[port])));
            imbalance = Math.Max(imbalance, Math.Abs(multipliers[port] - balanced[port]) / size);
        }

        return imbalance;
    }

    /// <summary>Changes the objective's unit if the start misled it by orders of magnitude. Returns the factor for multipliers.</summary>
    public double RescaleObjective()
    {
        double unit = context.Scales.ObjectiveUnit(objective), factor = exchange.Settings.ObjectiveScale / unit;
        if (factor is > 1e-3 and < 1e4 || (factor > 1 && factor * Vectors.Largest(exchange.Multipliers) > 1e3))
            return 1;
        exchange.Settings = exchange.Settings with { ObjectiveScale = unit };
        targets.Barrier = Math.Clamp(factor * targets.Barrier, FinalBarrier, InteriorPointSolver.FirstBarrier);
        return factor;
    }
}
