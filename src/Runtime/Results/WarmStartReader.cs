using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Units;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Results;

/// <summary>Matches an earlier result to a model by names. What has no match starts as the model says.</summary>
internal static class WarmStartReader
{
    /// <exception cref="ModelException">Nothing matches.</exception>
    public static WarmStart Read(SolveResult result, BoundModel model, Partition partition)
    {
        var start = Match(result, model, partition);
        if (start.Values.Length > 0 && start.Values.All(double.IsNaN))
        {
            throw new ModelException(Diagnostic.About(
                model.Source.Path, 760, $"the result to start from, of the model '{result.Model}', has a value for none of this model's variables", "start from a result of this model, or from none"));
        }

        return start;
    }

    public static WarmStart Match(SolveResult result, BoundModel model, Partition partition)
    {
        var units = new Restatement(model.Units);
        double[] values = new double[model.Variables.Count];
        for (int index = 0; index < values.Length; index++)
        {
            string name = model.NameOfVariable(index);
            values[index] = result.Variables.TryGetValue(name, out double value) && double.IsFinite(value)
                ? units.Value(value, result.Units.GetValueOrDefault(name), model.Variables[index].Name.Declaration)
                : double.NaN;
        }

        // The prices of a failed solve may have exploded, and would mislead this one.
        double sense = result.Status is SolveStatus.Optimal or SolveStatus.Limit or SolveStatus.Cancelled ? (model.Maximizes ? -1 : 1) : double.NaN;
        double[] multipliers = new double[model.Constraints.Count];
        for (int index = 0; index < multipliers.Length; index++)
        {
            double multiplier = result.Constraints.TryGetValue(model.NameOfConstraint(index), out var constraint)
                ? -sense * units.Price(constraint.Multiplier, constraint.PriceUnit, model.Constraints[index].Name.Declaration)
                : double.NaN;
            bool isAdmissible = Measurement.Admissible(multiplier, model.Constraints[index].ToExtent()) == multiplier;
            multipliers[index] = isAdmissible ? multiplier : double.NaN;
        }

        var links = new Dictionary<(string, string, string), LinkResult>();
        foreach (var link in result.Links)
            links[(link.Variable, link.From, link.To)] = link;
        return new WarmStart(values, multipliers, Array.ConvertAll(partition.Links, link =>
            links.TryGetValue((model.NameOfVariable(link.Variable), partition.NameOf(model, link.From), partition.NameOf(model, link.To)), out var stored)
                ? sense * units.Price(stored.Price, stored.PriceUnit, model.Variables[link.Variable].Name.Declaration)
                : double.NaN));
    }

    /// <summary>Takes stored numbers to the model's units. One without a unit on either side stays, and one of another kind is NaN.</summary>
    private sealed class Restatement(ModelUnits units)
    {
        private readonly Dictionary<(string, string), UnitConversion> known = [];

        public double Value(double value, string? unit, Declaration variable) => Between(unit, units.Of(variable)).Apply(value);

        public double Price(double price, string? unit, Declaration priced) =>
            price * Between(unit, ResultUnits.OfPrice(units.Objective, units.Of(priced))).Scale;

        private UnitConversion Between(string? stored, string? wanted)
        {
            if (stored is null || wanted is null || stored == wanted)
                return UnitConversion.Identity;
            if (!known.TryGetValue((stored, wanted), out var conversion))
                known[(stored, wanted)] = conversion = StatedUnit.Convert(stored, wanted, units.Scope, out _) ?? new(double.NaN, 0);
            return conversion;
        }
    }
}
