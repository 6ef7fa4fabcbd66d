using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>One subproblem's answers to the requests of the trust-region method on stand-ins.</summary>
internal sealed class LocalRegion(Formulation formulation, int index, BlockFunctions built)
{
    private readonly Block block = formulation.Blocks[index];

    public Region Region { get; } = new(
        formulation,
        formulation.Blocks[index].Variables,
        Array.ConvertAll(formulation.Blocks[index].Constraints, constraint => formulation.Model.Constraints[constraint].ToExtent()),
        built.StandIns!);

    public RegionTape TapeOf(TapeEvaluator evaluator) => new(evaluator, built.Numbers, built.OwnObjective, block.Ports);

    public void Try(TapeEvaluator evaluator, NonlinearProgram program, TrialRequest request)
    {
        if (request.Settings.Kind == TrialKind.Start)
            Region.TryStart(request.Settings.Attempt);
        else if (request.Settings.Kind == TrialKind.Probe)
            Region.TryProbe();
        else if (request.Settings.Kind == TrialKind.Solution)
            TrySolution(program, request);

        var (merit, measurement) = Region.Evaluate(request.Settings, TapeOf(evaluator));
        bool isDefined = merit.IsDefined;
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            request.Reply.Values[port] = measurement.Ports[row].Value;
            isDefined &= formulation.Wiring.Ports[port].Quantity < 0 || double.IsFinite(measurement.Ports[row].Value);
        }

        request.Reply.Blocks[index] = isDefined ? merit : merit with { Objective = double.NaN };
        request.Reply.Failures[index] = isDefined ? null : formulation.DescribeFailure(index, evaluator);
    }

    private void TrySolution(NonlinearProgram program, TrialRequest request)
    {
        Region.TrySolution(k => program.Primal[k] * program.Scale[k], row => program.UnscaledMultiplier(block.Ports + row));
        var agreed = block.PortsOf(request.Agreed);
        for (int row = 0; row < agreed.Length; row++)
        {
            if (!double.IsNaN(agreed[row]))
                Region.Trial[program.Structure.Tape.Rows[row]] = agreed[row];
        }
    }
}
