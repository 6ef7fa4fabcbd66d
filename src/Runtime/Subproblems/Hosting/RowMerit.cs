using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// One owner's constraints in the merit function of the trust-region method. Each violation costs its multiplier, so that a
/// solution of the stand-in problem promises a gain; what goes beyond that solution's own violation costs more.
/// </summary>
/// <param name="rows">The bounds.</param>
internal sealed class RowMerit(Extent[] rows)
{
    /// <summary>A penalty is exact once its weight exceeds the multiplier. Twice this margin costs a twentieth more calls.</summary>
    public const double WeightMargin = 1.5;

    // The scaled weight of a row without a multiplier, which a step may yet break.
    private const double LeastWeight = 0.1;

    // A row with this share of its size to spare does not bind, whatever the barrier leaves of its multiplier.
    private const double IdleSlack = 1e-3;

    private readonly double[] surcharges = new double[rows.Length];

    // The violation of each row.
    private readonly double[] atCentre = new double[rows.Length], atTrial = new double[rows.Length], predicted = new double[rows.Length];

    /// <summary>From the latest stand-in problem.</summary>
    public double[] Multipliers { get; } = new double[rows.Length];

    /// <summary>Sets the weights from the solution of a stand-in problem.</summary>
    public void Reweigh(ConstraintMeasure[] measures, double[] swings, in TrialSettings settings)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            // With a multiplier of exactly zero, a constraint needs no slopes.
            var (value, size, multiplier, _, _, _) = measures[row];
            double slack = SlackOf(row, value);
            bool isIdle = Math.Abs(multiplier) * size < settings.NegligibleForce && slack > IdleSlack * size;
            Multipliers[row] = isIdle ? 0 : multiplier;

            double least = swings[row] > 0 ? LeastWeight * settings.ObjectiveScale / swings[row] : 0;
            surcharges[row] = Math.Max((WeightMargin - 1) * Math.Abs(multiplier), least);
            predicted[row] = Math.Max(0, -slack);
        }
    }

    /// <summary>The penalties and violations of a trial.</summary>
    public TrialMerit Of(ConstraintMeasure[] measures, double[] swings)
    {
        var merit = default(TrialMerit);
        for (int row = 0; row < rows.Length; row++)
        {
            double violation = atTrial[row] = Math.Max(0, -SlackOf(row, measures[row].Value));
            merit = merit.With(new TrialMerit
            {
                Penalty = PenaltyOf(row, violation),
                CentrePenalty = PenaltyOf(row, atCentre[row]),
                CentrePrice = Math.Abs(Multipliers[row]) * atCentre[row],
                Violation = violation == 0 ? 0 : violation / measures[row].Size,
                ScaledViolation = violation == 0 ? 0 : violation / Vectors.Larger(violation, swings[row]),
            });
        }

        return merit;
    }

    public void AcceptTrial() => atTrial.CopyTo(atCentre, 0);

    public void Carry(Wire wire)
    {
        foreach (double[] field in (double[][])[Multipliers, surcharges, atCentre, atTrial, predicted])
            wire.Slice<double>(field);
    }

    private double SlackOf(int row, double value) => Math.Min(value - rows[row].Lower, rows[row].Upper - value);

    private double PenaltyOf(int row, double violation) =>
        Math.Abs(Multipliers[row]) * violation + surcharges[row] * Math.Max(0, violation - predicted[row]);
}
