using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using Barrier = AlcLang.Runtime.Numerics.InteriorPoint.Barrier;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// One subproblem's answer to a <see cref="SolveRequest"/> in lockstep. It takes its part of the common step, and says
/// how its next Newton step would answer its targets.
/// </summary>
internal readonly struct LocalStep(
    Formulation formulation, int index, BlockFunctions built, NonlinearProgram program, SolveRequest request, InteriorPointSolver solver)
{
    private readonly Block block = formulation.Blocks[index];
    private readonly SolveReply reply = request.Reply;
    private readonly SolveSettings settings = request.Settings;

    public void Answer()
    {
        settings.Pose(program, block.Ports, block.Constraints.Length);
        if (settings.Work == Work.Restart)
        {
            program.Barrier = 0;
            Array.Clear(program.Multiplier);
        }

        var (outcome, share, slope) = settings.Length > 0 ? Go() : (SolverOutcome.Converged, 1, 0);
        if (outcome == SolverOutcome.Converged)
            outcome = Linearize();
        reply.Blocks[index] = new BlockSolution { Outcome = outcome, Share = share };
        if (outcome == SolverOutcome.Converged)
            Reply(slope);
    }

    /// <summary>With the targets and multipliers that its model predicts, a block's own step is its part of the common one.</summary>
    private (SolverOutcome Outcome, double Share, double Slope) Go()
    {
        HoldPorts();
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            program.Pin(row, request.Targets[port]);
            program.Estimate[row] = request.Estimates[port];
        }

        var outcome = solver.Single.Find(program, settings.Barrier, block.Ports);
        if (outcome != SolverOutcome.Converged)
            return (outcome, 1, 0);

        // The penalty on the ports is no part of the merit.
        double slope = solver.System.Slope(program);
        for (int row = 0; row < block.Ports; row++)
            slope -= program.Softness[row] * program.Multiplier[row] * solver.System.MultiplierStep[row];
        double length = Math.Min(settings.Length, solver.Single.LongestLength(program));
        return (solver.Single.Take(program, length) ? outcome : SolverOutcome.Undefined, length / settings.Length, slope);
    }

    private SolverOutcome Linearize()
    {
        HoldPorts();

        // The step that is taken from here must come to the same regularization.
        double convexification = program.Convexification;
        var outcome = solver.Single.Find(program, settings.Barrier, block.Ports);
        program.Convexification = convexification;
        return outcome;
    }

    private void HoldPorts()
    {
        solver.Functions.Evaluate(program, program.Primal);
        for (int row = 0; row < block.Ports; row++)
        {
            double value = solver.Functions.Rows[row];
            program.Pin(row, value);
            program.Softness[row] = SolveRequest.SoftnessInLockstep(value);
            program.Estimate[row] = program.Multiplier[row];
        }
    }

    private void Reply(double slope)
    {
        var system = solver.System;
        double own = solver.Functions.Evaluator.Values[built.OwnObjective];
        double penalty = program.SoftViolation(block.Ports);
        double violation = 0;
        foreach (double residual in system.Residual)
            violation += Math.Abs(residual);

        solver.Functions.Rows.AsSpan(0, block.Ports).CopyTo(block.PortsOf(reply.Values));
        program.Multiplier.AsSpan(0, block.Ports).CopyTo(block.PortsOf(reply.Multipliers));
        system.MultiplierStep.AsSpan(0, block.Ports).CopyTo(block.PortsOf(reply.MultiplierSteps));
        if (block.Ports > 0)
            new LocalStiffness(formulation, index, program, reply).Write(solver);

        bool curvesDown = settings.Work == Work.TestCurvature && system.CurvesDown(program);
        reply.Blocks[index] = reply.Blocks[index] with
        {
            Objective = settings.SeeksFeasibility ? penalty : own,
            Merit = (program.ObjectiveWeight * own + penalty) / program.ObjectiveScale,
            Logarithms = Barrier.Value(program, program.Primal),
        };
        reply.Iterates[index] = new BlockIterate(violation, solver.Single.Error, slope, curvesDown);
    }
}
