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
/// <param name="built">Its functions.</param>
/// <param name="extents">Those of its variables, or null for the declared ones.</param>
/// <param name="warmStart">Where it starts, if not there.</param>
internal sealed class LocalProblem(Formulation formulation, int index, BlockFunctions built, Extent[]? extents, WarmStart? warmStart)
{
    private readonly LocalRegion? local = built.StandIns is null ? null : new(formulation, index, built);

    // Its program is this one, or else lies in a lane of its group.
    private NonlinearProgram? own;
    private LaneGroup? group;
    private int lane;

    private InteriorPointSolver? ownSolver;

    // Dropped once the program has its scales, as there may be a million of these.
    private LocalScaling? scaling;

    // For each variable, how much it moves the objective at the start; null until the program has its scales.
    private double[]? objectiveSwings;

    public int Index => index;

    public Block Block { get; } = formulation.Blocks[index];

    public BlockFunctions Functions => built;

    /// <summary>The most that one of its variables moves the objective by, at the start.</summary>
    public double LargestSwing { get; private set; }

    /// <summary>Whether it has an iterate, which a stop must not lose.</summary>
    public bool HasBegun => objectiveSwings is not null;

    private NonlinearProgram Own => own ??= new NonlinearProgram(built.Structure, built.Numbers);

    private LocalScaling Scaling => scaling ??= new(formulation, index, built, extents ?? Array.ConvertAll(Block.Variables, formulation.ExtentOf));

    /// <param name="request">What is asked, with the room for the reply.</param>
    /// <param name="scales">Null only for a survey.</param>
    /// <param name="thread">Whose work space to use.</param>
    /// <param name="effort">Gains the solves and evaluations.</param>
    /// <param name="cancellation">Ends a solve early.</param>
    public void Answer(Request request, SettledScales? scales, int thread, ref Effort effort, CancellationToken cancellation)
    {
        var solver = SolverFor(thread);
        var evaluator = solver.Functions.Evaluator;
        using var counted = new EvaluationCount(evaluator, ref effort);
        if (request is SurveyRequest survey)
        {
            Scaling.Survey(evaluator, survey, warmStart);
            return;
        }

        var program = Fetch(thread);
        if (!HasBegun && NeedsProgram(request))
            Prepare(solver, program, scales!, request as SolveRequest);
        switch (request)
        {
            case SolveRequest solve:
                Solve(solver, program, solve, cancellation);
                effort.Solves++;
                break;
            case JudgeRequest judge:
                JudgeOf(program).Answer(evaluator, judge);
                break;
            case DesignRequest design:
                JudgeOf(program).Answer(evaluator, design);
                break;
            case RevertRequest:
                program.Restore(program.Kept);
                break;
            case SaveRequest save:
                program.Save(save.Reply[index] ??= new double[program.StateLength]);
                break;
            case RestoreRequest restore when restore.Iterates[index] is { } iterate && iterate.Length == program.StateLength:
                program.Restore(iterate);
                program.Save(program.Kept);
                break;
            case IRegionRequest or SaveRegionRequest:
                AnswerOfRegion(request, evaluator, program);
                break;
        }

        if (request is SolveRequest or RevertRequest or RestoreRequest)
            group?.Store.Write(program, lane);
    }

    /// <summary>Moves its program into a lane of a group.</summary>
    public void Join(LaneGroup joined, int place, SolveRequest request, SettledScales scales, int thread, ref Effort effort)
    {
        var program = HasBegun ? Fetch(thread) : built.Lanes!.ProgramFor(thread, built.Numbers);
        if (!HasBegun)
        {
            var solver = SolverFor(thread);
            using var counted = new EvaluationCount(solver.Functions.Evaluator, ref effort);
            program.Forget();
            Prepare(solver, program, scales, request);
        }

        joined.Store.Write(program, place);
        (group, lane, own) = (joined, place, null);
    }

    /// <summary>Begins a solve that its lane cannot simply resume. The group's store stays as it is.</summary>
    public void BeginInLane(LaneSolver lanes, SolveRequest request, int thread, ref Effort effort)
    {
        var (solver, program) = (SolverFor(thread), Fetch(thread));
        using var counted = new EvaluationCount(solver.Functions.Evaluator, ref effort);
        SolveOf(program, request).Begin(solver);
        lanes.Replace(lane, program);
    }

    /// <summary>Answers a request that its lane has failed on.</summary>
    public void SolveAlone(SolveRequest request, int thread, ref Effort effort, CancellationToken cancellation)
    {
        var (solver, program) = (SolverFor(thread), Fetch(thread));
        using var counted = new EvaluationCount(solver.Functions.Evaluator, ref effort);
        SolveOf(program, request).Answer(solver, cancellation);
        group!.Store.Write(program, lane);
    }

    private InteriorPointSolver SolverFor(int thread) =>
        built.HasOwnSolver ? ownSolver ??= new InteriorPointSolver(Own) : built.Structure.SolverFor(thread);

    /// <summary>Its program; or in a group a copy, which lasts until the thread next fetches one.</summary>
    private NonlinearProgram Fetch(int thread)
    {
        if (group is null)
            return Own;
        var program = built.Lanes!.ProgramFor(thread, built.Numbers);
        group.Store.Read(program, lane);
        return program;
    }

    private LocalSolve SolveOf(NonlinearProgram program, SolveRequest request) => new(formulation, index, built, program, request, LargestSwing);

    private LocalJudge JudgeOf(NonlinearProgram program) =>
        new(formulation, index, built, program, local, objectiveSwings ?? new double[Block.Variables.Length]);

    /// <summary>With tools, only the stand-in problem and the scales come from the program; all else is the region's.</summary>
    private bool NeedsProgram(Request request) => request switch
    {
        TrialRequest trial => trial.Settings.Kind == TrialKind.Solution,
        MoveRequest move => move.Move.Destination != Destination.Best && double.IsFinite(move.Move.Radius) && !local!.Region.HasScales,
        JudgeRequest or DesignRequest => local is null,
        IRegionRequest or SaveRegionRequest => false,
        _ => true,
    };

    private void AnswerOfRegion(Request request, TapeEvaluator evaluator, NonlinearProgram program)
    {
        var region = local!.Region;
        switch (request)
        {
            case TrialRequest trial:
                local.Try(evaluator, program, trial);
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
        Own.Forget();
        (scaling, objectiveSwings) = (null, null);
    }

    /// <summary>Scales the program, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, NonlinearProgram program, SettledScales scales, SolveRequest? first)
    {
        objectiveSwings = Scaling.Apply(solver.Functions.Evaluator, program, scales);
        (scaling, LargestSwing) = (null, Vectors.Largest(objectiveSwings));
        if (warmStart is not null && first is not null)
            new LocalSolve(formulation, index, built, program, first, swing: 0).SetPorts();
        warmStart?.Apply(solver, program, Block.Variables, Block.Ports, Block.Constraints);
        program.Save(program.Kept);
    }

    private void Solve(InteriorPointSolver solver, NonlinearProgram program, SolveRequest request, CancellationToken cancellation)
    {
        if (request.Settings.Memory == Memory.Keep)
            program.Save(program.Kept);
        else if (request.Settings.Memory == Memory.Revert)
            program.Restore(program.Kept);

        if (request.Settings.IsInLockstep)
            new LocalStep(formulation, index, built, program, request, solver).Answer();
        else
            SolveOf(program, request).Answer(solver, cancellation);
    }

    /// <summary>Adds the evaluations of its lifetime to an effort.</summary>
    private readonly ref struct EvaluationCount(TapeEvaluator evaluator, ref Effort effort)
    {
        private readonly ref Effort effort = ref effort;
        private readonly long before = evaluator.Evaluations;

        public void Dispose() => effort.Evaluations += evaluator.Evaluations - before;
    }
}
