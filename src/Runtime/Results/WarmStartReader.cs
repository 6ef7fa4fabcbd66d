using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Results;

/// <summary>Matches an earlier result to a model by names. What has no match starts as the model says.</summary>
internal static class WarmStartReader
{
    public static WarmStart Read(SolveResult result, BoundModel model, Partition partition)
    {
        double[] values = new double[model.Variables.Count];
        for (int index = 0; index < values.Length; index++)
            values[index] = result.Variables.TryGetValue(model.NameOfVariable(index), out double value) && double.IsFinite(value) ? value : double.NaN;
        if (values.Length > 0 && values.All(double.IsNaN))
        {
            throw new ModelException(Diagnostic.About(
                model.Source.Path, 760, $"the result to start from, of the model '{result.Model}', has a value for none of this model's variables", "start from a result of this model, or from none"));
        }

        // The prices of a failed solve may have exploded, and would mislead this one.
        double sense = result.Status is SolveStatus.Optimal or SolveStatus.Limit or SolveStatus.Cancelled ? (model.Maximizes ? -1 : 1) : double.NaN;
        double[] multipliers = new double[model.Constraints.Count];
        for (int index = 0; index < multipliers.Length; index++)
        {
            double multiplier = result.Constraints.TryGetValue(model.NameOfConstraint(index), out var constraint) ? -sense * constraint.Multiplier : double.NaN;
            bool isAdmissible = Measurement.Admissible(multiplier, model.Constraints[index].ToExtent()) == multiplier;
            multipliers[index] = isAdmissible ? multiplier : double.NaN;
        }

        var prices = new Dictionary<(string, string, string), double>();
        foreach (var link in result.Links)
            prices[(link.Variable, link.From, link.To)] = sense * link.Price;
        return new WarmStart(values, multipliers, Array.ConvertAll(partition.Links, link =>
            prices.GetValueOrDefault((model.NameOfVariable(link.Variable), partition.NameOf(model, link.From), partition.NameOf(model, link.To)), double.NaN)));
    }
}
