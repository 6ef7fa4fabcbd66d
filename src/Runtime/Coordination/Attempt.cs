using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One run of a method on a model without tools, from one start and with the scales that this start gives.</summary>
internal sealed class Attempt(Rounds rounds, SolveOptions options, WarmStart? start, Action<OuterState> endOuterIteration) : IAttempt
{
    private readonly Formulation formulation = rounds.Formulation;
    private OptimalityJudge? judge;

    // Null until the survey has succeeded.
    private ICoordinationMethod? method;

    /// <summary>How many attempts have stalled before this one.</summary>
    public int Caution { get; init; }

    public bool IsInLockstep { get; init; }

    public Verdict Run(SavedState? saved, Action<SavedState> onResumed)
    {
        var scales = new ProblemScales(rounds);
        judge = new OptimalityJudge(rounds, scales, scales.Objective);
        if (scales.Failure is { } failure)
            return failure;

        var context = new CoordinationContext(rounds, scales, options, start, endOuterIteration)
        {
            Caution = Caution,
            IsInLockstep = IsInLockstep,
            StoppingRule = patience => new Convergence(rounds, judge, options.Tolerance, patience),
        };
        method = context.NewMethod();
        if (saved?.Restore(method, rounds) == true)
            onResumed(saved);
        return method.Run();
    }

    public LinkState StateOf(int link) => method!.StateOf(link);

    public SavedState Save(Iteration[] history) => SavedState.Of(history, method!, rounds);

    public Conclusion Conclude(Verdict verdict)
    {
        var agreement = method?.Agreement ?? Agreement.AtStart(formulation);
        var (certificate, design) = (Certificate.Unknown, (Design?)null);
        bool mayAcquit = judge is not null && rounds.Allow(judge.Cost);
        if (judge is not null && !verdict.IsBreakdown)
        {
            var interruption = Interruptions.Of(() =>
                (certificate, design) = (verdict.Certificate ?? judge.Test(agreement), judge.CollectDesign()));
            if (interruption?.Status == SolveStatus.Limit)
                Interruptions.Of(() => design = judge.CollectValues(agreement));
            verdict = verdict.Unless(interruption);
        }

        verdict = verdict.Reviewed(certificate, options.Tolerance, mayAcquit);
        var links = method is null ? [] : Conclusion.LinksOf(formulation, method.StateOf);
        return new Conclusion(verdict, design ?? Uncollected(verdict, agreement), links);
    }

    /// <summary>A stop that comes before the subproblems have begun must not lose the warm start.</summary>
    private Design Uncollected(Verdict verdict, Agreement agreement)
    {
        if (start is null || verdict.Status != SolveStatus.Limit)
            return Design.Unmeasured(formulation, agreement);
        double[] values = start.ValuesWithin(formulation.Model);
        return Design.Unmeasured(formulation.Model, variable => values[variable], formulation.Partition.Links.Length);
    }
}
