using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The paper's outer loop (section 5), for the methods exact, inexact and alternating.</summary>
internal sealed class MethodOfMultipliers : ICoordinationMethod
{
    // The small weight of section 5.3's trial.
    private const double TrialWeight = 0.1;

    // The first weights that make sense for a scaled problem, and the wider range that a user's own estimate may ask for.
    private const double LeastFirstWeight = 0.5, LargestFirstWeight = 10;
    private const double LeastEstimatedWeight = 1e-3, LargestEstimatedWeight = 1e3;

    // An inner loop this long is creeping, and new multipliers help it more than further sweeps.
    private const int LongestInnerLoop = 1000;

    // A subproblem that fails is tied tighter to its neighbours by this factor, this many times in one inner loop.
    private const double Tightening = 5;
    private const int MostTightenings = 5;

    // The copies have all but stopped once a sweep moves them by this share of their gaps.
    private const double StillShare = 0.1;

    // A gap below this share of the tolerance needs no larger weight.
    private const double NegligibleShare = 1e-3;

    // A gap that changes by less than this share of itself, at the largest weight, is not closing.
    private const double FrozenChange = 0.01;

    // The subproblems' tolerance is this times the root of the barrier parameter, between rounding and a loose sweep.
    private const double ToleranceShare = 0.1, LeastTolerance = 1e-8, LargestTolerance = 1e-4;

    private readonly CoordinationContext context;
    private readonly Rounds rounds;
    private readonly Wiring wiring;
    private readonly ProblemScales scales;
    private readonly Variant variant;
    private readonly SolveRequest request;
    private readonly Penalties penalties;
    private readonly LinkingConstraints linking;
    private readonly BlockCoordinateDescent descent;
    private readonly IStoppingRule convergence;
    private double innerTolerance;
    private bool hasWeights;

    // Whether the subproblems' latest solutions stand.
    private Memory memory = Memory.Keep;

    public MethodOfMultipliers(CoordinationContext context)
    {
        (this.context, rounds, wiring, scales) = (context, context.Rounds, context.Formulation.Wiring, context.Scales);
        variant = Variant.Of(context.Options);
        innerTolerance = variant.FirstInnerTolerance;
        request = context.NewSolveRequest();
        penalties = new Penalties(wiring.LinkEnds.Length + scales.CouplingRows.Length, variant.Beta, variant.Gamma);
        linking = new LinkingConstraints(context, penalties);
        descent = new BlockCoordinateDescent(context, request, linking);
        convergence = context.StoppingRule(variant.Patience);
        Array.Fill(penalties.Weights, Math.Min(context.Options.InitialWeight ?? 1, Penalties.LargestWeight));
        hasWeights = context.Options.InitialWeight is not null || context.Start is not null || penalties.Weights.Length == 0;
        StartCopies();
        StartMultipliers();
    }

    public Agreement Agreement
    {
        get
        {
            double[] values = new double[wiring.Quantities.Count];
            for (int port = 0; port < wiring.Ports.Length; port++)
            {
                if (IsOwned(port))
                    values[wiring.Ports[port].Quantity] = linking.Copies[port] * scales.Ports[port];
            }

            return new Agreement(values, [.. scales.CouplingRows.Select(CouplingMultiplier)], Objective);
        }
    }

    private double Objective => request.Reply.Objective + linking.CouplingObjective;

    private double Tolerance => context.Options.Tolerance;

    public Verdict Run()
    {
        linking.Evaluate();
        if (!hasWeights && rounds.Allow())
            ChooseInitialWeights();
        while (rounds.Allow())
        {
            if ((Minimize() ?? EndOuterIteration()) is { } verdict)
                return verdict;
            UpdatePenalties();
        }

        return Verdict.Limit;
    }

    public LinkState StateOf(int link) => wiring.LinkEnds[link] is var (from, to, _) && scales.Ports[to] is var scale
        ? new LinkState(scale * linking.Copies[from], scale * linking.Copies[to])
        : default;

    public double[][] Save() => [linking.Copies, penalties.Multipliers, penalties.Weights, penalties.Previous, [innerTolerance]];

    public void Restore(double[][] state)
    {
        foreach (var (own, saved) in Save().Zip(state))
            saved.CopyTo(own, 0);
        (innerTolerance, hasWeights) = (state[^1][0], true);
    }

    /// <summary>Whether a port's value is the one that the coupling functions read.</summary>
    private bool IsOwned(int port) => wiring.QuantityAt(port) is { Variable: var variable }
        && (variable < 0 || context.Formulation.Partition.Owners[variable] == wiring.Ports[port].Block);

    private double CouplingMultiplier(Extent row, int index) =>
        linking.ImpliedMultiplier(wiring.LinkEnds.Length + index) * scales.Objective.Scale / row.Scale;

    private void StartCopies()
    {
        request.Reply.Values.CopyTo(linking.Copies, 0);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (wiring.QuantityAt(port) is not { Variable: var variable })
                continue;
            var extent = scales.Quantities[wiring.Ports[port].Quantity];
            double earlier = context.Start is { } start && variable >= 0 ? start.Values[variable] : double.NaN;
            double value = double.IsNaN(earlier) ? extent.Candidate(0, 0, extent.Scale) : Math.Clamp(earlier, extent.Lower, extent.Upper);
            linking.Copies[port] = value / extent.Scale;
        }
    }

    private void StartMultipliers()
    {
        for (int link = 0; link < wiring.LinkEnds.Length; link++)
            penalties.Multipliers[link] = context.WarmMultiplier(link);
        for (int row = 0; row < scales.CouplingRows.Length; row++)
        {
            int constraint = context.Formulation.Coupling.Rows[row].Constraint;
            if (context.Start?.Multipliers[constraint] is { } multiplier and not double.NaN)
                penalties.Multipliers[wiring.LinkEnds.Length + row] = multiplier * scales.CouplingRows[row].Scale / scales.Objective.Scale;
        }
    }

    /// <summary>Section 5.3: one sweep with small weights shows how large q can be, and is then forgotten.</summary>
    private void ChooseInitialWeights()
    {
        Array.Fill(penalties.Weights, TrialWeight);
        bool isSolved = Sweep(Memory.Continue).Outcome == SolverOutcome.Converged;
        double? given = context.Options.ObjectiveEstimate / scales.Objective.Scale;
        double weight = isSolved ? Penalties.InitialWeight(given ?? scales.Objective.Variables, linking.Values) : 1;
        var (least, largest) = given is null ? (LeastFirstWeight, LargestFirstWeight) : (LeastEstimatedWeight, LargestEstimatedWeight);
        Array.Fill(penalties.Weights, Math.Clamp(weight, least, largest));
        descent.Undo();
        memory = Memory.Revert;
    }

    /// <summary>The inner loop. Returns a verdict if the solve cannot go on.</summary>
    private Verdict? Minimize()
    {
        double previous = double.NaN;
        for (int sweeps = 0, tightenings = 0; rounds.Allow(); sweeps++)
        {
            var (block, outcome) = Sweep(memory);
            memory = outcome == SolverOutcome.Converged ? Memory.Keep : Memory.Revert;
            if (outcome is SolverOutcome.Unbounded or SolverOutcome.Infeasible && ++tightenings <= MostTightenings)
            {
                linking.Tighten(context.Formulation.Blocks[block], Tightening);
                descent.Undo();
                continue;
            }

            if (outcome != SolverOutcome.Converged)
                return VerdictOn(block, outcome);
            double relaxed = Objective / scales.Objective.Scale + penalties.Value(linking.Values);
            if (variant.SweepsOnce || sweeps >= LongestInnerLoop || HasSettled(relaxed, previous))
                return null;
            previous = relaxed;
        }

        return Verdict.Limit;
    }

    /// <summary>Equation 28. F is flat near its minimum, so for an exact loop the copies must also have all but stopped.</summary>
    private bool HasSettled(double relaxed, double previous)
    {
        bool isFlat = Math.Abs(relaxed - previous) / (1 + Math.Abs(relaxed)) < innerTolerance;
        double stillMove = Math.Max(StillShare * Vectors.Largest(linking.Values), innerTolerance);
        return isFlat && (!variant.IsExact || descent.Movement <= stillMove);
    }

    /// <summary>A subproblem that is unbounded far from its neighbours says nothing of the whole.</summary>
    private Verdict VerdictOn(int block, SolverOutcome outcome)
    {
        bool isAlone = outcome == SolverOutcome.Unbounded && linking.HasStrayed(context.Formulation.Blocks[block], request);
        return request.Reply.VerdictOn(block, isAlone ? SolverOutcome.Stalled : outcome);
    }

    private Verdict? EndOuterIteration()
    {
        double inconsistency = Vectors.Largest(linking.Values);
        double change = penalties.LargestChange(linking.Values);
        double weight = Vectors.Largest(penalties.Weights);
        context.EndOuterIteration(new OuterState(Objective, inconsistency, descent.Imbalance, weight));

        // Equations 26 and 27 say only that the copies agree; the judge says whether they agree on an optimum.
        double error = Math.Max(Math.Max(change, inconsistency), descent.Imbalance);
        if (convergence.Test(error, this) is { } verdict)
            return verdict;
        if (Verdict.HasRunAway(Vectors.Largest(linking.Copies), Objective, scales.Objective))
            return Verdict.Runaway;
        return weight == Penalties.LargestWeight && inconsistency > Tolerance && change < FrozenChange * inconsistency ? Verdict.Stalled : null;
    }

    private void UpdatePenalties()
    {
        penalties.UpdateMultipliers(linking.Values);
        double sweepError = descent.Imbalance / Math.Max(1, Vectors.Largest(penalties.Multipliers));
        penalties.UpdateWeights(linking.Values, negligible: Math.Max(NegligibleShare * Tolerance, sweepError));
        innerTolerance = variant.NextInnerTolerance(innerTolerance, Vectors.Largest(linking.Values));
        linking.Evaluate();
    }

    private (int Block, SolverOutcome Outcome) Sweep(Memory from)
    {
        double barrier = convergence.Tightening * context.FinalBarrier(Objective, scales.Objective.Scale);
        double tolerance = Math.Clamp(ToleranceShare * Math.Sqrt(barrier), LeastTolerance, LargestTolerance);
        return descent.Sweep(new SolveSettings(scales.Objective.Scale, barrier, tolerance, from, context.RowSoftness));
    }
}
