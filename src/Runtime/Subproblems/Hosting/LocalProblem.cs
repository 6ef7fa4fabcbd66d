using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem where it lives: it answers the coordinator's requests, and keeps its iterate between them.</summary>
internal sealed class LocalProblem(Formulation formulation, int index, BlockProgram built, Extent[] extents, WarmStart? warmStart)
{
    private readonly NonlinearProgram program = built.Program;
    private readonly LocalRegion? local = built.StandIns is null ? null : new(formulation, index, built);
    private LocalScaling scaling = new(formulation, index, built, extents);

    // The iterate to revert to; null until the program has its scales.
    private double[]? kept;

    // What the latest test of optimality found here, for as long as the iterate stays.
    private Measurement? measurement;

    private Block Block => formulation.Blocks[index];

    /// <param name="request">What is asked, with the room for the reply.</param>
    /// <param name="scales">Null only for a survey.</param>
    /// <param name="thread">Whose work space to use.</param>
    /// <param name="effort">Gains the solves and evaluations.</param>
    /// <param name="cancellation">Ends a solve early.</param>
    public void Answer(Request request, SettledScales? scales, int thread, ref Effort effort, CancellationToken cancellation)
    {
        var solver = program.Structure.SolverFor(thread);
        var evaluator = solver.Functions.Evaluator;
        long evaluations = evaluator.Evaluations;
        if (kept is null && NeedsProgram(request))
            Prepare(solver, scales!, request as SolveRequest);

        switch (request)
        {
            case SolveRequest solve:
                Solve(solver, solve, cancellation);
                effort.Solves++;
                break;
            case SurveyRequest survey:
                scaling.Survey(evaluator, survey, warmStart);
                break;
            case JudgeRequest judge:
                measurement = Judge().Answer(evaluator, judge);
                break;
            case DesignRequest design:
                measurement ??= Judge().Answer(evaluator, design.Judged);
                design.Reply.Variables[index] = measurement.Variables;
                design.Reply.Constraints[index] = measurement.Constraints;
                break;
            case RevertRequest:
                Restore(kept);
                break;
            case SaveRequest save:
                program.Save(save.Reply[index] ??= new double[program.StateLength]);
                break;
            case RestoreRequest restore when restore.Iterates[index] is { } iterate && iterate.Length == program.StateLength:
                Restore(kept = [.. iterate]);
                break;
            case IRegionRequest or SaveRegionRequest:
                AnswerOfRegion(request, evaluator);
                break;
        }

        effort.Evaluations += evaluator.Evaluations - evaluations;
    }

    private LocalJudge Judge() => new(formulation, index, built, local, scaling.ObjectiveSwings);

    /// <summary>With tools, only the stand-in problem and the scales come from the program; all else is the region's.</summary>
    private bool NeedsProgram(Request request) => request switch
    {
        TrialRequest trial => trial.Settings.Kind == TrialKind.Solution,
        MoveRequest move => move.Move.Destination != Destination.Best && double.IsFinite(move.Move.Radius) && !local!.Region.HasScales,
        JudgeRequest or DesignRequest => local is null,
        SurveyRequest or IRegionRequest or SaveRegionRequest => false,
        _ => true,
    };

    private void AnswerOfRegion(Request request, TapeEvaluator evaluator)
    {
        var region = local!.Region;
        switch (request)
        {
            case TrialRequest trial:
                local.Try(evaluator, trial);
                break;
            case ImproveRequest improve:
                improve.Reply.Blocks[index] = region.Improve(improve.Improvement, improve.Negligible);
                break;
            case MoveRequest move:
                if (NeedsProgram(move))
                    region.AdoptScales(program.Scale);
                region.Make(move.Move);
                BeginAnew(region);
                break;
            case SaveRegionRequest save:
                save.Reply[index] = Wire.Write(region.Carry);
                break;
            case RestoreRegionRequest restore:
                Wire.Read(restore.Regions[index]!, region.Carry);
                BeginAnew(region);
                break;
        }
    }

    /// <summary>Each stand-in problem starts cold from the centre, so that it depends on nothing that a checkpoint lacks.</summary>
    private void BeginAnew(Region region)
    {
        scaling = new LocalScaling(formulation, index, built, region.Extents);
        program.Forget();
        (kept, measurement) = (null, null);
    }

    /// <summary>Scales the program, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, SettledScales scales, SolveRequest? first)
    {
        scaling.Apply(solver.Functions.Evaluator, scales);
        if (warmStart is not null && first is not null)
            new LocalSolve(formulation, index, built, first, swing: 0).SetPorts();
        warmStart?.Apply(solver, program, Block.Variables, Block.Ports, Block.Constraints);
        program.Save(kept = new double[program.StateLength]);
    }

    private void Solve(InteriorPointSolver solver, SolveRequest request, CancellationToken cancellation)
    {
        if (request.Settings.Memory == Memory.Keep)
            program.Save(kept);
        else if (request.Settings.Memory == Memory.Revert)
            program.Restore(kept);
        measurement = null;
        if (request.Settings.IsInLockstep)
            new LocalStep(formulation, index, built, request, solver).Answer();
        else
            new LocalSolve(formulation, index, built, request, Vectors.Largest(scaling.ObjectiveSwings)).Answer(solver, cancellation);
    }

    private void Restore(double[]? iterate)
    {
        program.Restore(iterate);
        measurement = null;
    }
}
