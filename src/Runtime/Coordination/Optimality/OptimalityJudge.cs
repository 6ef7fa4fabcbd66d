using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>
/// Evaluates the undecomposed problem at the agreed point, each subsystem its own part. It trusts nothing that a method
/// or a solver says but the point and the multipliers, and it tells a method nothing but the residuals' norms.
/// </summary>
internal sealed class OptimalityJudge
{
    private readonly Rounds rounds;
    private readonly ProblemScales scales;
    private readonly TapeEvaluator coupling;
    private readonly double[] numbers;

    public OptimalityJudge(Rounds rounds, ProblemScales scales)
    {
        (this.rounds, this.scales) = (rounds, scales);
        (var tape, numbers) = rounds.Formulation.Coupling.ToTape(scales.Quantities);
        coupling = new TapeEvaluator(tape);

        // What subsystems compute must be known before the coupling functions can put a price on it.
        Cost = rounds.Formulation.Coupling.Inputs.Exists(input => input.Variable < 0) ? 2 : 1;
    }

    /// <summary>The rounds that one judgement takes.</summary>
    public int Cost { get; }

    /// <summary>The agreed point with nothing evaluated, for when nothing can be.</summary>
    public static Certificate Unmeasured(Formulation formulation, Agreement agreement)
    {
        var constraints = new ConstraintMeasure[formulation.Model.Constraints.Count];
        Array.Fill(constraints, new ConstraintMeasure(double.NaN, double.NaN, double.NaN));
        double[] prices = Array.ConvertAll(formulation.Partition.Links, _ => double.NaN);
        return new Certificate(double.NaN, AgreedVariables(formulation, agreement), constraints, prices, double.NaN, new KktResiduals(double.NaN, double.NaN, double.NaN));
    }

    public Certificate Measure(Agreement agreement)
    {
        var (formulation, exchange) = (rounds.Formulation, rounds.Exchange);
        var wiring = formulation.Wiring;
        var variables = AgreedVariables(formulation, agreement);
        for (int port = 0; port < wiring.Ports.Length; port++)
        {
            bool isCopy = wiring.Ports[port].Quantity is var quantity and >= 0 && wiring.Quantities[quantity].IsLinked;
            exchange.Agreed[port] = isCopy ? variables[wiring.Quantities[wiring.Ports[port].Quantity].Variable].Value : double.NaN;
            exchange.Prices[port] = exchange.PriceSizes[port] = 0;
        }

        rounds.AskAll(Request.Measure);
        var couplingPart = MeasureCoupling(agreement, variables);
        if (Cost > 1)
            rounds.AskAll(Request.Measure);

        var constraints = new ConstraintMeasure[formulation.Model.Constraints.Count];
        double swing = 0, objective = Add(couplingPart, [.. wiring.Quantities.Select(quantity => quantity.Variable)], [.. formulation.Coupling.Rows.Select(row => row.Constraint)]);
        foreach (int block in formulation.HostedBlocks)
            objective += Add(exchange.Measurements[block]!, formulation.Blocks[block].Variables, formulation.Blocks[block].Constraints);

        // Without an objective there is nothing for a wild start to inflate.
        if (swing is > 0 and < double.PositiveInfinity)
            scales.Observe(objective, swing);
        double unit = scales.ObjectiveUnit(objective);
        var residuals = KktConditions.Residuals(formulation.Model, variables, constraints, unit, unit * scales.ObjectiveVariables, ReachOf);
        return new Certificate(objective, variables, constraints, LinkPrices.Of(formulation, exchange.Measurements, couplingPart, variables), unit, residuals);

        double ReachOf(int variable) => wiring.QuantityOfVariable[variable] is var quantity and >= 0 ? scales.LargestProposals[quantity] : 0;

        double Add(Measurement part, int[] ownVariables, int[] ownConstraints)
        {
            for (int k = 0; k < ownVariables.Length; k++)
            {
                if (ownVariables[k] < 0)
                    continue;
                var (sum, own) = (variables[ownVariables[k]], part.Variables[k]);
                variables[ownVariables[k]] = own with { Gradient = sum.Gradient + own.Gradient, LargestTerm = Math.Max(sum.LargestTerm, own.LargestTerm) };
            }

            for (int k = 0; k < ownConstraints.Length; k++)
                constraints[ownConstraints[k]] = part.Constraints[k];
            swing = Math.Max(swing, part.Swing);
            return part.Objective;
        }
    }

    private static VariableMeasure[] AgreedVariables(Formulation formulation, Agreement agreement)
    {
        var (model, wiring) = (formulation.Model, formulation.Wiring);
        var variables = new VariableMeasure[model.Variables.Count];
        for (int index = 0; index < variables.Length; index++)
        {
            var variable = model.Variables[index];
            double value = wiring.QuantityOfVariable[index] is var quantity and >= 0 ? agreement.Values[quantity] : variable.Start;
            variables[index] = new VariableMeasure(Math.Clamp(value, variable.Lower, variable.Upper), 1, 0, 0);
        }

        return variables;
    }

    /// <summary>Evaluates the coupling functions on what the subsystems found, and puts their derivatives in the exchange.</summary>
    private Measurement MeasureCoupling(Agreement agreement, VariableMeasure[] variables)
    {
        var (formulation, exchange) = (rounds.Formulation, rounds.Exchange);
        var (ports, quantities) = (formulation.Wiring.Ports, formulation.Wiring.Quantities);
        for (int quantity = 0; quantity < quantities.Count; quantity++)
            coupling.Values[quantity] = quantities[quantity].Variable is var variable and >= 0 ? variables[variable].Value : double.NaN;
        for (int port = 0; port < ports.Length; port++)
        {
            if (ports[port].Quantity >= 0 && exchange.Measurements[ports[port].Block] is { } found)
                coupling.Values[ports[port].Quantity] = found.Ports[port - formulation.Blocks[ports[port].Block].FirstPort].Value;
        }

        var rows = new (double, Extent)[scales.CouplingRows.Length];
        for (int row = 0; row < rows.Length; row++)
            rows[row] = (agreement.Multipliers[row], scales.CouplingRows[row]);
        var part = Measurement.Of(coupling, numbers, Array.ConvertAll(scales.Quantities, quantity => quantity.Scale), coupling.Tape.Objective, [], rows);
        for (int port = 0; port < ports.Length; port++)
        {
            if (ports[port].Quantity is var quantity and >= 0 && quantities[quantity].Variable < 0)
                (exchange.Prices[port], exchange.PriceSizes[port]) = (part.Variables[quantity].Gradient, part.Variables[quantity].LargestTerm);
        }

        return part;
    }
}
