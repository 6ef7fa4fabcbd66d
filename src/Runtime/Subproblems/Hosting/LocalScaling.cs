using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// One subproblem's side of settling the scales. It proposes what its own functions tell; a port that nothing here gives a
/// size takes the coordinator's, and may in turn size the local variables behind it.
/// </summary>
internal sealed class LocalScaling(Formulation formulation, int index, BlockFunctions built, Extent[] extents)
{
    private readonly Block block = formulation.Blocks[index];
    private readonly double[] scales = new double[formulation.Blocks[index].Variables.Length];
    private bool? isDefined;
    private bool hasUnknownScales;

    /// <summary>Scales come from the model's own start, so that they are the same in every solve; values from the warm one.</summary>
    public void Survey(TapeEvaluator evaluator, SurveyRequest request, WarmStart? warmStart)
    {
        var reply = request.Reply;
        var surveyor = Infer(evaluator, request.PortScales);
        var (swing, variables) = surveyor.ObjectiveSwing(scales);
        reply.Blocks[index] = new BlockSurvey(evaluator.Values[built.OwnObjective], swing, variables, hasUnknownScales);
        reply.Failures[index] = isDefined == true ? null : formulation.DescribeFailure(index, evaluator);
        for (int row = 0; IsQuantity(row); row++)
        {
            int slot = evaluator.Tape.Rows[row];
            reply.ProposedScales[block.FirstPort + row] = slot < scales.Length ? scales[slot] : surveyor.SizeOf(slot);
        }

        if (Array.BinarySearch(formulation.WideBlocks, index) is var wide and >= 0)
            reply.WideShapes[wide] = new ImplicitShape(built.Structure.Pattern, built.Structure.Tape.Variables, block.Ports);
        if (warmStart is not null && isDefined == true)
            EvaluateAt(warmStart, evaluator);
        for (int row = 0; row < block.Ports; row++)
            reply.Values[block.FirstPort + row] = evaluator.Values[evaluator.Tape.Rows[row]];
    }

    /// <summary>Scales the program. It comes out the same with or without a survey before.</summary>
    /// <returns>For each variable, how much it moves the objective at the start.</returns>
    public double[] Apply(TapeEvaluator evaluator, NonlinearProgram program, SettledScales settled)
    {
        var portScales = block.PortsOf(settled.Ports);
        var surveyor = Infer(evaluator, settled.Ports);
        for (int row = 0; IsQuantity(row); row++)
        {
            if (evaluator.Tape.Rows[row] < scales.Length)
                scales[evaluator.Tape.Rows[row]] = portScales[row];
        }

        surveyor.Prepare(program, scales);
        double[] swings = new double[scales.Length];
        surveyor.ObjectiveSwings(scales, swings);
        for (int row = 0; row < block.Ports; row++)
        {
            var extent = IsQuantity(row) ? Extent.Free : formulation.ExtentOfCouplingRow(CouplingRowAt(row));
            Surveyor.Set(program, program.Variables + row, extent, portScales[row]);
        }

        program.RescaleObjective(settled.Objective);
        return swings;
    }

    private int CouplingRowAt(int row) => formulation.Wiring.Ports[block.FirstPort + row].CouplingRow;

    /// <summary>Whether a row shows a linked quantity. Those come first.</summary>
    private bool IsQuantity(int row) => row < block.Ports && CouplingRowAt(row) < 0;

    private void EvaluateAt(WarmStart start, TapeEvaluator evaluator)
    {
        for (int k = 0; k < block.Variables.Length; k++)
        {
            if (start.Values[block.Variables[k]] is var value and not double.NaN)
                evaluator.Values[k] = value;
        }

        evaluator.Evaluate(built.Numbers);
    }

    private Surveyor Infer(TapeEvaluator evaluator, double[]? portScales)
    {
        var rows = new Extent[block.Ports + block.Constraints.Length];
        for (int row = 0; row < block.Ports; row++)
            rows[row] = IsQuantity(row) ? Extent.Free : Extent.Ignored;
        for (int k = 0; k < block.Constraints.Length; k++)
            rows[block.Ports + k] = formulation.Model.Constraints[block.Constraints[k]].ToExtent();

        var surveyor = new Surveyor(evaluator, built.Numbers, extents, rows, built.OwnObjective);
        if (isDefined is null)
        {
            isDefined = surveyor.Survey(scales);
            hasUnknownScales = block.Ports > 0 && Vectors.HasZero(scales);
        }

        if (portScales is null || !hasUnknownScales)
            return surveyor;
        for (int row = 0; IsQuantity(row); row++)
        {
            double scale = portScales[block.FirstPort + row];
            rows[row] = Extent.Free with { Lower = -scale, Upper = scale };
        }

        surveyor.Complete(scales);
        hasUnknownScales = false;
        return surveyor;
    }
}
