using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>The multipliers, weights and barrier parameter of the default method, and how they change between outer iterations.</summary>
internal sealed class TargetPenalties
{
    // These are 2 w^2. Beyond the largest, rounding in a copy would swamp its multiplier.
    private const double FirstStiffness = 100;
    private const double WarmStiffness = 1e3;
    private const double LargestStiffness = 1e10;
    private const double Beta = 10, Gamma = 0.1, MuShare = 0.1, MuFall = 0.1;

    private readonly CoordinationContext context;
    private readonly Exchange exchange;
    private readonly Port[] ports;
    private readonly double[] stiffness, nextSoftness;
    private double lastInconsistency = double.PositiveInfinity;
    private int stagnations;

    public TargetPenalties(CoordinationContext context, double[] targets)
    {
        (this.context, exchange, ports) = (context, context.Rounds.Exchange, context.Rounds.Formulation.Wiring.Ports);
        (stiffness, nextSoftness, Predicted) = (new double[ports.Length], new double[ports.Length], new double[ports.Length]);
        Array.Fill(stiffness, context.Options.InitialWeight is { } weight ? Math.Min(2 * weight * weight, LargestStiffness) : context.Start is null ? FirstStiffness : WarmStiffness);
        SetSoftness(targets, exchange.Softness);
        var links = context.Rounds.Formulation.Wiring.LinkEnds;
        for (int link = 0; link < links.Length && context.Start is { } start; link++)
        {
            if (links[link] is not var (from, to, _) || !double.IsFinite(start.LinkPrices[link]))
                continue;
            double price = start.LinkPrices[link] * exchange.Scales[to] / context.Scales.Objective;
            exchange.Estimates[to] -= price;
            if (from != Wiring.AtTarget)
                exchange.Estimates[from] += price;
        }
    }

    /// <summary>The multipliers that the model predicts for the next targets.</summary>
    public double[] Predicted { get; }

    public double LargestWeight => Math.Sqrt(LinearAlgebra.Vectors.Largest(stiffness) / 2);

    /// <summary>Whether the copies have stopped closing although their prices have exploded.</summary>
    public bool AreIrreconcilable => stagnations >= 3 && LinearAlgebra.Vectors.Largest(Predicted) > 1e6 * Math.Max(1e-3, lastInconsistency);

    /// <summary>The largest relative gap between a port and its target, and the quadratic penalty on all gaps, for these multipliers.</summary>
    public (double Largest, double Penalty) Inconsistency(double[] multipliers, double[] targets)
    {
        double largest = 0, penalty = 0;
        for (int port = 0; port < ports.Length; port++)
        {
            double change = multipliers[port] - exchange.Estimates[port];
            largest = Math.Max(largest, Math.Abs(exchange.Softness[port] * change) / Size(targets, port));
            penalty += 0.5 * exchange.Softness[port] * change * change;
        }

        return (largest, penalty);
    }

    /// <summary>Takes one step of the method of multipliers, and restates the model for the new penalties.</summary>
    public void Update(TargetModel model, double[] targets, double promise, double finalBarrier)
    {
        var (inconsistency, penalty) = Inconsistency(Predicted, targets);
        double growth = context.Options.Beta is { } beta ? beta * beta : Beta, wanted = (context.Options.Gamma ?? Gamma) * lastInconsistency;
        for (int port = 0; port < ports.Length; port++)
        {
            // Equation 25, against the largest gap, so that weights whose gaps are negligible stay as they are.
            double gap = Math.Abs(exchange.Softness[port] * (Predicted[port] - exchange.Estimates[port])) / Size(targets, port);
            if (gap > Math.Max(wanted, 1e-6 * context.Options.Tolerance))
                stiffness[port] = Math.Min(growth * stiffness[port], LargestStiffness);
        }

        stagnations = inconsistency > Math.Max(0.8 * lastInconsistency, context.Options.Tolerance) ? stagnations + 1 : 0;
        lastInconsistency = inconsistency;
        double barrier = exchange.Settings.Barrier;
        double error = MuShare * (penalty + (promise > 0 ? promise : 0)) / Math.Max(1, ports.Length);
        double next = Math.Max(finalBarrier, Math.Clamp(error, ports.Length == 0 ? 0 : barrier * Math.Min(MuFall, Math.Sqrt(barrier)), barrier));

        SetSoftness(targets, nextSoftness);
        model.Restate(exchange, Predicted, nextSoftness, next - barrier);
        Predicted.CopyTo(exchange.Estimates, 0); // Equation 24.
        nextSoftness.CopyTo(exchange.Softness, 0);
        SetBarrier(next);
    }

    public void SetBarrier(double barrier) =>
        exchange.Settings = exchange.Settings with { Barrier = barrier, Tolerance = Math.Clamp(0.1 * Math.Sqrt(barrier), 1e-8, 1e-2) };

    /// <summary>Ties a block tighter to its targets, and says whether that was still possible.</summary>
    public bool Stiffen(Block block, double[] targets)
    {
        bool changed = false;
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            changed |= stiffness[port] < LargestStiffness;
            stiffness[port] = Math.Min(30 * stiffness[port], LargestStiffness);
            exchange.Softness[port] = SoftnessOf(targets, port);
        }

        return changed;
    }

    /// <summary>Changes the unit of the objective.</summary>
    public void Rescale(double objectiveScale)
    {
        double factor = exchange.Settings.ObjectiveScale / objectiveScale;
        for (int port = 0; port < ports.Length; port++)
            exchange.Estimates[port] = factor * Predicted[port];
        exchange.Settings = exchange.Settings with { ObjectiveScale = objectiveScale };
        SetBarrier(Math.Min(InteriorPointSolver.FirstBarrier, factor * exchange.Settings.Barrier));
        (lastInconsistency, stagnations) = (double.PositiveInfinity, 0);
    }

    public double[][] Save() => [exchange.Estimates, exchange.Softness, stiffness, [exchange.Settings.ObjectiveScale, exchange.Settings.Barrier]];

    public void Restore(ReadOnlySpan<double[]> state)
    {
        state[0].CopyTo(exchange.Estimates, 0);
        state[1].CopyTo(exchange.Softness, 0);
        state[2].CopyTo(stiffness, 0);
        exchange.Settings = exchange.Settings with { ObjectiveScale = state[3][0] };
        SetBarrier(state[3][1]);
    }

    private double Size(double[] targets, int port) => Math.Max(1, Math.Abs(targets[ports[port].Target]));

    // A quantity that has outgrown its scale is penalized in proportion to its size.
    private double SoftnessOf(double[] targets, int port) => Size(targets, port) * Size(targets, port) / stiffness[port];

    private void SetSoftness(double[] targets, double[] softness)
    {
        for (int port = 0; port < ports.Length; port++)
            softness[port] = SoftnessOf(targets, port);
    }
}
