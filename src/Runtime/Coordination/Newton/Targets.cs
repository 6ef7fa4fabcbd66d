using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>The targets, weights and barrier parameter of the default method, and the round that puts them to the subsystems.</summary>
internal sealed class Targets
{
    // Stiffness is 2 w^2. Beyond the largest, rounding in a copy would swamp its multiplier.
    private const double FirstStiffness = 100;
    private const double LargestStiffness = 1e10;

    private readonly CoordinationContext context;
    private readonly Exchange exchange;
    private readonly Port[] ports;

    public Targets(CoordinationContext context)
    {
        (this.context, exchange, ports) = (context, context.Rounds.Exchange, context.Rounds.Formulation.Wiring.Ports);
        Master = new MasterProblem(context);
        Stiffness = new double[ports.Length];
        Array.Fill(Stiffness, context.Options.InitialWeight is { } weight ? Math.Clamp(2 * weight * weight, 1e-6, LargestStiffness) : FirstStiffness);
        Barrier = ports.Length == 0 ? context.FinalBarrier(context.Rounds.Objective, context.Scales.Objective)
            : context.Start is null ? InteriorPointSolver.FirstBarrier
            : WarmStart.Barrier;
        if (context.Start is { } start)
            AdoptPrices(start);
    }

    /// <summary>Holds the targets.</summary>
    public MasterProblem Master { get; }

    /// <summary>2 w^2 for each port.</summary>
    public double[] Stiffness { get; }

    /// <summary>What the subproblems are to do with their latest solutions in the next round.</summary>
    public Memory Memory { get; set; }

    public double Barrier
    {
        get => exchange.Settings.Barrier;
        set => exchange.Settings = exchange.Settings with { Barrier = value, Tolerance = Math.Clamp(0.3 * Math.Sqrt(value), 1e-8, 3e-2) };
    }

    public double LargestWeight => Math.Sqrt(Vectors.Largest(Stiffness) / 2);

    public bool IsAtLargestWeight => Stiffness.Contains(LargestStiffness);

    /// <summary>The objective after the latest round, as a minimization in the model's units.</summary>
    public double Objective => context.Rounds.Objective + Master.Objective;

    /// <summary>The largest relative gap between a port and its target after the latest round, and the quadratic penalty on all gaps.</summary>
    public (double Largest, double Penalty) Inconsistency
    {
        get
        {
            double largest = 0, penalty = 0;
            for (int port = 0; port < ports.Length; port++)
            {
                double gap = Gap(port);
                (largest, penalty) = (Math.Max(largest, gap), penalty + 0.5 * Stiffness[port] * gap * gap);
            }

            return (largest, penalty);
        }
    }

    /// <summary>Whether a target or the objective has gone so far beyond its scale that nothing can be holding it.</summary>
    public bool HaveRunAway => Vectors.Largest(Master.Targets.AsSpan(0, Master.TargetCount)) > 1e10 || context.Scales.HasFallenBy(1e18, Objective);

    public double Of(int port) => Master.Targets[ports[port].Target];

    /// <summary>A quantity that has outgrown its scale is measured, and penalized, in proportion to its size.</summary>
    public double Size(int port) => Math.Max(1, Math.Abs(Of(port)));

    public double Gap(int port) => Math.Abs(exchange.Values[port] - Of(port)) / Size(port);

    /// <summary>One round at the master's targets, with the estimates and softness that the exchange holds.</summary>
    public (int Block, SolverOutcome Outcome) Solve(bool isCautious = false)
    {
        for (int port = 0; port < ports.Length && !isCautious; port++)
            exchange.Targets[port] = Of(port);
        exchange.Settings = exchange.Settings with { Memory = Memory, IsCautious = isCautious };
        context.Rounds.AskAll(Request.Solve);
        Memory = Memory.Continue;
        return context.Rounds.Worst;
    }

    /// <summary>Sets the softness of every port from its weight and the size of its target.</summary>
    public void ApplyWeights()
    {
        for (int port = 0; port < ports.Length; port++)
            exchange.Softness[port] = Size(port) * Size(port) / Stiffness[port];
    }

    /// <summary>Multiplies the stiffness of a port, and says whether it could still grow.</summary>
    public bool Stiffen(int port, double factor)
    {
        bool couldGrow = Stiffness[port] < LargestStiffness;
        Stiffness[port] = Math.Min(factor * Stiffness[port], LargestStiffness);
        return couldGrow;
    }

    /// <summary>Once gaps are down to rounding, large weights only turn that rounding into noise in the multipliers.</summary>
    public void Loosen()
    {
        for (int port = 0; port < ports.Length; port++)
            Stiffness[port] = Math.Max(Math.Min(Stiffness[port], 1e5), Stiffness[port] / 100);
    }

    private void AdoptPrices(WarmStart start)
    {
        var links = context.Rounds.Formulation.Wiring.LinkEnds;
        for (int link = 0; link < links.Length; link++)
        {
            if (links[link] is not var (from, to, _) || !double.IsFinite(start.LinkPrices[link]))
                continue;
            double price = start.LinkPrices[link] * exchange.Scales[to] / context.Scales.Objective;
            exchange.Estimates[to] -= price;
            if (from != Wiring.AtTarget)
                exchange.Estimates[from] += price;
        }
    }
}
