using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>What every method works with.</summary>
/// <param name="Rounds">The subproblems.</param>
/// <param name="Scales">The units.</param>
/// <param name="Judge">The only source of the status optimal.</param>
/// <param name="Options">The user's wishes.</param>
/// <param name="Start">An earlier result to start from.</param>
/// <param name="EndOuterIteration">To be told the objective, inconsistency, stationarity and largest weight, when the method could be saved.</param>
internal sealed record CoordinationContext(
    Rounds Rounds, ProblemScales Scales, OptimalityJudge Judge, SolveOptions Options, WarmStart? Start, Action<double, double, double, double> EndOuterIteration)
{
    /// <summary>The barrier parameter at which to judge, well below the tolerance so that the design is accurate too.</summary>
    public double FinalBarrier(double objective, double objectiveScale) =>
        Math.Clamp(1e-3 * Options.Tolerance * Scales.ObjectiveUnit(objective) / objectiveScale, 1e-16, 1e-2);

    /// <summary>The ending that a subproblem's failure means, once nothing else can be tried.</summary>
    public Ending EndingOf(int block, SolverOutcome outcome) => new(StatusOf(outcome), null, Cause.Subproblem, block, block < 0 ? null : Rounds.Exchange.Replies[block].Failure);

    private static SolveStatus StatusOf(SolverOutcome outcome) => outcome switch
    {
        SolverOutcome.Cancelled => SolveStatus.Limit,
        SolverOutcome.Undefined => SolveStatus.EvaluationError,
        SolverOutcome.Infeasible => SolveStatus.Infeasible,
        SolverOutcome.Unbounded => SolveStatus.Unbounded,
        _ => SolveStatus.Stalled,
    };
}
