using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// One owner's part of the trust-region method on stand-ins: its variables at the centre, at the trial and at the best
/// design so far, its stand-ins, and its rows' share of the merit function. A subsystem has one, and so have the
/// coupling functions. All is in the model's units.
/// </summary>
/// <param name="formulation">The declarations.</param>
/// <param name="variables">The model's variable for each of the tape's, or -1 for what a subsystem computes.</param>
/// <param name="rows">The bounds of the constraints.</param>
/// <param name="standIns">The tools on the tape.</param>
internal sealed class Region(Formulation formulation, int[] variables, Extent[] rows, StandInSet standIns)
{
    private readonly double[] best = new double[variables.Length];
    private readonly RowMerit rowMerit = new(rows);

    // From the survey of the start; null until then.
    private double[]? scales;
    private double radius = double.PositiveInfinity;

    public StandInSet StandIns => standIns;

    public double[] Centre { get; } = new double[variables.Length];

    /// <summary>The caller sets it.</summary>
    public double[] Trial { get; } = new double[variables.Length];

    /// <summary>Of the rows, from the latest stand-in problem.</summary>
    public double[] Multipliers => rowMerit.Multipliers;

    public bool HasScales => scales is not null;

    /// <summary>The size of each variable at the centre.</summary>
    public double[] Sizes => [.. Centre.Select((value, k) => Vectors.Larger(scales?[k] ?? Declared(k).Guess, Math.Abs(value)))];

    /// <summary>The variables of the stand-in problem: they start at the centre, and those that reach a tool stay in the box.</summary>
    public Extent[] Extents => [.. Enumerable.Range(0, variables.Length).Select(ExtentOf)];

    public void AdoptScales(ReadOnlySpan<double> surveyed)
    {
        scales = surveyed[..variables.Length].ToArray();
        for (int k = 0; k < scales.Length; k++)
        {
            // A warm start on a bound at zero is no size. Nor is a slope near zero, in a stand-in that knows no curvature yet.
            var declared = Declared(k);
            double range = declared.Upper - declared.Lower;
            double plausible = Math.Max(declared.Guess, double.IsFinite(range) ? range : Math.Max(1, Math.Abs(Centre[k])));
            scales[k] = Math.Max(declared.Scale > 0 ? 0 : declared.StartSize, IsBoxed(k) ? Math.Min(scales[k], plausible) : scales[k]);
        }
    }

    public void TryStart(int attempt)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            var start = variables[k] < 0 ? Extent.Free : formulation.ExtentOf(variables[k]);
            Trial[k] = attempt < 0 ? start.Start : start.Candidate(attempt, variables[k], start.Guess);
        }
    }

    public void TryProbe()
    {
        for (int k = 0; k < variables.Length; k++)
            Trial[k] = IsBoxed(k) ? BoxOf(k).Probe() : Centre[k];
    }

    /// <summary>Takes the solution of the stand-in problem as the trial.</summary>
    public void TrySolution(Func<int, double> valueOf, Func<int, double> multiplierOf)
    {
        for (int k = 0; k < variables.Length; k++)
            Trial[k] = Math.Clamp(valueOf(k), Declared(k).Lower, Declared(k).Upper);
        for (int row = 0; row < rows.Length; row++)
            Multipliers[row] = multiplierOf(row) is var multiplier && double.IsFinite(multiplier) ? multiplier : 0;
    }

    /// <summary>Evaluates the trial, which the evaluator holds afterwards.</summary>
    /// <param name="settings">Whether to call the tools.</param>
    /// <param name="tape">The functions.</param>
    public (TrialMerit Merit, Measurement Measurement) Evaluate(in TrialSettings settings, RegionTape tape)
    {
        Trial.CopyTo(tape.Evaluator.Values, 0);
        var unpriced = new Price[tape.Ports];
        bool isReal = settings.Kind != TrialKind.Solution;
        if (isReal)
            standIns.Call(tape.Evaluator, tape.Numbers);
        var measurement = isReal ? MeasureReally(tape, unpriced) : Measure(tape, unpriced);

        double[] swings = Swings(tape);
        double[] rowSwings = [.. Enumerable.Range(tape.Ports, rows.Length).Select(row => swings[tape.Evaluator.Tape.Rows[row]])];
        if (!isReal)
            rowMerit.Reweigh(measurement.Constraints, rowSwings, settings);
        var merit = rowMerit.Of(measurement.Constraints, rowSwings) with
        {
            Objective = measurement.Objective,
            Step = Enumerable.Range(0, variables.Length).Where(IsBoxed).Select(k => BoxOf(k).RadiusOf(Trial[k])).DefaultIfEmpty().Max(),
            Noise = RowMerit.WeightMargin * standIns.LagrangianNoise,
            Surprise = standIns.Surprise,
        };
        return (merit, measurement);
    }

    /// <summary>Measures the centre from real calls alone, and notes which outputs matter there.</summary>
    public Measurement MeasureCentre(RegionTape tape, Price[] prices)
    {
        Centre.CopyTo(tape.Evaluator.Values, 0);
        var measurement = MeasureReally(tape, prices);
        standIns.Weigh(tape.Evaluator);

        // An optimum of zero is measured by the variables' full sizes: no difference could resolve a thousandth of that.
        return measurement with { Swing = Swings(tape)[tape.Objective] };
    }

    public void Make(in Move move)
    {
        if (move.IsBest)
            KeepTrialAsBest();
        if (move.Destination == Destination.Best)
            TryBest();
        if (move.Destination == Destination.CentreAlone)
            standIns.SetAside((standIn, sample) => sample == standIn.Trial && sample != standIn.Centre);
        if (move.Destination == Destination.TrialAlone)
            standIns.SetAside((_, _) => true);
        if (move.Destination >= Destination.Trial)
            AcceptTrial();
        radius = move.Radius;
        standIns.Refit();
    }

    public ToolState Improve(Improvement improvement, double negligible)
    {
        bool hasChanged = standIns.Improve(improvement, negligible);
        standIns.Refit();
        return new ToolState(hasChanged, standIns.IsUnexplored, standIns.LagrangianNoise, NoiseReport.Of(standIns), NoiseReport.FailedDifference(standIns));
    }

    public void Carry(Wire wire)
    {
        foreach (double[] field in (double[][])[Centre, Trial, best])
            wire.Slice<double>(field);
        rowMerit.Carry(wire);
        (scales, radius) = (wire.Array(scales, variables.Length), wire.Value(radius));
        standIns.Carry(wire);
        if (wire.IsReading && (radius < 0 || Enumerable.Range(0, variables.Length).Where(IsBoxed).Any(HasEmptyBox)))
            throw new InvalidDataException("The trust region is empty.");
    }

    private bool HasEmptyBox(int k) => scales![k] < 0 || Centre[k] < Declared(k).Lower || Centre[k] > Declared(k).Upper;

    private Extent Declared(int k) => variables[k] < 0 ? Extent.Free : formulation.Model.Variables[variables[k]].ToExtent();

    private bool IsBoxed(int k) => scales is not null && variables[k] >= 0 && formulation.ReachesTool[variables[k]];

    private TrustBox BoxOf(int k) => new(Declared(k), scales![k], Centre[k], variables[k]);

    private Extent ExtentOf(int k)
    {
        if (variables[k] < 0)
            return Extent.Free;
        var extent = Declared(k) with { Start = Centre[k] };
        if (scales is null)
            return extent;
        var (lower, upper) = IsBoxed(k) && double.IsFinite(radius) ? BoxOf(k).Bounds(radius) : (extent.Lower, extent.Upper);
        return new Extent(lower, upper, Centre[k], Math.Max(Math.Abs(Centre[k]), scales[k]));
    }

    private Measurement Measure(RegionTape tape, Price[] prices) =>
        Measurement.Of(tape.Evaluator, tape.Numbers, Sizes, tape.Objective, prices, [.. Multipliers.Zip(rows)]);

    private Measurement MeasureReally(RegionTape tape, Price[] prices)
    {
        Measurement? measurement = null;
        standIns.Really(() => measurement = Measure(tape, prices));
        return measurement!;
    }

    /// <summary>For each slot of a tape that has been differentiated, how much it changes as a variable moves by its size.</summary>
    private double[] Swings(RegionTape tape)
    {
        double[] swings = tape.Evaluator.Scratch[2];
        Sizes.CopyTo(swings, 0);
        Magnitudes.Swings(tape.Evaluator, swings, withCurvature: true);
        return swings;
    }

    private void KeepTrialAsBest()
    {
        Trial.CopyTo(best, 0);
        foreach (var standIn in standIns.All)
            standIn.Best = standIn.Trial;
    }

    private void TryBest()
    {
        best.CopyTo(Trial, 0);
        foreach (var standIn in standIns.All)
            standIn.Trial = standIn.Best;
    }

    private void AcceptTrial()
    {
        Trial.CopyTo(Centre, 0);
        rowMerit.AcceptTrial();
        foreach (var standIn in standIns.All)
            standIn.MoveTo(standIn.Trial);
    }
}

/// <summary>The functions of a region.</summary>
/// <param name="Evaluator">The tape's work space.</param>
/// <param name="Numbers">The tape's numbers.</param>
/// <param name="Objective">The slot of the owner's own objective.</param>
/// <param name="Ports">How many rows come before the constraints.</param>
internal readonly record struct RegionTape(TapeEvaluator Evaluator, double[] Numbers, int Objective, int Ports);
