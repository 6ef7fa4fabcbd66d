using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>What ends an outer iteration of the default method, whichever kind of step led to it.</summary>
internal sealed class Assessment(CoordinationContext context, Targets targets, ICoordinationMethod method)
{
    // Newton steps that make no progress for this many iterations will make none.
    private const int Patience = 8;

    private readonly SolveReply reply = targets.Reply;
    private readonly IStoppingRule convergence = context.StoppingRule(Patience);
    private double objective;

    public double FinalBarrier => convergence.Tightening * context.FinalBarrier(objective, targets.ObjectiveScale);

    /// <summary>One variable's share of the objective, scaled.</summary>
    public double Unit => context.Scales.Objective.UnitAt(objective) / targets.ObjectiveScale;

    /// <summary>Records the iteration and, if it looks converged, has it judged.</summary>
    public Verdict? EndOuterIteration(double inconsistency, double imbalance)
    {
        objective = targets.Objective;
        context.EndOuterIteration(new OuterState(objective, inconsistency, imbalance, targets.LargestWeight));
        double error = Math.Max(10 * inconsistency, imbalance);
        return targets.Barrier <= 10 * FinalBarrier && error < 0.1 ? convergence.Test(error, method) : null;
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
        double unit = context.Scales.Objective.UnitAt(objective), factor = targets.ObjectiveScale / unit;
        if (factor is > 1e-3 and < 1e4 || (factor > 1 && factor * Vectors.Largest(reply.Multipliers) > 1e3))
            return 1;
        targets.ObjectiveScale = unit;
        targets.Barrier = Math.Clamp(factor * targets.Barrier, FinalBarrier, InteriorPointSolver.FirstBarrier);
        return factor;
    }
}
