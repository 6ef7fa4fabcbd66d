using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>The best design of all attempts: the lowest of the feasible, or else the nearest to feasible. None has run away.</summary>
internal sealed class Findings(BoundModel model, double tolerance)
{
    // Objectives that differ by this many tolerances are of different optima.
    private const double DistinctObjective = 100;

    // A violation that falls to these shares is progress: relative to the row's terms, or as it is.
    private const double RelativeProgress = 0.5, AbsoluteProgress = 0.01;

    // A row that is met to this share of its constant hides no conflict.
    private const double ShareOfConstant = 1e-6;

    public Conclusion? Best { get; private set; }

    public bool HasBeenFeasible { get; private set; } = model.Constraints.Count == 0;

    /// <summary>Whether a design has been feasible beyond doubt. Vast terms would excuse a conflict among the rows' constants.</summary>
    public bool HasAnchor { get; private set; } = model.Constraints.Count == 0;

    public bool IsFeasible(Conclusion conclusion) => conclusion.Certificate.Kkt.Feasibility <= tolerance && conclusion.Verdict.Cause != Cause.Runaway;

    /// <summary>An objective below this is clearly better than the one tested.</summary>
    public double ClearlyBelow(Certificate tested) =>
        tested.Objective - DistinctObjective * tolerance * Math.Max(Math.Abs(tested.Objective), tested.ObjectiveUnit);

    /// <summary>In the model's units, since a row that grows exponentially is missed by all of its terms wherever it is missed.</summary>
    public double LargestViolation(Conclusion conclusion) =>
        conclusion.Design.Constraints.Zip(model.Constraints, (measure, row) => measure.Violation(row)).DefaultIfEmpty().Max();

    /// <summary>Keeps a design if it is the best, and says whether it is clearly so.</summary>
    public bool Offer(Conclusion conclusion)
    {
        if (conclusion.Verdict.Cause == Cause.Runaway)
            return false;
        HasBeenFeasible |= IsFeasible(conclusion);
        HasAnchor |= IsFeasible(conclusion) && RespectsConstants(conclusion.Design.Constraints);
        var (own, other) = (conclusion.Certificate, Best?.Certificate ?? Certificate.Unknown);
        double violation = Math.Max(own.Kkt.Feasibility, tolerance), least = Math.Max(other.Kkt.Feasibility, tolerance);
        bool isFirst = double.IsNaN(least + other.Objective);
        bool isNearer = !isFirst && least > tolerance && LargestViolation(conclusion) < AbsoluteProgress * LargestViolation(Best!);
        if (isFirst || isNearer || violation < least || (violation == least && own.Objective <= other.Objective))
            Best = conclusion;
        return isFirst || isNearer || violation < RelativeProgress * least || (violation == least && own.Objective < ClearlyBelow(other));
    }

    private bool RespectsConstants(ConstraintMeasure[] measures)
    {
        for (int row = 0; row < measures.Length; row++)
        {
            if (!RespectsConstant(measures[row], model.Constraints[row]))
                return false;
        }

        return true;
    }

    private bool RespectsConstant(ConstraintMeasure measure, Constraint row)
    {
        double constant = model.Graph.KindOf(row.Node) == NodeKind.Sum ? model.Graph.NumbersOf(row.Node)[^1] : 0;
        bool isAbove = measure.Value - row.Upper > row.Lower - measure.Value;
        double bound = isAbove ? row.Upper : row.Lower;
        double excess = isAbove ? measure.Value - bound : bound - measure.Value;
        return constant == bound || excess + measure.Rounding <= ShareOfConstant * Math.Abs(constant - bound);
    }
}
