using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem's answer to a <see cref="JudgeRequest"/>. With tools it is of the centre, from real calls.</summary>
internal readonly struct LocalJudge(
    Formulation formulation, int index, BlockFunctions built, NonlinearProgram program, LocalRegion? local, double[] objectiveSwings)
{
    private readonly BoundModel model = formulation.Model;
    private readonly Block block = formulation.Blocks[index];

    /// <summary>Replies with the norms, and returns all that they were reduced from.</summary>
    public Measurement Answer(TapeEvaluator evaluator, JudgeRequest request)
    {
        var measurement = local?.Region.MeasureCentre(local.TapeOf(evaluator), [.. block.PortsOf(request.Prices)]) ?? Measure(evaluator, request);
        var sizes = new SubsystemSizes(model, formulation.Kind == FormulationKind.Whole ? block.Variables : null, measurement.Variables, objectiveSwings);
        var norms = Reduce(measurement, request.ObjectiveUnit, sizes);
        var conflict = request.Violation > 0 ? TestConflict(measurement) : default;
        measurement.Ports.CopyTo(block.PortsOf(request.Reply.Ports));
        request.Reply.Blocks[index] = new BlockJudgement(measurement.Objective, measurement.Swing, norms, conflict, sizes.OfAll);
        return measurement;
    }

    public void Answer(TapeEvaluator evaluator, DesignRequest request)
    {
        if (!request.IsUntested)
        {
            request.Answer(block, Answer(evaluator, request.Judged));
            return;
        }

        for (int k = 0; k < block.Variables.Length; k++)
            request.Answer(block.Variables[k], VariableMeasure.Unmeasured(ValueOf(k)));
    }

    private double ValueOf(int k)
    {
        var variable = model.Variables[block.Variables[k]];
        return Math.Clamp(program.Primal[k] * program.Scale[k], variable.Lower, variable.Upper);
    }

    private Measurement Measure(TapeEvaluator evaluator, JudgeRequest request)
    {
        for (int k = 0; k < block.Variables.Length; k++)
            evaluator.Values[k] = ValueOf(k);

        var agreed = block.PortsOf(request.Agreed);
        for (int row = 0; row < agreed.Length; row++)
        {
            if (!double.IsNaN(agreed[row]))
                evaluator.Values[evaluator.Tape.Rows[row]] = agreed[row];
        }

        var rows = new (double, Extent)[block.Constraints.Length];
        for (int k = 0; k < rows.Length; k++)
            rows[k] = (MultiplierOf(block.Ports + k, request.Violation), model.Constraints[block.Constraints[k]].ToExtent());
        var scales = program.Scale.AsSpan(0, block.Variables.Length);
        return Measurement.Of(evaluator, program.Numbers, scales, built.OwnObjective, block.PortsOf(request.Prices), rows, request.Violation);
    }

    private double MultiplierOf(int row, double violation) =>
        ConflictTest.Counted(program.UnscaledMultiplier(row), program.Scale[program.Variables + row], violation);

    /// <summary>The derivative by a variable that a port shows has parts elsewhere, so the coordinator judges that one.</summary>
    private bool IsLocal(int k) => formulation.Wiring.QuantityOfVariable[block.Variables[k]] < 0;

    private KktNorms Reduce(Measurement measurement, double unit, SubsystemSizes sizes)
    {
        var norms = default(KktNorms);
        for (int k = 0; k < block.Constraints.Length; k++)
        {
            var row = model.Constraints[block.Constraints[k]];
            double own = SubsystemSizes.UnitFor(sizes.Of(row.Subsystem), unit);
            norms = norms.With(KktNorms.Of(row, measurement.Constraints[k], own).WithGapTimes(unit / own));
        }

        for (int k = 0; k < block.Variables.Length; k++)
        {
            var variable = model.Variables[block.Variables[k]];
            double own = SubsystemSizes.UnitFor(sizes.Of(variable.Subsystem), unit);
            if (IsLocal(k))
                norms = norms.With(KktNorms.Of(variable, measurement.Variables[k], own).WithGapTimes(unit / own));
        }

        return norms;
    }

    private ConflictTest TestConflict(Measurement measurement)
    {
        var test = default(ConflictTest);
        for (int k = 0; k < block.Constraints.Length; k++)
            test = test.With(ConflictTest.Of(model.Constraints[block.Constraints[k]], measurement.Constraints[k]));
        for (int k = 0; k < block.Variables.Length; k++)
        {
            if (IsLocal(k))
                test = test.With(ConflictTest.Of(model.Variables[block.Variables[k]], measurement.Variables[k]));
        }

        return test;
    }
}
