using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem where it lives: it answers the coordinator's requests, and keeps its iterate between them.</summary>
internal sealed class LocalProblem(Formulation formulation, int index, BlockProgram built, WarmStart? warmStart)
{
    private readonly NonlinearProgram program = built.Program;
    private readonly LocalScaling scaling = new(formulation, index, built);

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
        if (kept is null && request is not SurveyRequest)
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
        }

        effort.Evaluations += evaluator.Evaluations - evaluations;
    }

    private LocalJudge Judge() => new(formulation, index, built);

    /// <summary>Scales the program, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, SettledScales scales, SolveRequest? first)
    {
        scaling.Apply(solver.Functions.Evaluator, scales);
        if (warmStart is not null && first is not null)
            new LocalSolve(formulation, index, built, first).SetPorts();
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
        new LocalSolve(formulation, index, built, request).Answer(solver, scaling.Extents, cancellation);
    }

    private void Restore(double[]? iterate)
    {
        program.Restore(iterate);
        measurement = null;
    }
}
