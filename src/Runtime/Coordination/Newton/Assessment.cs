using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>What ends an outer iteration of the default method.</summary>
internal sealed class Assessment(CoordinationContext context, Targets targets, ICoordinationMethod method)
{
    // Newton steps that make no progress for this many iterations will make none.
    private const int Patience = 4;

    // A gap counts this many times an imbalance, since the test measures rows, whose terms may be smaller.
    private const double GapWeight = 10;

    // The end is near within this factor of the last barrier parameter, and below this error.
    private const double NearFinalBarrier = 10, NearError = 0.1;

    // Between these factors the objective keeps its unit. Nor does it change for one that would make multipliers this large.
    private const double LeastKeptFactor = 1e-3, LargestKeptFactor = 1e4, LargestRescaledMultiplier = 1e3;

    private readonly SolveReply reply = targets.Reply;
    private readonly IStoppingRule convergence = context.StoppingRule(Patience);
    private readonly Port[] ports = context.Formulation.Wiring.Ports;
    private readonly double[] excess = new double[targets.Master.TargetCount], largestTerm = new double[targets.Master.TargetCount];
    private double objective;

    /// <summary>That of the latest outer iteration.</summary>
    public double LatestImbalance { get; private set; }

    public double FinalBarrier => convergence.Tightening * context.FinalBarrier(objective, targets.ObjectiveScale);

    /// <summary>One variable's share of the objective, scaled.</summary>
    public double Unit => context.Scales.Objective.UnitAt(objective) / targets.ObjectiveScale;

    /// <summary>Records the iteration and, if it looks converged, has it judged.</summary>
    public Verdict? EndOuterIteration(double inconsistency, double imbalance)
    {
        (objective, LatestImbalance) = (targets.Objective, imbalance);
        context.EndOuterIteration(new OuterState(objective, inconsistency, imbalance, targets.LargestWeight));
        double error = Math.Max(GapWeight * inconsistency, imbalance);
        bool isNearEnd = targets.Barrier <= NearFinalBarrier * FinalBarrier && error < NearError;
        return convergence.Test(isNearEnd ? error : double.PositiveInfinity, method);
    }

    /// <summary>
    /// The largest relative amount by which the multipliers of one target miss the sum of a set that is in balance. How
    /// they share that sum is no error: where many subsystems' constraints nearly tie, it never settles.
    /// </summary>
    public double Imbalance(double[] multipliers, double[] balanced)
    {
        Array.Clear(excess);
        Array.Clear(largestTerm);
        double unit = Unit, imbalance = 0;
        for (int port = 0; port < ports.Length; port++)
        {
            int target = ports[port].Target;
            double term = Math.Max(unit / targets.Size(port), Math.Abs(multipliers[port]));
            excess[target] += multipliers[port] - balanced[port];
            largestTerm[target] = Math.Max(largestTerm[target], term);
        }

        foreach (var port in ports)
            imbalance = Math.Max(imbalance, Math.Abs(excess[port.Target]) / largestTerm[port.Target]);
        return imbalance;
    }

    /// <summary>Changes the objective's unit if the start misled it by orders of magnitude. Returns the factor for multipliers.</summary>
    public double RescaleObjective()
    {
        double unit = context.Scales.Objective.UnitAt(objective), factor = targets.ObjectiveScale / unit;
        bool wouldExplode = factor > 1 && factor * Vectors.Largest(reply.Multipliers) > LargestRescaledMultiplier;
        if (factor is > LeastKeptFactor and < LargestKeptFactor || wouldExplode)
            return 1;
        double highest = context.SeeksFeasibility ? Math.Min(targets.Barrier, Targets.SearchBarrier) : InteriorPointSolver.FirstBarrier;
        targets.ObjectiveScale = unit;
        targets.Barrier = Math.Max(FinalBarrier, Math.Min(factor * targets.Barrier, highest));
        return factor;
    }
}
