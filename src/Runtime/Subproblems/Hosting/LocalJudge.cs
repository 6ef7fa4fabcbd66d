using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem's answer to a <see cref="JudgeRequest"/>. With tools it is of the centre, from real calls.</summary>
internal readonly struct LocalJudge(Formulation formulation, int index, BlockProgram built, LocalRegion? local)
{
    private readonly BoundModel model = formulation.Model;
    private readonly Block block = formulation.Blocks[index];
    private readonly NonlinearProgram program = built.Program;

    /// <summary>Replies with the norms, and returns all that they were reduced from.</summary>
    public Measurement Answer(TapeEvaluator evaluator, JudgeRequest request)
    {
        var measurement = local?.Region.MeasureCentre(local.TapeOf(evaluator), [.. block.PortsOf(request.Prices)]) ?? Measure(evaluator, request);
        var norms = Reduce(measurement, request.ObjectiveUnit);
        measurement.Ports.CopyTo(block.PortsOf(request.Reply.Ports));
        request.Reply.Blocks[index] = new BlockJudgement(measurement.Objective, measurement.Swing, norms);
        return measurement;
    }

    private Measurement Measure(TapeEvaluator evaluator, JudgeRequest request)
    {
        for (int k = 0; k < block.Variables.Length; k++)
        {
            var variable = model.Variables[block.Variables[k]];
            evaluator.Values[k] = Math.Clamp(program.Primal[k] * program.Scale[k], variable.Lower, variable.Upper);
        }

        var agreed = block.PortsOf(request.Agreed);
        for (int row = 0; row < agreed.Length; row++)
        {
            if (!double.IsNaN(agreed[row]))
                evaluator.Values[evaluator.Tape.Rows[row]] = agreed[row];
        }

        var rows = new (double, Extent)[block.Constraints.Length];
        for (int k = 0; k < rows.Length; k++)
            rows[k] = (program.UnscaledMultiplier(block.Ports + k), model.Constraints[block.Constraints[k]].ToExtent());
        var scales = program.Scale.AsSpan(0, block.Variables.Length);
        return Measurement.Of(evaluator, program.Numbers, scales, built.OwnObjective, block.PortsOf(request.Prices), rows);
    }

    private KktNorms Reduce(Measurement measurement, double unit)
    {
        var norms = default(KktNorms);
        for (int k = 0; k < block.Constraints.Length; k++)
            norms = norms.With(KktNorms.Of(model.Constraints[block.Constraints[k]], measurement.Constraints[k], unit));

        // The derivative by a variable that a port shows has parts elsewhere, so the coordinator judges that one.
        for (int k = 0; k < block.Variables.Length; k++)
        {
            if (formulation.Wiring.QuantityOfVariable[block.Variables[k]] < 0)
                norms = norms.With(KktNorms.Of(model.Variables[block.Variables[k]], measurement.Variables[k], unit));
        }

        return norms;
    }
}
