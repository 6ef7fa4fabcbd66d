using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem where it lives: it answers the coordinator's requests, and keeps its iterate between them.</summary>
internal sealed class LocalProblem(Formulation formulation, int index, BlockProgram built, WarmStart? warmStart)
{
    private readonly Block block = formulation.Blocks[index];
    private readonly NonlinearProgram program = built.Program;
    private readonly LocalScaling scaling = new(formulation, formulation.Blocks[index], built);

    // The iterate to revert to; null until the program has its scales.
    private double[]? kept;

    private Tape Tape => program.Structure.Tape;

    public void Answer(Request request, Exchange exchange, int thread, CancellationToken cancellation)
    {
        var solver = program.Structure.SolverFor(thread);
        var evaluator = solver.Functions.Evaluator;
        ref var reply = ref exchange.Replies[index];
        long evaluations = evaluator.Evaluations;
        if (request == Request.Survey)
            Survey(evaluator, exchange, ref reply);
        else if (kept is null)
            Prepare(solver, exchange);

        if (request == Request.Solve)
            Solve(solver, exchange, ref reply, cancellation);
        else if (request == Request.Measure)
            exchange.Measurements[index] = Measure(evaluator, exchange);
        else if (request == Request.Revert)
            program.Restore(kept);
        else if (request == Request.Save)
            program.Save(exchange.States[index] ??= new double[program.StateLength]);
        else if (request == Request.Restore && exchange.States[index] is { } state && state.Length == program.StateLength)
            program.Restore(kept = [.. state]);
        reply.Evaluations += evaluator.Evaluations - evaluations;
    }

    /// <summary>Scales the program, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, Exchange exchange)
    {
        scaling.Apply(solver.Functions.Evaluator, exchange);
        if (warmStart is not null)
        {
            SetPorts(exchange);
            WarmStarts.Apply(solver, program, warmStart, block.Variables, block.Ports, block.Constraints);
        }

        program.Save(kept = new double[program.StateLength]);
    }

    private void Survey(TapeEvaluator evaluator, Exchange exchange, ref Reply reply)
    {
        if (!scaling.Survey(evaluator, exchange, ref reply))
            return;
        reply.Failure = reply.Outcome == SolverOutcome.Undefined ? DescribeFailure(evaluator) : null;
        reply.Objective = evaluator.Values[built.OwnObjective];

        // Scales come from the model's own start, so that they are the same in every solve; first values from the warm one.
        if (warmStart is not null && reply.Failure is null)
        {
            for (int k = 0; k < block.Variables.Length; k++)
                evaluator.Values[k] = warmStart.Values[block.Variables[k]] is var value and not double.NaN ? value : evaluator.Values[k];
            evaluator.Evaluate(program.Numbers);
        }

        for (int row = 0; row < block.Ports; row++)
            exchange.Values[block.FirstPort + row] = evaluator.Values[Tape.Rows[row]];
    }

    private void SetPorts(Exchange exchange)
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            bool isLinked = exchange.Softness[port] != Exchange.Unlinked;
            (program.Softness[row], program.Estimate[row]) = isLinked ? (exchange.Softness[port], exchange.Estimates[port]) : (1, 0);
            if (isLinked && formulation.Wiring.Ports[port].CouplingRow < 0)
                program.Pin(row, exchange.Targets[port]);
        }

        for (int k = 0; k < built.FrozenPlaces.Length; k++)
            program.Numbers[built.FrozenPlaces[k]] = exchange.Frozen[block.FirstFrozen + k];
    }

    private void Solve(InteriorPointSolver solver, Exchange exchange, ref Reply reply, CancellationToken cancellation)
    {
        var settings = exchange.Settings;
        if (settings.Memory == Memory.Keep)
            program.Save(kept);
        else if (settings.Memory == Memory.Revert)
            program.Restore(kept);
        program.RescaleObjective(settings.ObjectiveScale);
        SetPorts(exchange);

        var goal = new SolverGoal(settings.Barrier, settings.Tolerance, cancellation, CautiousRows: settings.IsCautious ? block.Ports : 0);
        var outcome = solver.Solve(program, goal);
        if (Restarts.MayHelp(outcome, program))
            outcome = Restarts.Solve(solver, program, goal with { CautiousRows = 0 }, scaling.Extents, outcome);
        var evaluator = solver.Functions.Evaluator;
        (reply.Outcome, reply.Value, reply.Share, reply.Solves) = (outcome, solver.Value, solver.Share, reply.Solves + 1);
        reply.Failure = outcome == SolverOutcome.Undefined ? DescribeFailure(evaluator) : null;

        // Sweeps add up the values of many solves, so they need those of the very last step.
        bool isExact = formulation.Kind != FormulationKind.Targets || outcome != SolverOutcome.Converged;
        if (formulation.Kind == FormulationKind.Targets && block.Ports > 0 && outcome <= SolverOutcome.NearlyConverged)
            solver.System.Sensitivities(block.Ports, exchange.Stiffness.AsSpan(block.FirstStiffness, block.Ports * block.Ports), exchange.Drift.AsSpan(block.FirstPort));
        if (isExact && outcome != SolverOutcome.Cancelled)
            solver.Functions.Evaluate(program, program.Primal);
        reply.Objective = evaluator.Values[built.OwnObjective];
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            exchange.Multipliers[port] = program.Multiplier[row];
            exchange.Values[port] = isExact ? solver.Functions.Rows[row] : program.Primal[program.Variables + row] + program.Softness[row] * (program.Multiplier[row] - program.Estimate[row]);
        }

        if (formulation.Kind == FormulationKind.Targets && outcome == SolverOutcome.Stalled)
            ReplyAsPinned(exchange);
    }

    /// <summary>A solve stalls where it sticks, mostly at a kink. Its ports then do not follow their targets at all.</summary>
    private void ReplyAsPinned(Exchange exchange)
    {
        var stiffness = exchange.Stiffness.AsSpan(block.FirstStiffness, block.Ports * block.Ports);
        stiffness.Clear();
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            stiffness[row * block.Ports + row] = 1 / program.Softness[row];
            exchange.Multipliers[port] = program.Estimate[row] + (exchange.Values[port] - program.Primal[program.Variables + row]) / program.Softness[row];
            exchange.Drift[port] = 0;
        }
    }

    private Measurement Measure(TapeEvaluator evaluator, Exchange exchange)
    {
        for (int k = 0; k < block.Variables.Length; k++)
        {
            var variable = formulation.Model.Variables[block.Variables[k]];
            evaluator.Values[k] = Math.Clamp(program.Primal[k] * program.Scale[k], variable.Lower, variable.Upper);
        }

        var prices = new (double, double)[block.Ports];
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            prices[row] = (exchange.Prices[port], exchange.PriceSizes[port]);
            if (!double.IsNaN(exchange.Agreed[port]))
                evaluator.Values[Tape.Rows[row]] = exchange.Agreed[port];
        }

        var multipliers = new (double, Extent)[block.Constraints.Length];
        for (int k = 0; k < multipliers.Length; k++)
            multipliers[k] = (program.UnscaledMultiplier(block.Ports + k), formulation.Model.Constraints[block.Constraints[k]].ToExtent());
        return Measurement.Of(evaluator, program.Numbers, program.Scale, built.OwnObjective, prices, multipliers);
    }

    private string DescribeFailure(TapeEvaluator evaluator) =>
        UndefinedPoint.Describe(evaluator, formulation.Model.Source, variable => formulation.Model.NameOfVariable(block.Variables[variable]));
}
