using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>What every method works with.</summary>
/// <param name="Rounds">The subproblems.</param>
/// <param name="Scales">The units.</param>
/// <param name="Options">The user's wishes.</param>
/// <param name="Start">An earlier result to start from.</param>
/// <param name="EndOuterIteration">To be told of each outer iteration, at a moment when the method could be saved.</param>
internal sealed record CoordinationContext(
    Rounds Rounds,
    ProblemScales Scales,
    SolveOptions Options,
    WarmStart? Start,
    Action<OuterState> EndOuterIteration)
{
    // The barrier's share of the tolerance. It is small so that the design is accurate too, not only the objective.
    private const double BarrierShare = 1e-3;

    // The barriers of all copies push one shared variable. Their sum must stay below what the test excuses.
    private const double BarrierShareOfAllPorts = 0.5 * KktNorms.LargestExcuse;

    // Below the first, rounding rules; above the second, the barrier would still be shaping the design.
    private const double LeastFinalBarrier = 1e-16;
    private const double LargestFinalBarrier = 1e-2;

    public Formulation Formulation => Rounds.Formulation;

    /// <summary>Makes the rule that ends a method, given its patience in outer iterations without progress.</summary>
    public required Func<int, IStoppingRule> StoppingRule { get; init; }

    /// <summary>By how much a constraint gives way for each unit of its multiplier, scaled; 0 but in a stand-in problem or a feasibility phase.</summary>
    public double RowSoftness { get; init; }

    /// <summary>The factor by which soft constraints that cannot be met are expected to enlarge the multipliers.</summary>
    public double Strain { get; init; } = 1;

    /// <summary>Whether the violation of the soft constraints takes the objective's place.</summary>
    public bool SeeksFeasibility { get; init; }

    /// <summary>How many attempts have stalled before this one.</summary>
    public int Caution { get; init; }

    /// <summary>Whether the default method begins with single steps of the subproblems, in place of their solutions.</summary>
    public bool IsInLockstep { get; init; }

    public ICoordinationMethod NewMethod() =>
        Formulation.Kind == FormulationKind.Sweeps ? new MethodOfMultipliers(this) : new NewtonCoordination(this);

    /// <summary>The barrier parameter at which to judge.</summary>
    public double FinalBarrier(double objective, double objectiveScale)
    {
        double share = Math.Min(BarrierShare, BarrierShareOfAllPorts / Formulation.Wiring.Ports.Length);
        double barrier = share * Options.Tolerance * Scales.Objective.UnitAt(objective) / objectiveScale;
        return Math.Clamp(barrier, LeastFinalBarrier, LargestFinalBarrier);
    }

    /// <summary>A request whose reply shows the subproblems at their start.</summary>
    public SolveRequest NewSolveRequest()
    {
        var request = new SolveRequest(Formulation);
        request.Reply.StartAt(Scales.Survey, Scales.Ports);
        return request;
    }

    /// <summary>The scaled multiplier that the warm start gives a link, or 0.</summary>
    public double WarmMultiplier(int link) =>
        Start?.LinkPrices.ElementAtOrDefault(link) is { } price && double.IsFinite(price) && Formulation.Wiring.LinkEnds[link] is { } ends
            ? price * Scales.Ports[ends.To] / Scales.Objective.Scale
            : 0;
}

/// <summary>The figures of an <see cref="Iteration"/> that its method knows, with the objective as a minimization.</summary>
internal readonly record struct OuterState(double Objective, double Inconsistency, double Stationarity, double MaxWeight);
