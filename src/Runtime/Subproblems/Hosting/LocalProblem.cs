using AlcLang.Runtime.Subproblems.Functions;
using AlcLang.Runtime.Subproblems.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Scaling;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem where it lives: it answers the coordinator's requests, and keeps its iterate between them.</summary>
internal sealed class LocalProblem(Formulation formulation, int index, BlockProgram built, WarmStart? warmStart)
{
    private readonly Block block = formulation.Blocks[index];
    private readonly NonlinearProgram program = built.Program;
    private readonly double[] scales = new double[formulation.Blocks[index].Variables.Length];
    private readonly Extent[] extents = Array.ConvertAll(formulation.Blocks[index].Variables, formulation.ExtentOf);

    // The iterate to revert to; null until the program has its scales.
    private double[]? kept;
    private bool? wasDefined;
    private bool hasUnknownScales;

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
        else if (request == Request.Save)
            program.Save(exchange.States[index] ??= new double[program.StateLength]);
        else if (request == Request.Restore && exchange.States[index] is { } state && state.Length == program.StateLength)
            program.Restore(kept = [.. state]);
        reply.Evaluations += evaluator.Evaluations - evaluations;
    }

    private Port PortAt(int row) => formulation.Wiring.Ports[block.FirstPort + row];

    /// <summary>
    /// Infers the scales. A port that nothing here gives a size takes the coordinator's, if there is one yet, and may in turn
    /// size the local variables behind it. The outcome is the same whether or not a survey was asked for before.
    /// </summary>
    private Surveyor InferScales(TapeEvaluator evaluator, Exchange exchange)
    {
        var rows = new Extent[block.Ports + block.Constraints.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row >= block.Ports ? Extent.Of(formulation.Model.Constraints[block.Constraints[row - block.Ports]])
                : PortAt(row).CouplingRow < 0 ? Extent.Free
                : Extent.Ignored;
        }

        var surveyor = new Surveyor(evaluator, program.Numbers, extents, rows, built.OwnObjective);
        if (wasDefined is null)
            (wasDefined, hasUnknownScales) = (surveyor.Survey(scales), block.Ports > 0 && Array.IndexOf(scales, 0) >= 0);
        if (exchange.Settings.ObjectiveScale == 0 || !hasUnknownScales)
            return surveyor;
        for (int row = 0; row < block.Ports && PortAt(row).CouplingRow < 0; row++)
            rows[row] = new Extent(-exchange.Scales[block.FirstPort + row], exchange.Scales[block.FirstPort + row], 0, double.NaN);
        surveyor.Complete(scales);
        hasUnknownScales = false;
        return surveyor;
    }

    private void Survey(TapeEvaluator evaluator, Exchange exchange, ref Reply reply)
    {
        bool isFirst = exchange.Settings.ObjectiveScale == 0;
        if (!isFirst && !reply.HasUnknownScales)
            return;
        var surveyor = InferScales(evaluator, exchange);
        (reply.Influence, reply.HasUnknownScales) = (surveyor.ObjectiveSwing(scales), hasUnknownScales);
        if (!isFirst)
            return;

        bool isDefined = wasDefined == true;
        reply.Outcome = isDefined ? SolverOutcome.Converged : SolverOutcome.Undefined;
        reply.Failure = isDefined ? null : DescribeFailure(evaluator);
        reply.Objective = evaluator.Values[built.OwnObjective];
        for (int row = 0; row < block.Ports && PortAt(row).CouplingRow < 0; row++)
        {
            int slot = Tape.Rows[row];
            exchange.Scales[block.FirstPort + row] = slot < scales.Length ? scales[slot] : surveyor.SizeOf(slot);
        }

        // Scales come from the model's own start, so that they are the same in every solve; first values from the warm one.
        if (warmStart is not null && isDefined)
        {
            for (int k = 0; k < scales.Length; k++)
                evaluator.Values[k] = warmStart.Values[block.Variables[k]] is var value and not double.NaN ? value : evaluator.Values[k];
            evaluator.Evaluate(program.Numbers);
        }

        for (int row = 0; row < block.Ports; row++)
            exchange.Values[block.FirstPort + row] = evaluator.Values[Tape.Rows[row]];
    }

    /// <summary>Scales the program, with the coordinator's scales for the ports, and puts it at its start.</summary>
    private void Prepare(InteriorPointSolver solver, Exchange exchange)
    {
        var surveyor = InferScales(solver.Functions.Evaluator, exchange);
        for (int row = 0; row < block.Ports; row++)
        {
            if (Tape.Rows[row] < scales.Length && PortAt(row).CouplingRow < 0)
                scales[Tape.Rows[row]] = exchange.Scales[block.FirstPort + row];
        }

        surveyor.Prepare(program, scales);
        for (int row = 0; row < block.Ports; row++)
        {
            var extent = PortAt(row).CouplingRow is var coupling and >= 0 ? Extent.Of(formulation.Model.Constraints[formulation.Coupling.Rows[coupling].Constraint]) : Extent.Free;
            Surveyor.Set(program, program.Variables + row, extent, exchange.Scales[block.FirstPort + row]);
        }

        program.RescaleObjective(exchange.Settings.ObjectiveScale);
        if (warmStart is not null)
        {
            SetPorts(exchange);
            WarmStarts.Apply(solver, program, warmStart, block.Variables, block.Ports, block.Constraints);
        }

        program.Save(kept = new double[program.StateLength]);
    }

    private void SetPorts(Exchange exchange)
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            bool isLinked = exchange.Softness[port] != Exchange.Unlinked;
            (program.Softness[row], program.Estimate[row]) = isLinked ? (exchange.Softness[port], exchange.Estimates[port]) : (1, 0);
            if (isLinked && PortAt(row).CouplingRow < 0)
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
            outcome = Restarts.Solve(solver, program, goal with { CautiousRows = 0 }, extents, outcome);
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
        for (int k = 0; k < scales.Length; k++)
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

        double[] multipliers = new double[block.Constraints.Length];
        for (int k = 0; k < multipliers.Length; k++)
            multipliers[k] = program.UnscaledMultiplier(block.Ports + k);
        return Measurement.Of(evaluator, program.Numbers, program.Scale, built.OwnObjective, prices, multipliers);
    }

    private string DescribeFailure(TapeEvaluator evaluator) =>
        UndefinedPoint.Describe(evaluator, formulation.Model.Source, variable => formulation.Model.NameOfVariable(block.Variables[variable]));
}
