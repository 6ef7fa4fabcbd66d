using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>The model with stand-ins for its tools, within the trust region, as any method solves it. That costs no call.</summary>
internal sealed class StandInProblem(Rounds rounds, SolveOptions options, Regions regions)
{
    // A stand-in problem that takes longer is in trouble, and a smaller region is the better cure.
    private const int MostNewtonRounds = 150;
    private const int MostSweeps = 20_000;

    // It is solved to this share of the tolerance, so that its own error costs no call; but not to below rounding.
    private const double ToleranceShare = 0.1, LeastTolerance = 1e-11;

    // Under strain the objective's last digits are lost beside the penalty, and the tolerance grows by up to this.
    private const double MostLoosening = 1e3;

    // A constraint whose force is this share of the tolerance does not bind.
    private const double IdleShare = 0.01;

    private readonly Formulation formulation = rounds.Formulation;
    private readonly Elasticity elasticity = new();
    private OptimalityJudge? judge;
    private double[]? linkPrices;

    /// <summary>What the real objective's changes are measured by; null until the start has been surveyed.</summary>
    public ObjectiveSize? Size { get; private set; }

    private bool IsOfSweeps => formulation.Kind == FormulationKind.Sweeps;

    /// <summary>Surveys the subsystems at the centre. The first survey settles the sizes that the trust region is measured in.</summary>
    public ProblemScales Survey()
    {
        var scales = new ProblemScales(rounds, regions.Coupling.Extents);
        if (Size is null)
            regions.Coupling.AdoptScales([.. scales.Quantities.Select(quantity => quantity.Scale)]);
        Size ??= scales.Objective;
        judge = new OptimalityJudge(rounds, scales, Size, regions.MeasureCouplingCentre);
        return scales;
    }

    /// <summary>Solves it with constraints stiff enough to be met if they can be, and returns what the stand-ins say there.</summary>
    public TrialMerit Solve(in TrialMerit centre, Course course, double tightening)
    {
        TrialMerit step;
        do
        {
            regions.Make(new Move(Destination.Centre, IsBest: false, course.Radius));
            step = SolveOnce(Survey(), centre, tightening);
        }
        while (rounds.Allow() && elasticity.Stiffen(centre, step, course.IsCutShort(step), options.Tolerance, ObjectiveScaleAt(centre)));
        return step;
    }

    /// <summary>Whether a solution shows the centre to be a stationary point of the violation.</summary>
    public bool ShowsLeastViolation(in TrialMerit centre, in TrialMerit step, Course course) =>
        elasticity.ShowsLeastViolation(centre, step, course, ObjectiveScaleAt(centre));

    public void NoteNewCentre() => elasticity.Relax();

    /// <summary>Tests the centre from real calls, with the multipliers of the last solution.</summary>
    public Certificate TestCentre(double objective)
    {
        var certificate = judge!.Test(regions.AgreementAt(objective));
        linkPrices = IsOfSweeps ? judge.LinkPrices() : null;
        return certificate;
    }

    public Design CollectCentre() => judge!.CollectDesign();

    /// <param name="scales">From a survey since the last move.</param>
    /// <param name="tolerance">How well the copies are to agree.</param>
    /// <param name="rowSoftness">By how much a constraint gives way for each unit of its multiplier, scaled.</param>
    public ICoordinationMethod NewMethod(ProblemScales scales, double tolerance, double rowSoftness)
    {
        var context = new CoordinationContext(rounds, scales, options with { Tolerance = tolerance }, WarmStart(), EndOuterIteration: _ => { })
        {
            StoppingRule = patience => new Settling(tolerance, patience),
            RowSoftness = rowSoftness,
            Strain = elasticity.Strain,
        };
        return context.NewMethod();
    }

    public void Carry(Wire wire)
    {
        elasticity.Carry(wire);
        linkPrices = wire.Array(linkPrices);
        var (scale, variables, first) = (wire.Value(Size?.Scale ?? 0), wire.Value(Size?.Variables ?? 0), wire.Value(Size?.First ?? 0));
        if (wire.IsReading)
            Size = new ObjectiveSize(scale, variables, first);
    }

    private double ObjectiveScaleAt(in TrialMerit centre) => Math.Max(Size!.Scale, Size.UnitAt(centre.Objective));

    private TrialMerit SolveOnce(ProblemScales scales, in TrialMerit centre, double tightening)
    {
        double unit = Size!.UnitAt(centre.Objective);
        var solution = regions.AgreementAt(centre.Objective);
        if (scales.Failure is null)
        {
            // The stand-in problem has a unit of its own, which may be the coarser.
            double share = ToleranceShare * tightening * Math.Min(1, unit / scales.Objective.UnitAt(centre.Objective));
            share *= Math.Min(MostLoosening, elasticity.Strain);
            var method = NewMethod(scales, Math.Max(LeastTolerance, share * options.Tolerance), elasticity.SoftnessAt(centre));

            // However the method ends, its point is a step like any other.
            rounds.Within(IsOfSweeps ? MostSweeps : MostNewtonRounds, method.Run);
            solution = method.Agreement;
        }

        return regions.Predict(solution, IdleShare * options.Tolerance * unit, scales.Objective.Scale);
    }

    // The paper's loops take long to find the prices, which change little from one centre to the next.
    private WarmStart? WarmStart()
    {
        if (linkPrices is null)
            return null;
        double[] values = [.. formulation.Model.Variables.Select(_ => double.NaN)];
        double[] multipliers = [.. formulation.Model.Constraints.Select(_ => double.NaN)];
        foreach (var (row, multiplier) in formulation.Coupling.Rows.Zip(regions.Coupling.Multipliers))
            multipliers[row.Constraint] = multiplier;
        return new WarmStart(values, multipliers, linkPrices);
    }
}
