using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Studies;

/// <summary>
/// On a kink, the test of optimality sees one side alone, and the other may fall away: <c>min(0, x)</c> at 0. So an
/// optimum there stands only once solves that start on either side have found nothing better.
/// </summary>
/// <param name="options">The user's.</param>
/// <param name="solve">Solves the same formulation again.</param>
internal sealed class TieBreaking(SolveOptions options, Func<SolveOptions, WarmStart, Outcome> solve)
{
    // In scales: a tenth of this is still beyond what the default tolerance leaves between a design and its kink.
    private const double TieWidth = 1e-3;

    // In scales: clear of a tie, and still on the slopes that meet there.
    private const double SideStep = 1e-2;

    // In tolerances of the objective: two solves of one optimum differ by less.
    private const double LeastGain = 10;

    public Outcome Settle(Outcome outcome)
    {
        var ties = new Ties(outcome.Formulation.Model);
        while (outcome.Verdict.Status == SolveStatus.Optimal && ties.LieOn(place => Beside(outcome, place * TieWidth)))
        {
            var tied = outcome.Design;
            outcome = TrySide(outcome, SideStep);
            if (IsStill(tied))
                outcome = TrySide(outcome, -SideStep);
            if (IsStill(tied))
                break;
        }

        return outcome;

        bool IsStill(Design design) => outcome.Verdict.Status == SolveStatus.Optimal && ReferenceEquals(outcome.Design, design);
    }

    private static double[] Beside(Outcome outcome, double step) => [.. outcome.Design.Variables.Select((variable, index) =>
    {
        var declared = outcome.Formulation.Model.Variables[index];

        // No two variables move alike, or they would keep their tie.
        double share = 0.5 + Scatters.Share(index);
        return Math.Clamp(variable.Value + step * share * variable.Scale, declared.Lower, declared.Upper);
    })];

    /// <summary>The better of an optimum and a solve from beside it, with the work of both.</summary>
    private Outcome TrySide(Outcome tied, double step)
    {
        int? roundsLeft = options.MaxRounds - tied.Counts.Rounds;
        if (roundsLeft <= 0)
            return Unconfirmed(tied, Verdict.Limit);

        var side = solve(
            options with { MaxRounds = roundsLeft, Resume = null, Checkpoint = null, Progress = null },
            tied.Design.ToWarmStart() with { Values = Beside(tied, step) });

        var counts = tied.Counts.Plus(side.Counts);
        if (IsBetter(side, tied))
        {
            var later = side.History.Select(iteration =>
                iteration with { Outer = tied.History.Count + iteration.Outer, Rounds = tied.Counts.Rounds + iteration.Rounds });
            return side with { Counts = counts, History = [.. tied.History, .. later] };
        }

        var kept = tied with { Counts = counts with { OuterIterations = tied.Counts.OuterIterations } };
        bool wasCutShort = side.Verdict.Status is SolveStatus.Limit or SolveStatus.Cancelled || side.Verdict.IsBreakdown;
        return wasCutShort ? Unconfirmed(kept, side.Verdict) with { RanOutOfTime = side.RanOutOfTime } : kept;
    }

    private bool IsBetter(Outcome side, Outcome tied)
    {
        double size = Math.Max(Math.Abs(tied.Certificate.ObjectiveUnit), side.Certificate.ObjectiveUnit);
        bool gains = tied.Certificate.Objective - side.Certificate.Objective > LeastGain * options.Tolerance * size;
        return side.Verdict.Status == SolveStatus.Unbounded || (gains && side.Certificate.Kkt.Feasibility <= options.Tolerance);
    }

    private static Outcome Unconfirmed(Outcome tied, Verdict verdict) =>
        tied with { Verdict = verdict.Of(tied.Certificate) };
}
