using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// One subproblem's side of settling the scales. It proposes what its own functions tell; a port that nothing here gives a
/// size takes the coordinator's, and may in turn size the local variables behind it.
/// </summary>
internal sealed class LocalScaling(Formulation formulation, Block block, BlockProgram built)
{
    private readonly double[] scales = new double[block.Variables.Length];
    private bool? isDefined;
    private bool hasUnknownScales;

    public Extent[] Extents { get; } = Array.ConvertAll(block.Variables, formulation.ExtentOf);

    /// <summary>Answers a survey. Returns true for the first, which leaves the evaluator at the start.</summary>
    public bool Survey(TapeEvaluator evaluator, Exchange exchange, ref Reply reply)
    {
        if (exchange.AreScalesSettled && !reply.HasUnknownScales)
            return false;
        var surveyor = Infer(evaluator, exchange);
        (reply.Influence, reply.HasUnknownScales) = (surveyor.ObjectiveSwing(scales), hasUnknownScales);
        if (exchange.AreScalesSettled)
            return false;

        reply.Outcome = isDefined == true ? SolverOutcome.Converged : SolverOutcome.Undefined;
        for (int row = 0; row < block.Ports && CouplingRowAt(row) < 0; row++)
        {
            int slot = evaluator.Tape.Rows[row];
            exchange.Scales[block.FirstPort + row] = slot < scales.Length ? scales[slot] : surveyor.SizeOf(slot);
        }

        return true;
    }

    /// <summary>Scales the program, with the coordinator's scales for the ports. It comes out the same with or without a survey before.</summary>
    public void Apply(TapeEvaluator evaluator, Exchange exchange)
    {
        var program = built.Program;
        var surveyor = Infer(evaluator, exchange);
        for (int row = 0; row < block.Ports && CouplingRowAt(row) < 0; row++)
        {
            if (evaluator.Tape.Rows[row] < scales.Length)
                scales[evaluator.Tape.Rows[row]] = exchange.Scales[block.FirstPort + row];
        }

        surveyor.Prepare(program, scales);
        for (int row = 0; row < block.Ports; row++)
        {
            var extent = CouplingRowAt(row) is var coupling and >= 0 ? formulation.Model.Constraints[formulation.Coupling.Rows[coupling].Constraint].ToExtent() : Extent.Free;
            Surveyor.Set(program, program.Variables + row, extent, exchange.Scales[block.FirstPort + row]);
        }

        program.RescaleObjective(exchange.Settings.ObjectiveScale);
    }

    private int CouplingRowAt(int row) => formulation.Wiring.Ports[block.FirstPort + row].CouplingRow;

    private Surveyor Infer(TapeEvaluator evaluator, Exchange exchange)
    {
        var rows = new Extent[block.Ports + block.Constraints.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row >= block.Ports ? formulation.Model.Constraints[block.Constraints[row - block.Ports]].ToExtent()
                : CouplingRowAt(row) < 0 ? Extent.Free
                : Extent.Ignored;
        }

        var surveyor = new Surveyor(evaluator, built.Program.Numbers, Extents, rows, built.OwnObjective);
        if (isDefined is null)
            (isDefined, hasUnknownScales) = (surveyor.Survey(scales), block.Ports > 0 && Array.IndexOf(scales, 0) >= 0);
        if (!exchange.AreScalesSettled || !hasUnknownScales)
            return surveyor;
        for (int row = 0; row < block.Ports && CouplingRowAt(row) < 0; row++)
            rows[row] = new Extent(-exchange.Scales[block.FirstPort + row], exchange.Scales[block.FirstPort + row], 0, double.NaN);
        surveyor.Complete(scales);
        hasUnknownScales = false;
        return surveyor;
    }
}
