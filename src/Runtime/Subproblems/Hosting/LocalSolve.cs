using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;
using Barrier = AlcLang.Runtime.Numerics.InteriorPoint.Barrier;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem's answer to a <see cref="SolveRequest"/>.</summary>
internal readonly struct LocalSolve(Formulation formulation, int index, BlockProgram built, SolveRequest request, double swing)
{
    // Before the barrier parameter is this low, the prices are too rough to say whether a subsystem is small.
    private const double SettledBarrier = 1e-6;

    private readonly Block block = formulation.Blocks[index];
    private readonly NonlinearProgram program = built.Program;
    private readonly SolveReply reply = request.Reply;

    // The program's unit of the objective, as a share of the request's.
    private readonly double share = ShareOf(formulation.Blocks[index], request, swing);

    private bool FollowsTargets => formulation.Kind == FormulationKind.Targets;

    private LocalStiffness Stiffness => new(formulation, index, program, reply);

    /// <summary>Gives the ports their targets and penalties.</summary>
    public void SetPorts()
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            // A soft row whose slack is free pulls at nothing, whatever its softness.
            bool isLinked = request.Softness[port] != SolveRequest.Unlinked;
            program.Softness[row] = isLinked ? share * request.Softness[port] : 1;
            program.Estimate[row] = isLinked ? request.Estimates[port] / share : 0;
            if (isLinked && formulation.Wiring.Ports[port].CouplingRow < 0)
                program.Pin(row, request.Targets[port]);
        }

        for (int k = 0; k < built.FrozenPlaces.Length; k++)
            program.Numbers[built.FrozenPlaces[k]] = request.Frozen[block.FirstFrozen + k];
    }

    public void Answer(InteriorPointSolver solver, CancellationToken cancellation)
    {
        var settings = request.Settings;
        settings.Pose(program, block.Ports, block.Constraints.Length, share);
        SetPorts();

        var goal = new SolverGoal(settings.Barrier, settings.Tolerance, cancellation);
        var outcome = solver.Solve(program, settings.Work == Work.SolveCautiously ? goal with { CautiousRows = block.Ports } : goal);
        Reply(solver, outcome);
    }

    private void Reply(InteriorPointSolver solver, SolverOutcome outcome)
    {
        var evaluator = solver.Functions.Evaluator;
        reply.Failures[index] = outcome == SolverOutcome.Undefined ? formulation.DescribeFailure(index, evaluator) : null;
        if (FollowsTargets && block.Ports > 0 && outcome <= SolverOutcome.NearlyConverged)
            Stiffness.Write(solver);

        // Sweeps add up the values of many solves, so they need those of the very last step.
        bool isExact = !FollowsTargets || outcome != SolverOutcome.Converged;
        if (isExact && outcome != SolverOutcome.Cancelled)
            solver.Functions.Evaluate(program, program.Primal);
        double objective = request.Settings.SeeksFeasibility ? program.SoftViolation(block.Ports) : evaluator.Values[built.OwnObjective];
        double logarithms = FollowsTargets ? Barrier.Value(program, program.Primal) : 0;
        double merit = solver.Value - program.Penalty(block.Ports) - program.Barrier * logarithms;
        reply.Blocks[index] = new BlockSolution(outcome, objective, share * merit, share * logarithms, solver.Share);
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            double stretch = program.Softness[row] * (program.Multiplier[row] - program.Estimate[row]);
            reply.Values[port] = isExact ? solver.Functions.Rows[row] : TargetOf(row) + stretch;
            reply.Multipliers[port] = program.Multiplier[row];
        }

        if (FollowsTargets && outcome == SolverOutcome.Stalled)
            ReplyAsPinned();
        if (share < 1)
            RestateReply();
    }

    /// <summary>A subsystem that the others dwarf is solved in a unit of its own, or the barrier would outweigh its objective.</summary>
    private static double ShareOf(Block block, SolveRequest request, double swing)
    {
        var settings = request.Settings;
        if (swing == 0 || settings.SeeksFeasibility || settings.Barrier > SettledBarrier)
            return 1;
        double size = Math.Max(swing / settings.ObjectiveScale, Vectors.Largest(block.PortsOf(request.Estimates)));
        return SubsystemSizes.UnitFor(size, unit: 1);
    }

    private void RestateReply()
    {
        Vectors.Scale(block.PortsOf(reply.Multipliers), share);
        Vectors.Scale(block.PortsOf(reply.Drift), share);
        if (FollowsTargets)
            Stiffness.Scale(share);
    }

    /// <summary>A solve stalls where it sticks, mostly at a kink. Its ports then do not follow their targets at all.</summary>
    private void ReplyAsPinned()
    {
        Stiffness.WritePinned();
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
            reply.Multipliers[port] = program.Estimate[row] + (reply.Values[port] - TargetOf(row)) / program.Softness[row];
    }

    private double TargetOf(int row) => program.Primal[program.Variables + row];
}
