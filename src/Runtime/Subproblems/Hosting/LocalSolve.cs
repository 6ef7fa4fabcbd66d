using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using Barrier = AlcLang.Runtime.Numerics.InteriorPoint.Barrier;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem's answer to a <see cref="SolveRequest"/>.</summary>
internal readonly struct LocalSolve(
    Formulation formulation, int index, BlockFunctions built, NonlinearProgram program, SolveRequest request, double swing)
{
    private readonly Block block = formulation.Blocks[index];
    private readonly SolveReply reply = request.Reply;

    // The program's unit of the objective, as a share of the request's.
    private readonly double share = request.ShareOfUnit(formulation.Blocks[index].FirstPort, formulation.Blocks[index].Ports, swing);

    private bool FollowsTargets => formulation.Kind == FormulationKind.Targets;

    private LocalStiffness Stiffness => new(formulation, index, program, reply);

    /// <summary>Gives the ports their targets and penalties.</summary>
    public void SetPorts()
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            // A soft row whose slack is free pulls at nothing, whatever its softness.
            bool isLinked = request.Softness[port] != SolveRequest.Unlinked;
            var soft = request.RowOf(port, share);
            program.Softness[row] = isLinked ? soft.Softness : 1;
            program.Estimate[row] = isLinked ? soft.Estimate : 0;
            if (isLinked && formulation.Wiring.Ports[port].CouplingRow < 0)
                program.Pin(row, soft.Target);
        }

        for (int k = 0; k < built.FrozenPlaces.Length; k++)
            program.Numbers[built.FrozenPlaces[k]] = request.Frozen[block.FirstFrozen + k];
    }

    public void Answer(InteriorPointSolver solver, CancellationToken cancellation)
    {
        Pose();
        Reply(solver, solver.Solve(program, request.Settings.GoalFor(block.Ports, cancellation)));
    }

    /// <summary>Readies the program for its first step, which a lane is to take.</summary>
    public void Begin(InteriorPointSolver solver)
    {
        Pose();
        if (program.Barrier == 0)
            solver.Functions.Evaluate(program, program.Primal);
        solver.Begin(program, request.Settings.GoalFor(block.Ports, CancellationToken.None));
    }

    private void Pose()
    {
        request.Settings.Pose(program, block.Ports, block.Constraints.Length, share);
        SetPorts();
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
        double logarithms = FollowsTargets ? Barrier.Value(program, program.Primal) : 0;
        ReplyWithBlock(outcome, solver, logarithms);
        ReplyWithPorts(isExact ? solver.Functions.Rows : null);
        if (FollowsTargets && outcome == SolverOutcome.Stalled)
            ReplyAsPinned();
        if (share < 1)
            RestateReply();
    }

    private void ReplyWithBlock(SolverOutcome outcome, InteriorPointSolver solver, double logarithms)
    {
        double ownObjective = solver.Functions.Evaluator.Values[built.OwnObjective];
        double objective = request.Settings.SeeksFeasibility ? program.SoftViolation(block.Ports) : ownObjective;
        double merit = solver.Value - program.Penalty(block.Ports) - program.Barrier * logarithms;
        reply.Blocks[index] = new BlockSolution(outcome, objective, share * merit, share * logarithms, solver.Share);
    }

    /// <summary>Without exact values, the ports have those that their multipliers imply.</summary>
    private void ReplyWithPorts(double[]? exactValues)
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            double stretch = program.Softness[row] * (program.Multiplier[row] - program.Estimate[row]);
            reply.Values[port] = exactValues?[row] ?? TargetOf(row) + stretch;
            reply.Multipliers[port] = program.Multiplier[row];
        }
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
