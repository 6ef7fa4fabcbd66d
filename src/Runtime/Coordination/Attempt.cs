using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One run of a method from one start, with the scales that this start gives.</summary>
internal sealed class Attempt(Rounds rounds, SolveOptions options, WarmStart? start, Action<OuterState> endOuterIteration)
{
    private readonly Formulation formulation = rounds.Formulation;
    private OptimalityJudge? judge;

    /// <summary>Null until the survey has succeeded.</summary>
    public ICoordinationMethod? Method { get; private set; }

    /// <summary>Runs the method, from a saved state if one is given and fits; then <paramref name="onResumed"/> is told.</summary>
    public Verdict Run(SavedState? saved, Action<SavedState> onResumed)
    {
        var scales = new ProblemScales(rounds);
        judge = new OptimalityJudge(rounds, scales);
        if (scales.Failure is { } failure)
            return failure;

        var context = new CoordinationContext(rounds, scales, judge, options, start, endOuterIteration);
        Method = formulation.Kind == FormulationKind.Sweeps ? new MethodOfMultipliers(context) : new NewtonCoordination(context);
        if (saved?.Fits(Method.Save(), formulation) == true)
        {
            var restore = new RestoreRequest(formulation);
            saved.Blocks.CopyTo(restore.Iterates, 0);
            rounds.Ask(restore, formulation.HostedBlocks);
            Method.Restore(saved.Method);
            onResumed(saved);
        }

        return Method.Run();
    }

    /// <summary>Tests the last point unless the method has, and collects it.</summary>
    public Conclusion Conclude(Verdict verdict)
    {
        var agreement = Method?.Agreement ?? Agreement.AtStart(formulation);
        var (certificate, design) = (Certificate.Unknown, (Design?)null);
        bool mayAcquit = judge is not null && rounds.Allow(judge.Cost);
        if (judge is not null && !verdict.IsBreakdown)
        {
            var interruption = Interruptions.Of(() =>
                (certificate, design) = (verdict.Certificate ?? judge.Test(agreement), judge.CollectDesign()));

            // An optimum that cannot be reported is none.
            if (interruption is not null && verdict.Status == SolveStatus.Optimal)
                verdict = interruption;
        }

        double gradientError = formulation.Model.Analyses.WorstNoise?.GradientError ?? 0;
        verdict = verdict.Reviewed(certificate, options.Tolerance, mayAcquit, gradientError);
        return new Conclusion(verdict, design ?? Design.Unmeasured(formulation, agreement), LinkStates());
    }

    private LinkState[] LinkStates() => Method is null || formulation.Kind == FormulationKind.Whole
        ? []
        : [.. Enumerable.Range(0, formulation.Partition.Links.Length).Select(Method.StateOf)];
}

/// <summary>How an attempt ended, its last point, and the copies there.</summary>
internal sealed record Conclusion(Verdict Verdict, Design Design, LinkState[] Links)
{
    public Certificate Certificate => Verdict.Certificate ?? Certificate.Unknown;
}
