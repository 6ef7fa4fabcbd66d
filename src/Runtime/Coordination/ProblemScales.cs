using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>The units in which the coordinator works, settled from the subsystems' survey of their start.</summary>
internal sealed class ProblemScales
{
    private readonly Formulation formulation;

    /// <param name="rounds">The subsystems.</param>
    /// <param name="declared">The bounds and start of each linked quantity, where they are not the model's.</param>
    /// <param name="objective">The objective's size, where the survey is not to find it.</param>
    public ProblemScales(Rounds rounds, Extent[]? declared = null, ObjectiveSize? objective = null)
    {
        formulation = rounds.Formulation;
        Declared = declared ?? Arrays.Of(formulation.Wiring.Quantities.Count, formulation.ExtentOfQuantity);
        Survey = rounds.AskAll(new SurveyRequest(formulation));
        Coupling = formulation.NewCouplingTape();
        CouplingRows = Arrays.Of(formulation.Coupling.Rows.Count, formulation.ExtentOfCouplingRow);
        var proposals = Proposals.Of(formulation, Declared, Survey);
        (Quantities, LargestProposals) = (proposals.Extents, proposals.Largest);

        var (coupling, couplingFailure) = SurveyCoupling();
        Ports = Array.ConvertAll(formulation.Wiring.Ports, ScaleOf);
        Objective = objective ?? SizeObjective(coupling, CompletedSurveys(rounds));
        Settled = new SettledScales(Ports, Objective.Scale);
        rounds.Adopt(Settled);

        int undefined = Array.FindIndex(Survey.Failures, failure => failure is not null);
        if ((undefined < 0 ? couplingFailure : Survey.Failures[undefined]) is { } reason)
            Failure = Verdict.OnSubproblem(undefined, SolverOutcome.Undefined, reason);
    }

    /// <summary>What the subsystems found at their start.</summary>
    public SurveyReply Survey { get; }

    public CouplingTape Coupling { get; }

    /// <summary>Each linked quantity as it was before the survey.</summary>
    public Extent[] Declared { get; }

    /// <summary>The bounds, start and scale of each linked quantity.</summary>
    public Extent[] Quantities { get; }

    /// <summary>For each linked quantity, the largest scale that any subsystem found for it.</summary>
    public double[] LargestProposals { get; }

    public Extent[] CouplingRows { get; }

    /// <summary>One scaled unit of each port, in the model's units.</summary>
    public double[] Ports { get; }

    public ObjectiveSize Objective { get; }

    /// <summary>What the subproblems are told of all this.</summary>
    public SettledScales Settled { get; }

    /// <summary>The verdict, if some function has no value near the start.</summary>
    public Verdict? Failure { get; }

    private double ScaleOf(Port port) => (port.Quantity >= 0 ? Quantities[port.Quantity] : CouplingRows[port.CouplingRow]).Scale;

    /// <summary>Settles the scales of the quantities and the coupling rows.</summary>
    private (BlockSurvey Survey, string? Failure) SurveyCoupling()
    {
        var (tape, numbers) = Coupling;
        var evaluator = new TapeEvaluator(tape);
        var surveyor = new Surveyor(evaluator, numbers, Quantities, CouplingRows, tape.Objective);
        double[] scales = Array.ConvertAll(Quantities, quantity => quantity.Scale > 0 ? quantity.Scale : 0);
        string? failure = surveyor.Survey(scales)
            ? null
            : UndefinedPoint.Describe(evaluator, formulation.Model.Source, formulation.NameOfQuantity, formulation.OffsetOfQuantity);

        for (int quantity = 0; quantity < scales.Length; quantity++)
        {
            if (!(scales[quantity] > 0))
                scales[quantity] = Quantities[quantity].Guess;
            Quantities[quantity] = Quantities[quantity] with { Scale = scales[quantity] };
        }

        var (swing, variables) = surveyor.ObjectiveSwing(scales);
        for (int row = 0; row < CouplingRows.Length; row++)
            CouplingRows[row] = CouplingRows[row] with { Scale = surveyor.ScaleOfRow(row) };
        return (new BlockSurvey(evaluator.Values[tape.Objective], swing, variables, HasUnknownScales: false), failure);
    }

    /// <summary>A subsystem can say how much its variables move its objective only once it knows their sizes.</summary>
    private BlockSurvey[] CompletedSurveys(Rounds rounds)
    {
        int[] unsure = Array.FindAll(formulation.HostedBlocks, block => Survey.Blocks[block].HasUnknownScales);
        if (unsure.Length == 0 || !rounds.Allow())
            return Survey.Blocks;
        var again = new SurveyRequest(formulation) { PortScales = Ports };
        Survey.Blocks.CopyTo(again.Reply.Blocks, 0);
        rounds.Begin();
        rounds.Ask(again, unsure);
        return again.Reply.Blocks;
    }

    private ObjectiveSize SizeObjective(BlockSurvey coupling, BlockSurvey[] blocks)
    {
        var (swing, variables, first) = (coupling.Swing, coupling.ObjectiveVariables, 0.0);
        for (int block = 0; block < blocks.Length; block++)
        {
            swing += blocks[block].Swing;
            variables += blocks[block].ObjectiveVariables;
            first += Survey.Blocks[block].Objective;
        }

        variables = Math.Max(1, variables);
        double scale = swing > 0 && double.IsFinite(swing) ? swing / variables : 1;
        var model = formulation.Model;
        var declared = model.HasAnalyses ? null : new Lazy<double>(() => GraphValues.AtStart(model).Objective());
        return new ObjectiveSize(scale, variables, first + coupling.Objective, declared);
    }
}
