using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Model;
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
    private static string? PriceUnit(Outcome outcome, string? quantity) =>
        outcome.Verdict.Status == SolveStatus.Infeasible ? null : ResultUnits.OfPrice(outcome.Formulation.Model.Units.Objective, quantity);

    private static LinkResult[] Links(Outcome outcome, double sense)
    {
        var (model, partition) = (outcome.Formulation.Model, outcome.Formulation.Partition);
        var links = new LinkResult[outcome.Links.Length];
        for (int index = 0; index < links.Length; index++)
        {
            var (variable, from, to) = partition.Links[index];
            string name = index > 0 && partition.Links[index - 1].Variable == variable ? links[index - 1].Variable : model.NameOfVariable(variable);
            links[index] = new LinkResult(
                name, partition.NameOf(model, from), partition.NameOf(model, to), outcome.Links[index].Gap, sense * outcome.Design.LinkPrices[index] + 0.0)
            {
                PriceUnit = PriceUnit(outcome, model.Units.Of(model.Variables[variable].Name.Declaration)),
            };
        }

        return links;
    }

    private static NamedValues<ConstraintResult> Constraints(BoundModel model, Outcome outcome, double sense, double tolerance)
    {
        var results = new List<ConstraintResult>(model.Constraints.Count);
        var rows = new List<int>(model.Constraints.Count);
        var activity = new Activity(outcome.Certificate.ObjectiveUnit, tolerance);
        for (int index = 0; index < model.Constraints.Count; index++)
        {
            var (row, measure) = (model.Constraints[index], outcome.Design.Constraints[index]);
            double slack = Activity.SlackOf(row, measure.Value);
            bool isActive = activity.Holds(row, measure);
            string? unit = model.Units.Of(row.Name.Declaration);
            var result = new ConstraintResult(measure.Violation(row), slack, -sense * measure.Multiplier + 0.0, isActive)
            {
                Unit = unit,
                PriceUnit = PriceUnit(outcome, unit),
            };
            if (row.ContinuesPrevious)
            {
                var other = results[^1];
                results[^1] = other with
                {
                    Violation = Math.Max(other.Violation, result.Violation),
                    Slack = Math.Min(other.Slack, slack),
                    Multiplier = other.Multiplier + result.Multiplier,
                    Active = other.Active || isActive,
                };
                continue;
            }

            results.Add(result);
            rows.Add(index);
        }

        return new NamedValues<ConstraintResult>(results, position => model.NameOfConstraint(rows[position]));
    }
}
