using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The paper's outer loop (section 5), for the methods exact, inexact and alternating.</summary>
internal sealed class MethodOfMultipliers : ICoordinationMethod
{
    // The small weight of section 5.3's trial, and the range of first weights that makes sense for a scaled problem.
    private const double TrialWeight = 0.1, LeastFirstWeight = 0.5, LargestFirstWeight = 10;
    private const int LongestInnerLoop = 1000;

    private readonly CoordinationContext context;
    private readonly Rounds rounds;
    private readonly Exchange exchange;
    private readonly Wiring wiring;
    private readonly Penalties penalties;
    private readonly LinkingConstraints linking;
    private readonly BlockCoordinateDescent descent;
    private readonly Convergence convergence;
    private readonly double tolerance;
    private double innerTolerance;
    private bool hasWeights;

    public MethodOfMultipliers(CoordinationContext context)
    {
        (this.context, rounds, exchange, wiring) = (context, context.Rounds, context.Rounds.Exchange, context.Rounds.Formulation.Wiring);
        var options = context.Options;
        bool isExact = options.Method == SolveMethod.Exact;
        (tolerance, innerTolerance) = (options.Tolerance, isExact ? options.Tolerance / 100 : 1e-2);
        penalties = new Penalties(wiring.LinkEnds.Length + context.Scales.CouplingRows.Length, options.Beta ?? (isExact ? 2.2 : 2), options.Gamma ?? (isExact ? 0.4 : 0.5));
        linking = new LinkingConstraints(context, penalties);
        descent = new BlockCoordinateDescent(context, linking);
        convergence = new Convergence(context, patience: options.Method == SolveMethod.Alternating ? 1000 : 100);
        Array.Fill(penalties.Weights, Math.Min(options.InitialWeight ?? 1, Penalties.LargestWeight));
        hasWeights = options.InitialWeight is not null || context.Start is not null || penalties.Weights.Length == 0;
        SetStart();
    }

    public Agreement Agreement
    {
        get
        {
            double[] values = new double[wiring.Quantities.Count];
            for (int port = 0; port < wiring.Ports.Length; port++)
            {
                if (wiring.Ports[port].Quantity is var quantity and >= 0 && (wiring.Quantities[quantity].Variable is not (>= 0 and var variable) || rounds.Formulation.Partition.Owners[variable] == wiring.Ports[port].Block))
                    values[quantity] = exchange.Values[port] * exchange.Scales[port];
            }

            return new Agreement(values, [.. context.Scales.CouplingRows.Select(CouplingMultiplier)]);
        }
    }

    private double Objective => rounds.Objective + linking.CouplingObjective;

    public Ending Run()
    {
        linking.Evaluate();
        if (!hasWeights && rounds.Allow())
            ChooseInitialWeights();
        while (rounds.Allow())
        {
            if (Minimize() is { } failure)
                return failure;
            double inconsistency = Vectors.Largest(linking.Values), change = 0;
            for (int i = 0; i < linking.Values.Length; i++)
                change = Math.Max(change, Math.Abs(linking.Values[i] - penalties.Previous[i]));
            context.EndOuterIteration(Objective, inconsistency, descent.Imbalance, Vectors.Largest(penalties.Weights));

            // Equations 26 and 27 say only that the copies agree; the judge says whether they agree on an optimum.
            if (convergence.Test(Math.Max(Math.Max(change, inconsistency), descent.Imbalance), Objective, () => Agreement) is { } ending)
                return ending;
            if (inconsistency > tolerance && change < 0.01 * inconsistency && Vectors.Largest(penalties.Weights) == Penalties.LargestWeight)
                return new Ending(SolveStatus.Infeasible);

            penalties.UpdateMultipliers(linking.Values);
            penalties.UpdateWeights(linking.Values, Math.Max(1e-3 * tolerance, descent.Imbalance / Math.Max(1, Vectors.Largest(penalties.Multipliers))));
            innerTolerance = Math.Max(tolerance / 100, Math.Min(innerTolerance, Math.Max(innerTolerance / 10, inconsistency * inconsistency)));
            linking.Evaluate();
        }

        return new Ending(SolveStatus.Limit);
    }

    public LinkState StateOf(int link) => wiring.LinkEnds[link] is var (from, to, _) && exchange.Scales[to] is var scale
        ? new LinkState(scale * exchange.Values[from], scale * exchange.Values[to])
        : default;

    public double[][] Save() => [exchange.Values, penalties.Multipliers, penalties.Weights, penalties.Previous, [innerTolerance]];

    public void Restore(double[][] state)
    {
        foreach (var (own, saved) in Save().Zip(state))
            saved.CopyTo(own, 0);
        (innerTolerance, hasWeights) = (state[^1][0], true);
    }

    private double CouplingMultiplier(Extent row, int index)
    {
        double multiplier = linking.ImpliedMultiplier(wiring.LinkEnds.Length + index);
        return double.IsFinite(multiplier > 0 ? row.Upper : row.Lower) ? multiplier * context.Scales.Objective / row.Scale : 0;
    }

    private void SetStart()
    {
        var (start, scales) = (context.Start, context.Scales);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (wiring.Ports[port].Quantity is not (>= 0 and var quantity))
                continue;
            var extent = scales.Quantities[quantity];
            double earlier = start is not null && wiring.Quantities[quantity].Variable is var variable and >= 0 ? start.Values[variable] : double.NaN;
            exchange.Values[port] = (double.IsNaN(earlier) ? extent.Candidate(0, 0, extent.Scale) : Math.Clamp(earlier, extent.Lower, extent.Upper)) / extent.Scale;
        }

        for (int link = 0; link < wiring.LinkEnds.Length && start is not null; link++)
        {
            if (wiring.LinkEnds[link] is { } ends && double.IsFinite(start.LinkPrices[link]))
                penalties.Multipliers[link] = start.LinkPrices[link] * exchange.Scales[ends.To] / scales.Objective;
        }

        for (int row = 0; row < scales.CouplingRows.Length && start is not null; row++)
        {
            if (start.Multipliers[rounds.Formulation.Coupling.Rows[row].Constraint] is var multiplier and not double.NaN)
                penalties.Multipliers[wiring.LinkEnds.Length + row] = multiplier * scales.CouplingRows[row].Scale / scales.Objective;
        }
    }

    /// <summary>Section 5.3: one sweep with small weights shows how large q can be, and is then forgotten.</summary>
    private void ChooseInitialWeights()
    {
        Array.Fill(penalties.Weights, TrialWeight);
        bool solved = Sweep(Memory.Continue).Outcome == SolverOutcome.Converged;
        double estimate = context.Options.ObjectiveEstimate / context.Scales.Objective ?? context.Scales.ObjectiveVariables;
        double weight = solved ? Penalties.InitialWeight(estimate, linking.Values) : 1;
        Array.Fill(penalties.Weights, context.Options.ObjectiveEstimate is null ? Math.Clamp(weight, LeastFirstWeight, LargestFirstWeight) : Math.Clamp(weight, 1e-3, 1e3));
        descent.Undo();
        exchange.Settings = exchange.Settings with { Memory = Memory.Revert };
    }

    /// <summary>The inner loop. Returns an ending if the solve cannot go on.</summary>
    private Ending? Minimize()
    {
        double previous = double.NaN;
        for (int sweeps = 0, failures = 0; rounds.Allow(); sweeps++)
        {
            var (block, outcome) = Sweep(exchange.Settings.Memory == Memory.Revert ? Memory.Revert : Memory.Keep);
            exchange.Settings = exchange.Settings with { Memory = outcome == SolverOutcome.Converged ? Memory.Keep : Memory.Revert };
            if (outcome is SolverOutcome.Unbounded or SolverOutcome.Infeasible && ++failures <= 5)
            {
                linking.Tighten(rounds.Formulation.Blocks[block], 5);
                descent.Undo();
                continue;
            }

            if (outcome != SolverOutcome.Converged)
                return context.EndingOf(block, outcome == SolverOutcome.Unbounded && linking.HasStrayed(rounds.Formulation.Blocks[block]) ? SolverOutcome.Stalled : outcome);

            // Equation 28. F is flat near its minimum, so the copies must also have all but stopped beside their gaps.
            double relaxed = Objective / context.Scales.Objective + penalties.Value(linking.Values);
            bool isFlat = Math.Abs(relaxed - previous) / (1 + Math.Abs(relaxed)) < innerTolerance;
            bool isStill = context.Options.Method != SolveMethod.Exact || descent.Movement <= Math.Max(0.1 * Vectors.Largest(linking.Values), innerTolerance);
            if ((isFlat && isStill) || sweeps >= LongestInnerLoop || context.Options.Method == SolveMethod.Alternating)
                return null;
            previous = relaxed;
        }

        return new Ending(SolveStatus.Limit);
    }

    private (int Block, SolverOutcome Outcome) Sweep(Memory memory)
    {
        double barrier = convergence.Tightening * context.FinalBarrier(Objective, context.Scales.Objective);
        exchange.Settings = new SolveSettings(context.Scales.Objective, barrier, Math.Clamp(0.1 * Math.Sqrt(barrier), 1e-8, 1e-4), memory);
        return descent.Sweep();
    }
}
