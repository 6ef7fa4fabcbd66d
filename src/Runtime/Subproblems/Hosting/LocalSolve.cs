using AlcLang.Runtime.Numerics.Families;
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

    private int CautiousRows => request.Settings.Work == Work.SolveCautiously ? block.Ports : 0;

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
        Pose();
        Reply(solver, solver.Solve(program, Goal(cancellation)));
    }

    /// <summary>Puts the program into a lane. It stays as it is, but for what a solve would set anew.</summary>
    public void Enter(LaneSolver lanes, int lane, InteriorPointSolver solver)
    {
        Pose();
        double barrier = program.Barrier;
        if (barrier == 0)
            solver.Functions.Evaluate(program, program.Primal);
        solver.Begin(program, Goal(CancellationToken.None));
        lanes.Load(program, lane);
        program.Barrier = barrier;
    }

    /// <summary>Answers with the solution of its lane.</summary>
    public void Reply(LaneSolver lanes, int lane)
    {
        var (value, logarithms, taken) = lanes.Store(program, lane, CautiousRows, block.StiffnessOf(reply.Stiffness), block.PortsOf(reply.Drift));
        reply.Failures[index] = null;
        ReplyWithBlock(SolverOutcome.Converged, lanes.ValueOf(built.OwnObjective, lane), value, logarithms, taken);
        ReplyWithPorts(exactValues: null);
        if (share < 1)
            RestateReply();
    }

    public SolverGoal Goal(CancellationToken cancellation) =>
        new(request.Settings.Barrier, request.Settings.Tolerance, cancellation, CautiousRows: CautiousRows);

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
        ReplyWithBlock(outcome, evaluator.Values[built.OwnObjective], solver.Value, logarithms, solver.Share);
        ReplyWithPorts(isExact ? solver.Functions.Rows : null);
        if (FollowsTargets && outcome == SolverOutcome.Stalled)
            ReplyAsPinned();
        if (share < 1)
            RestateReply();
    }

    private void ReplyWithBlock(SolverOutcome outcome, double ownObjective, double value, double logarithms, double taken)
    {
        double objective = request.Settings.SeeksFeasibility ? program.SoftViolation(block.Ports) : ownObjective;
        double merit = value - program.Penalty(block.Ports) - program.Barrier * logarithms;
        reply.Blocks[index] = new BlockSolution(outcome, objective, share * merit, share * logarithms, taken);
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
