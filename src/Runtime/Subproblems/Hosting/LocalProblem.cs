using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem where it lives: it answers the coordinator's requests, and keeps its iterate between them.</summary>
/// <param name="formulation">The blocks.</param>
/// <param name="index">Its own.</param>
/// <param name="built">Its program.</param>
/// <param name="extents">Those of its variables, or null for the declared ones.</param>
/// <param name="warmStart">Where it starts, if not there.</param>
internal sealed class LocalProblem(Formulation formulation, int index, BlockProgram built, Extent[]? extents, WarmStart? warmStart)
{
    private readonly NonlinearProgram program = built.Program;
    private readonly LocalRegion? local = built.StandIns is null ? null : new(formulation, index, built);

    // Dropped once the program has its scales, as there may be a million of these.
    private LocalScaling? scaling;

    // For each variable, how much it moves the objective at the start; null until the program has its scales.
    private double[]? objectiveSwings;
    private double largestSwing;

    // The iterate to revert to; null until the program has its scales.
    private double[]? kept;

    /// <summary>What it shares with the subproblems beside which it may be solved; null if there are none.</summary>
    public SharedLanes? Lanes => built.Lanes;

    /// <summary>Whether it has an iterate, which a stop must not lose.</summary>
    public bool HasBegun => kept is not null;

    private Block Block => formulation.Blocks[index];

    private LocalScaling Scaling => scaling ??= new(formulation, index, built, extents ?? Array.ConvertAll(Block.Variables, formulation.ExtentOf));

    /// <param name="request">What is asked, with the room for the reply.</param>
    /// <param name="scales">Null only for a survey.</param>
    /// <param name="thread">Whose work space to use.</param>
    /// <param name="effort">Gains the solves and evaluations.</param>
    /// <param name="cancellation">Ends a solve early.</param>
    public void Answer(Request request, SettledScales? scales, int thread, ref Effort effort, CancellationToken cancellation)
    {
        var solver = built.SolverFor(thread);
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
                Scaling.Survey(evaluator, survey, warmStart);
                break;
            case JudgeRequest judge:
                Judge().Answer(evaluator, judge);
                break;
            case DesignRequest design:
                var measurement = Judge().Answer(evaluator, design.Judged);
                design.Reply.Variables[index] = measurement.Variables;
                design.Reply.Constraints[index] = measurement.Constraints;
                break;
            case RevertRequest:
                program.Restore(kept);
                break;
            case SaveRequest save:
                program.Save(save.Reply[index] ??= new double[program.StateLength]);
                break;
            case RestoreRequest restore when restore.Iterates[index] is { } iterate && iterate.Length == program.StateLength:
                program.Restore(kept = [.. iterate]);
                break;
            case IRegionRequest or SaveRegionRequest:
                AnswerOfRegion(request, evaluator);
                break;
        }

        effort.Evaluations += evaluator.Evaluations - evaluations;
    }

    /// <summary>Begins to answer a request in a lane, and returns the goal of its solve.</summary>
    public SolverGoal Enter(LaneSolver lanes, int lane, SolveRequest request, SettledScales scales, int thread, ref Effort effort)
    {
        var solver = built.SolverFor(thread);
        long evaluations = solver.Functions.Evaluator.Evaluations;
        if (kept is null)
            Prepare(solver, scales, request);
        Recall(request.Settings.Memory);
        var solve = SolveOf(request);
        solve.Enter(lanes, lane, solver);
        effort.Evaluations += solver.Functions.Evaluator.Evaluations - evaluations;
        return solve.Goal(CancellationToken.None);
    }

    /// <summary>Ends that answer: with the lane's solution, or else with one of its own.</summary>
    public void Leave(LaneSolver lanes, int lane, SolveRequest request, int thread, ref Effort effort, CancellationToken cancellation)
    {
        effort.Solves++;
        effort.Evaluations += lanes.Evaluations(lane);
        if (lanes.HasSolved(lane))
        {
            SolveOf(request).Reply(lanes, lane);
            return;
        }

        var solver = built.SolverFor(thread);
        long evaluations = solver.Functions.Evaluator.Evaluations;
        SolveOf(request).Answer(solver, cancellation);
        effort.Evaluations += solver.Functions.Evaluator.Evaluations - evaluations;
    }

    private LocalSolve SolveOf(SolveRequest request) => new(formulation, index, built, request, largestSwing);

    private LocalJudge Judge() => new(formulation, index, built, local, objectiveSwings ?? new double[Block.Variables.Length]);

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
        extents = region.Extents;
        program.Forget();
        (scaling, objectiveSwings, kept) = (null, null, null);
    }

    /// <summary>Scales the program, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, SettledScales scales, SolveRequest? first)
    {
        objectiveSwings = Scaling.Apply(solver.Functions.Evaluator, scales);
        (scaling, largestSwing) = (null, Vectors.Largest(objectiveSwings));
        if (warmStart is not null && first is not null)
            new LocalSolve(formulation, index, built, first, swing: 0).SetPorts();
        warmStart?.Apply(solver, program, Block.Variables, Block.Ports, Block.Constraints);
        program.Save(kept = new double[program.StateLength]);
    }

    private void Solve(InteriorPointSolver solver, SolveRequest request, CancellationToken cancellation)
    {
        Recall(request.Settings.Memory);
        if (request.Settings.IsInLockstep)
            new LocalStep(formulation, index, built, request, solver).Answer();
        else
            SolveOf(request).Answer(solver, cancellation);
    }

    private void Recall(Memory memory)
    {
        if (memory == Memory.Keep)
            program.Save(kept);
        else if (memory == Memory.Revert)
            program.Restore(kept);
    }
}
