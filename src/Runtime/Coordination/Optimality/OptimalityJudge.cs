using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>
/// Tests the undecomposed problem at the agreed point. Each subsystem tests its own part, and the coordinator the linked
/// quantities and the coupling constraints. It trusts nothing that a method says but the point and the multipliers.
/// </summary>
/// <param name="rounds">The subsystems.</param>
/// <param name="scales">The units.</param>
/// <param name="size">What the objective's changes are measured by.</param>
/// <param name="measureCentre">With tools, the coupling functions at the centre, from real calls.</param>
internal sealed class OptimalityJudge(Rounds rounds, ProblemScales scales, ObjectiveSize size, Func<Measurement>? measureCentre = null)
{
    private readonly Formulation formulation = rounds.Formulation;
    private readonly Wiring wiring = rounds.Formulation.Wiring;
    private readonly TapeEvaluator evaluator = new(scales.Coupling.Tape);
    private readonly JudgeRequest request = new(rounds.Formulation);
    private (Agreement Agreement, Measurement Coupling, VariableMeasure[] Quantities)? latest;

    /// <summary>The rounds of one test. What subsystems compute must be known before the coupling functions can price it.</summary>
    public int Cost { get; } = rounds.Formulation.Coupling.Inputs.Exists(input => input.Variable < 0) ? 2 : 1;

    public ObjectiveSize Size => size;

    public Certificate? Latest { get; private set; }

    public Certificate Test(Agreement agreement)
    {
        Pose(agreement);
        var reply = rounds.AskAll(request);
        var coupling = measureCentre?.Invoke() ?? MeasureCoupling(agreement);
        double objective = Observe(coupling, reply);
        double unit = size.UnitAt(objective);
        if (Cost > 1)
        {
            SetPrices(coupling, unit);
            rounds.AskAll(request);
        }

        var quantities = SumSlopes(coupling, reply);
        var norms = OwnNorms(coupling, quantities, unit);
        foreach (int block in formulation.HostedBlocks)
            norms = norms.With(reply.Blocks[block].Norms.Restated(request.ObjectiveUnit, unit));
        latest = (agreement, coupling, quantities);
        return Latest = new Certificate(objective, unit, norms.ToResiduals(unit * size.Variables), norms.Blur, norms.Freedom);
    }

    /// <summary>In a feasibility phase, whose objective is the violation, tests whether the point shows a conflict.</summary>
    public ConflictTest TestConflict(Agreement agreement)
    {
        double violation = Math.Max(agreement.Objective, size.UnitAt(0));
        double[] multipliers = [.. agreement.Multipliers.Zip(scales.CouplingRows, (multiplier, row) => ConflictTest.Counted(multiplier, row.Scale, violation))];
        request.Violation = violation;
        Test(agreement with { Multipliers = multipliers });

        var (model, (_, coupling, quantities)) = (formulation.Model, latest!.Value);
        return formulation.HostedBlocks.Select(block => request.Reply.Blocks[block].Conflict)
            .Concat(formulation.Coupling.Rows.Zip(coupling.Constraints, (row, measure) => ConflictTest.Of(model.Constraints[row.Constraint], measure)))
            .Concat(wiring.Quantities.Zip(quantities).Where(pair => pair.First.Variable >= 0).Select(pair => ConflictTest.Of(model.Variables[pair.First.Variable], pair.Second)))
            .Aggregate(default(ConflictTest), (whole, part) => whole.With(part));
    }

    /// <summary>All of the point last tested. This alone brings local variables and constraints to the coordinator.</summary>
    public Design CollectDesign()
    {
        var (agreement, coupling, quantities) = latest!.Value;
        var design = Design.Unmeasured(formulation, agreement);
        rounds.Ask(new DesignRequest(formulation, request, design.Variables, design.Constraints), formulation.HostedBlocks);
        Scatter(quantities, [.. wiring.Quantities.ConvertAll(quantity => quantity.Variable)], design.Variables);
        Scatter(coupling.Constraints, [.. formulation.Coupling.Rows.ConvertAll(row => row.Constraint)], design.Constraints);
        return design with { LinkPrices = LinkPrices() };
    }

    /// <summary>The variables alone, of a point that there is no time to test.</summary>
    public Design CollectValues(Agreement agreement)
    {
        var design = Design.Unmeasured(formulation, agreement);
        rounds.Ask(new DesignRequest(formulation, request, design.Variables, design.Constraints) { IsUntested = true }, formulation.HostedBlocks);
        return design;
    }

    /// <summary>At the point last tested.</summary>
    public double[] LinkPrices() =>
        Optimality.LinkPrices.Of(formulation, request.Reply.Ports, latest!.Value.Coupling.Variables, latest.Value.Quantities);

    private static void Scatter<T>(T[] part, int[] places, T[] whole)
    {
        for (int k = 0; k < places.Length; k++)
        {
            if (places[k] >= 0)
                whole[places[k]] = part[k];
        }
    }

    private void Pose(Agreement agreement)
    {
        request.ObjectiveUnit = size.UnitAt(agreement.Objective);
        Array.Clear(request.Prices);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            var quantity = wiring.QuantityAt(port);
            request.Agreed[port] = quantity is { IsLinked: true, Variable: var copied } ? agreement.ValueOf(formulation, copied) : double.NaN;
        }
    }

    /// <summary>Evaluates the coupling functions on what the subsystems found.</summary>
    private Measurement MeasureCoupling(Agreement agreement)
    {
        for (int quantity = 0; quantity < wiring.Quantities.Count; quantity++)
        {
            int variable = wiring.Quantities[quantity].Variable;
            evaluator.Values[quantity] = variable < 0 ? double.NaN : agreement.ValueOf(formulation, variable);
        }

        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (IsShownBySubsystem(port))
                evaluator.Values[wiring.Ports[port].Quantity] = request.Reply.Ports[port].Value;
        }

        var (tape, numbers) = scales.Coupling;
        double[] quantityScales = Array.ConvertAll(scales.Quantities, quantity => quantity.Scale);
        var rows = Arrays.Of(agreement.Multipliers.Length, row => (agreement.Multipliers[row], scales.CouplingRows[row]));
        return Measurement.Of(evaluator, numbers, quantityScales, tape.Objective, [], rows, request.Violation);
    }

    private bool IsShownBySubsystem(int port) => wiring.Ports[port].Quantity >= 0 && formulation.IsHosted(wiring.Ports[port].Block);

    /// <summary>Returns the whole objective, and suits its unit to this point.</summary>
    private double Observe(Measurement coupling, JudgeReply reply)
    {
        var (objective, swing) = (coupling.Objective, coupling.Swing);
        foreach (int block in formulation.HostedBlocks)
        {
            objective += reply.Blocks[block].Objective;
            swing = Math.Max(swing, reply.Blocks[block].Swing);
        }

        if (request.Violation == 0)
            size.Observe(objective, swing);
        return objective;
    }

    private void SetPrices(Measurement coupling, double unit)
    {
        request.ObjectiveUnit = unit;
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            if (wiring.QuantityAt(port) is not { Variable: < 0 })
                continue;
            var measure = coupling.Variables[wiring.Ports[port].Quantity];
            request.Prices[port] = new Price(measure.Gradient, measure.LargestTerm, measure.Error);
        }
    }

    /// <summary>For each quantity that is a variable, the derivative of the whole Lagrangian.</summary>
    private VariableMeasure[] SumSlopes(Measurement coupling, JudgeReply reply)
    {
        VariableMeasure[] sums = [.. coupling.Variables];
        var slopes = new CompensatedSum[sums.Length];

        // A copy in the middle of a tree of links has two ports, which show the same slope.
        int[] lastBlock = new int[sums.Length];
        Array.Fill(lastBlock, -1);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            var (block, quantity, _, _) = wiring.Ports[port];
            if (!IsShownBySubsystem(port) || lastBlock[quantity] == block)
                continue;
            sums[quantity] = sums[quantity].With(reply.Ports[port]);
            slopes[quantity].Add(reply.Ports[port].Slope);
            lastBlock[quantity] = block;
        }

        for (int quantity = 0; quantity < sums.Length; quantity++)
            sums[quantity] = sums[quantity] with { Gradient = coupling.Variables[quantity].Gradient + slopes[quantity].Value };
        return sums;
    }

    private KktNorms OwnNorms(Measurement coupling, VariableMeasure[] quantities, double unit)
    {
        var model = formulation.Model;
        var norms = default(KktNorms);
        for (int row = 0; row < coupling.Constraints.Length; row++)
            norms = norms.With(KktNorms.Of(model.Constraints[formulation.Coupling.Rows[row].Constraint], coupling.Constraints[row], unit));
        double[] sizes = SizesOfReaders(coupling);
        for (int quantity = 0; quantity < quantities.Length; quantity++)
        {
            double own = SubsystemSizes.UnitFor(sizes[quantity], unit);
            if (wiring.Quantities[quantity].Variable is var variable and >= 0)
                norms = norms.With(KktNorms.Of(model.Variables[variable], quantities[quantity], own, scales.LargestProposals[quantity]).WithGapTimes(unit / own));
        }

        return norms;
    }

    /// <summary>A quantity is judged by the largest of those that read it.</summary>
    private double[] SizesOfReaders(Measurement coupling)
    {
        double[] sizes = Array.ConvertAll(coupling.Variables, measure => measure.LargestTerm > 0 ? double.PositiveInfinity : 0);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            var (block, quantity, _, _) = wiring.Ports[port];
            if (IsShownBySubsystem(port))
                sizes[quantity] = Math.Max(sizes[quantity], request.Reply.Blocks[block].Size);
        }

        return sizes;
    }
}
