using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>Runs feasibility phases until one meets the constraints, or a conflict has stood up to all doubt.</summary>
internal sealed class FeasibilitySearch(BoundModel model, double tolerance, Attempts attempts, Findings findings)
{
    // A conflict among nonlinear constraints may be local, so feasibility is sought from this many other starts.
    private const int OtherStarts = 7;

    // A violation that falls to this share is worth another phase, and refutes a conflict.
    private const double Progress = 0.5;

    /// <summary>Ends feasible, infeasible, or at the least violation that it could find.</summary>
    public Conclusion From(double[]? start)
    {
        var conflict = Descend(start);
        if (conflict.Verdict.Status != SolveStatus.Infeasible)
            return conflict;
        bool isGlobal = IsLinear(conflict);
        for (int other = 0; other < OtherStarts && !isGlobal; other++)
        {
            if (!attempts.MayGoOn)
                return conflict with { Verdict = Verdict.Limit.Of(conflict.Certificate) };
            var next = Descend(other == 0 ? null : FreshStarts.Scattered(other - 1, model));
            bool isLower = findings.LargestViolation(next) < Progress * findings.LargestViolation(conflict);
            if (next.Verdict.Cause == Cause.Feasibility || next.Verdict.IsBreakdown || (isLower && next.Verdict.Status == SolveStatus.Stalled))
                return next;
            if (isLower && next.Verdict.Status == SolveStatus.Infeasible)
                conflict = next;
        }

        bool isRefuted = findings.HasBeenFeasible || StartingDesign.Measure(model) is not null;
        return !isRefuted && (isGlobal || IsClear(conflict)) ? conflict : conflict with { Verdict = Verdict.Stalled.Of(conflict.Certificate) };
    }

    /// <summary>A phase that stalls may have outlived its scales, so another follows for as long as they get somewhere.</summary>
    private Conclusion Descend(double[]? start)
    {
        for (double before = double.PositiveInfinity; ;)
        {
            var found = attempts.SeekFeasibility(start);
            findings.Offer(found);
            double violation = findings.LargestViolation(found);
            start = FreshStarts.At(found, model);
            bool isOpen = found.Verdict is { Status: SolveStatus.Stalled, Cause: not Cause.Feasibility };
            if (!isOpen || !attempts.MayGoOn || !(violation < Progress * before) || start is null)
                return found;
            before = violation;
        }
    }

    /// <summary>Curved constraints may come within a hair of each other, or meet at infinity, without any conflict.</summary>
    private bool IsClear(Conclusion conflict) => conflict.Design.Constraints.Zip(model.Constraints)
        .Any(row => Verdict.IsClearViolation(row.First.Violation(row.Second) / row.First.LargestTerm, tolerance));

    /// <summary>Whether the constraints in a conflict are linear, so that it holds everywhere.</summary>
    private bool IsLinear(Conclusion conflict)
    {
        bool[] isCurved = model.Graph.NodesReading(node => model.Graph.KindOf(node) == NodeKind.Kernel);
        return model.Constraints.Zip(conflict.Design.Constraints).All(row => row.Second.Multiplier == 0 || !isCurved[row.First.Node]);
    }
}
