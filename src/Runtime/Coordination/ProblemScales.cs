using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Coordination;

/// <summary>The units in which the coordinator works, settled from the subsystems' survey of their start.</summary>
internal sealed class ProblemScales
{
    private readonly double firstObjective;
    private double floor;

    public ProblemScales(Rounds rounds)
    {
        var (formulation, exchange) = (rounds.Formulation, rounds.Exchange);
        Quantities = Proposals(rounds);
        LargestProposals = new double[Quantities.Length];
        for (int port = 0; port < exchange.Scales.Length; port++)
        {
            if (formulation.Wiring.Ports[port].Quantity is var quantity and >= 0 && double.IsFinite(exchange.Scales[port]))
                LargestProposals[quantity] = Math.Max(LargestProposals[quantity], exchange.Scales[port]);
        }

        CouplingRows = [.. formulation.Coupling.Rows.Select(row => formulation.Model.Constraints[row.Constraint].ToExtent())];
        var (tape, numbers) = formulation.Coupling.ToTape(Quantities);
        var evaluator = new TapeEvaluator(tape);
        var surveyor = new Surveyor(evaluator, numbers, Quantities, CouplingRows, tape.Objective);
        double[] scales = Array.ConvertAll(Quantities, quantity => quantity.Scale > 0 ? quantity.Scale : 0);
        if (!surveyor.Survey(scales))
            Failure = UndefinedPoint.Describe(evaluator, formulation.Model.Source, formulation.NameOfQuantity);

        for (int quantity = 0; quantity < scales.Length; quantity++)
            Quantities[quantity] = Quantities[quantity] with { Scale = scales[quantity] = scales[quantity] > 0 ? scales[quantity] : Quantities[quantity].Guess };
        var (swing, variables) = surveyor.ObjectiveSwing(scales);
        for (int row = 0; row < CouplingRows.Length; row++)
            CouplingRows[row] = CouplingRows[row] with { Scale = surveyor.ScaleOfRow(row) };
        firstObjective = rounds.Objective + evaluator.Values[tape.Objective];

        for (int port = 0; port < exchange.Scales.Length; port++)
        {
            var (_, quantity, _, row) = formulation.Wiring.Ports[port];
            exchange.Scales[port] = (quantity >= 0 ? Quantities[quantity] : CouplingRows[row]).Scale;
            exchange.Values[port] /= exchange.Scales[port];
        }

        // A subsystem can say how much its variables move its objective only once it knows their sizes.
        exchange.Settings = new SolveSettings(1, InteriorPointSolver.FirstBarrier, 0, Memory.Continue);
        if (Array.Exists(exchange.Replies, reply => reply.HasUnknownScales) && rounds.Allow())
            rounds.AskAll(Request.Survey);
        foreach (var reply in exchange.Replies)
            (swing, variables) = (swing + reply.Influence.Swing, variables + reply.Influence.Variables);
        ObjectiveVariables = Math.Max(1, variables);
        Objective = swing > 0 && double.IsFinite(swing) ? swing / ObjectiveVariables : 1;
        floor = FirstFloor;
        exchange.Settings = exchange.Settings with { ObjectiveScale = Objective };
    }

    /// <summary>The bounds, start and scale of each linked quantity.</summary>
    public Extent[] Quantities { get; }

    /// <summary>For each linked quantity, the largest scale that any subsystem found for it.</summary>
    public double[] LargestProposals { get; }

    public Extent[] CouplingRows { get; }

    /// <summary>How much one variable typically moves the objective, at the start.</summary>
    public double Objective { get; }

    public int ObjectiveVariables { get; }

    /// <summary>Why the coupling functions have no value near the start, if so.</summary>
    public string? Failure { get; }

    private double FirstFloor => Math.Min(1e-3 * Objective, 1);

    /// <summary>
    /// One variable's share of an objective that has come to this value. A constant in the objective must not inflate
    /// it, so it is capped by how far the objective moves; nor must a wild start, so it is capped by the value. An optimum
    /// of zero needs a floor, and that is never above 1, since a wild start would inflate it too.
    /// </summary>
    public double ObjectiveUnit(double objective)
    {
        double movement = Math.Max(Objective, Math.Abs(objective - firstObjective) / ObjectiveVariables);
        return Math.Min(Math.Abs(objective) / ObjectiveVariables, movement) is var share && share > floor ? share : floor;
    }

    /// <summary>Suits the floor to how much one variable moves the objective at the point being judged, where that is less than at the start.</summary>
    public void Observe(double objective, double swing)
    {
        // An objective that is zero but for the rounding of its variables has slopes that are so too.
        bool isRounding = Math.Abs(objective) <= Math.Min(1e-9, 1e-28 * swing);
        floor = Math.Max(isRounding ? 1e-7 * swing : 0, Math.Clamp(1e-3 * swing, 1e-9 * FirstFloor, FirstFloor));
    }

    /// <summary>Whether the objective has fallen from its start by this many times its scale, and far below zero.</summary>
    public bool HasFallenBy(double factor, double objective) => objective < Math.Min(0, firstObjective) - factor * Objective * ObjectiveVariables;

    private static Extent[] Proposals(Rounds rounds)
    {
        var (wiring, exchange) = (rounds.Formulation.Wiring, rounds.Exchange);
        Extent[] extents = [.. wiring.Quantities.ConvertAll(quantity => quantity.Variable < 0 ? Extent.Free : rounds.Formulation.ExtentOf(quantity.Variable))];
        double[] starts = Array.ConvertAll(extents, extent => extent.Start);
        var proposals = new (double Least, double Logarithms, int Count)[extents.Length];
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (wiring.Ports[port].Quantity is not (>= 0 and var quantity) || wiring.Ports[port].Block == rounds.Formulation.Partition.Master)
                continue;

            // A subsystem shows another value than the declared start only if it computes the quantity, or had a reason to move.
            if (double.IsFinite(exchange.Values[port]) && exchange.Values[port] != extents[quantity].Start)
                starts[quantity] = Math.Clamp(exchange.Values[port], extents[quantity].Lower, extents[quantity].Upper);
            var (least, logarithms, count) = proposals[quantity];
            if (exchange.Scales[port] is var scale and > 0 and < double.PositiveInfinity)
                proposals[quantity] = (count == 0 ? scale : Math.Min(least, scale), logarithms + Math.Log(scale), count + 1);
        }

        // A subsystem proposes more than the start's size only where the variable hardly matters to it.
        for (int quantity = 0; quantity < extents.Length; quantity++)
        {
            if (proposals[quantity] is { Count: > 0 } proposal)
                extents[quantity] = extents[quantity] with { Scale = extents[quantity].StartSize > 0 ? proposal.Least : Math.Exp(proposal.Logarithms / proposal.Count) };
            extents[quantity] = extents[quantity] with { Start = starts[quantity] };
        }

        return extents;
    }
}
