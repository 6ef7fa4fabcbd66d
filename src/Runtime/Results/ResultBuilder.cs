using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Results;

/// <summary>Restates the outcome of coordination in the model's own names and sense.</summary>
internal static class ResultBuilder
{
    /// <summary>The outcome's variables may be measured from origins; <paramref name="values"/> are those to show.</summary>
    public static SolveResult Build(Outcome outcome, double[] values, SolveOptions options, double seconds)
    {
        var (model, partition, certificate) = (outcome.Formulation.Model, outcome.Formulation.Partition, outcome.Certificate);
        double sense = model.Maximizes ? -1 : 1;
        var diagnosis = new Diagnosis(outcome, options, values);
        return new SolveResult
        {
            Model = model.Name,
            Method = options.Method,
            Coordination = partition.Kind,
            Tolerance = options.Tolerance,
            Status = outcome.Verdict.Status,
            Message = diagnosis.Message,
            Conflicts = diagnosis.Conflicts,
            Objective = sense * certificate.Objective + 0.0,
            Variables = new NamedValues<double>(values, model.NameOfVariable),
            Expressions = new NamedValues<double>(outcome.Expressions, let => model.NameOf(model.Expressions[let].Subsystem, model.Expressions[let].Name)),
            Constraints = Constraints(model, outcome, sense, options.Tolerance),
            Links = Links(outcome, sense),
            Kkt = certificate.Proven,
            Counts = outcome.Counts,
            Seconds = new SolveSeconds(0, 0, seconds),
            History = outcome.History,
            Details = new SolveDetails(model, partition, values, outcome.Work, outcome.Copies),
        };
    }

    private static LinkResult[] Links(Outcome outcome, double sense)
    {
        var (model, partition) = (outcome.Formulation.Model, outcome.Formulation.Partition);
        var links = new LinkResult[outcome.Links.Length];
        for (int index = 0; index < links.Length; index++)
        {
            var (variable, from, to) = partition.Links[index];
            string name = index > 0 && partition.Links[index - 1].Variable == variable ? links[index - 1].Variable : model.NameOfVariable(variable);
            links[index] = new LinkResult(
                name, partition.NameOf(model, from), partition.NameOf(model, to), outcome.Links[index].Gap, sense * outcome.Design.LinkPrices[index] + 0.0);
        }

        return links;
    }

    private static NamedValues<ConstraintResult> Constraints(BoundModel model, Outcome outcome, double sense, double tolerance)
    {
        var results = new List<ConstraintResult>(model.Constraints.Count);
        var rows = new List<int>(model.Constraints.Count);
        for (int index = 0; index < model.Constraints.Count; index++)
        {
            var (row, measure) = (model.Constraints[index], outcome.Design.Constraints[index]);
            var (value, size, multiplier) = (measure.Value, Math.Max(measure.Size, measure.LargestTerm), measure.Multiplier);
            double slack = Math.Max(0, Math.Min(value - row.Lower, row.Upper - value));

            // An interior-point method leaves neither slack nor multiplier at zero, but one of the two far below the other.
            double force = Math.Abs(multiplier) * size / outcome.Certificate.ObjectiveUnit;
            bool isActive = slack <= size * Math.Clamp(force, tolerance, Math.Sqrt(tolerance));
            var result = new ConstraintResult(measure.Violation(row), slack, -sense * multiplier + 0.0, isActive);
            if (row.ContinuesPrevious)
            {
                var other = results[^1];
                results[^1] = new(Math.Max(other.Violation, result.Violation), Math.Min(other.Slack, slack), other.Multiplier + result.Multiplier, other.Active || isActive);
                continue;
            }

            results.Add(result);
            rows.Add(index);
        }

        return new NamedValues<ConstraintResult>(results, position => model.NameOfConstraint(rows[position]));
    }
}
