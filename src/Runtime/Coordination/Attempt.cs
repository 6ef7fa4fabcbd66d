using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One run of a method from one start, with the scales that this start gives.</summary>
internal sealed class Attempt(Rounds rounds, SolveOptions options, WarmStart? start, Action<double, double, double, double> endOuterIteration)
{
    private readonly Formulation formulation = rounds.Formulation;
    private OptimalityJudge? judge;

    /// <summary>Null until the survey has succeeded.</summary>
    public ICoordinationMethod? Method { get; private set; }

    /// <summary>Runs the method, from a saved state if one is given and fits; then <paramref name="onResumed"/> is told.</summary>
    public Ending Run(SavedState? saved, Action<SavedState> onResumed)
    {
        rounds.AskAll(Request.Survey);
        var scales = new ProblemScales(rounds);
        judge = new OptimalityJudge(rounds, scales);
        var context = new CoordinationContext(rounds, scales, judge, options, start, endOuterIteration);
        if (rounds.Worst is { Outcome: SolverOutcome.Undefined } worst)
            return context.EndingOf(worst.Block, worst.Outcome);
        if (scales.Failure is { } failure)
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Subproblem, Failure: failure);

        Method = formulation.Kind == FormulationKind.Sweeps ? new MethodOfMultipliers(context) : new NewtonCoordination(context);
        if (saved?.Fits(Method.Save(), formulation) == true)
        {
            saved.Blocks.CopyTo(rounds.Exchange.States, 0);
            rounds.Ask(Request.Restore, formulation.HostedBlocks);
            Method.Restore(saved.Method);
            onResumed(saved);
        }

        return Method.Run();
    }

    /// <summary>Measures the last point unless the method has. That is for the report, and counts as rounds only if it proves optimal.</summary>
    public Conclusion Conclude(Ending ending)
    {
        var links = new LinkState[Method is null || formulation.Kind == FormulationKind.Whole ? 0 : formulation.Partition.Links.Length];
        for (int link = 0; link < links.Length; link++)
            links[link] = Method!.StateOf(link);
        int spent = rounds.Count;
        bool mayConclude = ending.Status is SolveStatus.Stalled or SolveStatus.Infeasible && rounds.Allow(judge!.Cost);
        var certificate = ending.Certificate ?? MeasureLastPoint(ending);
        if (mayConclude && certificate.IsWithin(options.Tolerance))
            ending = new Ending(SolveStatus.Optimal);
        else
            rounds.Count = spent;

        // A point that meets every constraint refutes the verdict, whatever its copies do.
        if (ending.Status == SolveStatus.Infeasible && certificate.Kkt.Feasibility <= Math.Min(options.Tolerance, 1e-6))
            ending = new Ending(SolveStatus.Stalled);

        // Residuals from noisy differences prove nothing below the error of those differences.
        if (ending.Status == SolveStatus.Optimal && formulation.Model.Analyses.WorstNoise is { GradientError: var error } && error > options.Tolerance)
            (ending, certificate) = (new Ending(SolveStatus.Stalled, Cause: Cause.Noise), certificate with { Kkt = certificate.Kkt with { Stationarity = error } });
        return new Conclusion(ending, certificate, links);
    }

    private Certificate MeasureLastPoint(Ending ending)
    {
        var agreement = Method?.Agreement ?? new Agreement(
            [.. formulation.Wiring.Quantities.Select(quantity => quantity.Variable < 0 ? 0 : formulation.Model.Variables[quantity.Variable].Start)],
            new double[formulation.Coupling.Rows.Count]);
        var measured = judge is null || ending.IsBreakdown ? null : Ending.Of(() => ending with { Certificate = judge.Measure(agreement) }).Certificate;
        return measured ?? OptimalityJudge.Unmeasured(formulation, agreement);
    }
}

/// <summary>How an attempt ended, its last point, and the copies there.</summary>
internal sealed record Conclusion(Ending Ending, Certificate Certificate, LinkState[] Links);
