using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>
/// Minimizes half the sum of the squares of the scaled violations, decomposed like the model itself. Every constraint is
/// soft, so this problem always has a solution: a feasible design, or a conflict.
/// </summary>
internal sealed class FeasibilityPhase(Rounds rounds, SolveOptions options)
{
    // The multipliers must be finer than the test that they are for.
    private const double Tolerance = 0.1 * ConflictTest.Cancellation;

    public Conclusion Run()
    {
        var scales = new ProblemScales(rounds, objective: ObjectiveSize.OfViolation());
        if (scales.Failure is { } failure)
            return Conclusion.Unmeasured(failure, rounds.Formulation);
        var judge = new OptimalityJudge(rounds, scales, scales.Objective);
        var context = new CoordinationContext(rounds, scales, new SolveOptions { Tolerance = Tolerance }, Start: null, EndOuterIteration: _ => { })
        {
            StoppingRule = patience => new ConflictWatch(rounds, judge, options.Tolerance, patience),
            RowSoftness = 1,
            SeeksFeasibility = true,
        };
        var method = context.NewMethod();
        var verdict = method.Run();
        if (verdict is not { Status: SolveStatus.Infeasible } and not { Cause: Cause.Feasibility })
        {
            bool mayCount = rounds.Allow(judge.Cost);
            var test = judge.TestConflict(method.Agreement);
            verdict = (mayCount ? Verdict.OnConflictTest(test, options.Tolerance) : null) ?? verdict;
        }

        var links = Conclusion.LinksOf(rounds.Formulation, method.StateOf);
        return new Conclusion(verdict.Of(judge.Latest!.OfFeasibilityAlone()), judge.CollectDesign(), links);
    }
}
