using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Results.Prices;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Results;

/// <summary>Restates the outcome of coordination in the model's own names and sense.</summary>
internal static class ResultBuilder
{
    /// <summary>The outcome's variables may be measured from origins; <paramref name="values"/> are those to show.</summary>
    public static SolveResult Build(Outcome outcome, double[] values, SolveOptions options)
    {
        var (model, partition, certificate) = (outcome.Formulation.Model, outcome.Formulation.Partition, outcome.Certificate);
        double sense = model.Maximizes ? -1 : 1;
        var diagnosis = new Diagnosis(outcome, options, values);
        var result = new SolveResult
        {
            Model = model.Name,
            Method = options.Method,
            Coordination = partition.Kind,
            Tolerance = options.Tolerance,
            Status = outcome.Verdict.Status,
            Conflicts = diagnosis.Conflicts,
            Objective = sense * certificate.Objective + 0.0,
            ObjectiveUnit = model.Units.Objective,
            Units = ResultUnits.Of(model),
            Variables = new NamedValues<double>(values, model.NameOfVariable),
            Expressions = new NamedValues<double>(outcome.Expressions, let => model.NameOf(model.Expressions[let].Subsystem, model.Expressions[let].Name)),
            Constraints = Constraints(model, outcome, sense, options.Tolerance),
            Links = Links(outcome, sense),
            Kkt = certificate.Proven,
            Counts = outcome.Counts,
            History = outcome.History,
            Details = new SolveDetails(model, partition, values, outcome.Work, outcome.Copies) { Threads = options.ThreadCount },
        };
        return result with { Message = diagnosis.Explain(result) };
    }

    // The prices of an infeasible result are those of its scaled violation, and not of the objective.
    private static string? PriceUnit(BoundModel model, SolveStatus status, string? quantity) =>
        status == SolveStatus.Infeasible ? null : ResultUnits.OfPrice(model.Units.Objective, quantity);

    private static ComputedList<LinkResult> Links(Outcome outcome, double sense)
    {
        // The result must not keep the whole outcome alive.
        var (model, partition) = (outcome.Formulation.Model, outcome.Formulation.Partition);
        var (status, states, prices) = (outcome.Verdict.Status, outcome.Links, outcome.Design.LinkPrices);
        return new ComputedList<LinkResult>(states.Length, index =>
        {
            var (variable, from, to) = partition.Links[index];
            double price = sense * prices[index] + 0.0;
            string name = model.NameOfVariable(variable);
            return new LinkResult(name, partition.NameOf(model, from), partition.NameOf(model, to), states[index].Gap, price)
            {
                PriceUnit = PriceUnit(model, status, model.Units.Of(model.Variables[variable].Name.Declaration)),
            };
        });
    }

    private static NamedValues<ConstraintResult> Constraints(BoundModel model, Outcome outcome, double sense, double tolerance)
    {
        var (status, measures) = (outcome.Verdict.Status, outcome.Design.Constraints);
        var activity = new Activity(outcome.Certificate.ObjectiveUnit, tolerance);
        int[] rows = Arrays.Indices(model.Constraints.Count, row => !model.Constraints[row].ContinuesPrevious);
        var results = new ComputedList<ConstraintResult>(rows.Length, position =>
        {
            int row = rows[position], end = position + 1 < rows.Length ? rows[position + 1] : model.Constraints.Count;
            return end == row + 1 ? ResultOf(row) : Joined(ResultOf(row), ResultOf(row + 1));
        });
        return new NamedValues<ConstraintResult>(results, position => model.NameOfConstraint(rows[position]));

        ConstraintResult ResultOf(int index)
        {
            var (row, measure) = (model.Constraints[index], measures[index]);
            string? unit = model.Units.Of(row.Name.Declaration);
            double price = -sense * measure.Multiplier + 0.0;
            return new ConstraintResult(measure.Violation(row), Activity.SlackOf(row, measure.Value), price, activity.Holds(row, measure))
            {
                Unit = unit,
                PriceUnit = PriceUnit(model, status, unit),
            };
        }
    }

    /// <summary>The two rows of one range.</summary>
    private static ConstraintResult Joined(ConstraintResult lower, ConstraintResult upper) => lower with
    {
        Violation = Math.Max(lower.Violation, upper.Violation),
        Slack = Math.Min(lower.Slack, upper.Slack),
        Multiplier = lower.Multiplier + upper.Multiplier,
        Active = lower.Active || upper.Active,
    };
}
