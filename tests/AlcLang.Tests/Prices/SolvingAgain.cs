using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results.Prices;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Prices;

/// <summary>The slopes of an optimum from solving beside it, which reads no multiplier.</summary>
internal sealed class SolvingAgain(BoundModel model, SolveResult near, double share = 1e-4, double tolerance = 1e-10)
{
    // A slope that moves the objective by less than this share of itself, as its number doubles, is compared with that.
    private const double LeastElasticity = 1e-3;

    /// <summary>
    /// For each bound with a price: its name, and how far that is from the slope, as a share of the slope.
    /// </summary>
    public IEnumerable<(string Name, double Error)> ErrorsOfBounds(SolveResult result)
    {
        foreach (var (index, variable) in model.Variables.Index())
        {
            string name = model.NameOfVariable(index);
            if (!result.Bounds.TryGetValue(name, out var bound))
                continue;
            double at = bound.Side == BoundSide.Upper ? variable.Upper : variable.Lower;

            // A bound is moved inward, since the model need not be smooth beyond it: the jet's surfaces level off there.
            yield return (name, ErrorOf(bound.Price, at, bound.Side == BoundSide.Upper ? -1 : 1, value =>
            {
                var moved = model.Rebind(new Dictionary<string, double[]>());
                double lower = bound.Side == BoundSide.Upper ? variable.Lower : value;
                double upper = bound.Side == BoundSide.Lower ? variable.Upper : value;
                double start = Math.Clamp(variable.Start, lower, upper);
                moved.Variables[index] = variable with { Lower = lower, Upper = upper, Start = start };
                return moved;
            }));
        }
    }

    /// <summary>The same for each param with a sensitivity.</summary>
    public IEnumerable<(string Name, double Error)> ErrorsOfParams(SolveResult result) => model.DeclaredParams.Keys
        .SelectMany(name => ParamElement.AllOf(model, name) ?? [])
        .Where(param => result.Sensitivities.ContainsKey(param.Name))
        .Select(param => (param.Name, ErrorOf(result.Sensitivities[param.Name].Derivative, param.Value, 1, param.BindWith)));

    private double ErrorOf(double claimed, double at, int direction, Func<double, BoundModel> modelAt)
    {
        double size = at == 0 ? 1 : Math.Abs(at), step = direction * share * size;
        double[] objectives = [.. Enumerable.Range(0, 3).Select(steps => Objective(modelAt(at + steps * step)))];
        double slope = (4 * objectives[1] - 3 * objectives[0] - objectives[2]) / (2 * step);
        return Math.Abs(claimed - slope) / Math.Max(Math.Abs(slope), LeastElasticity * Math.Abs(near.Objective) / size);
    }

    private double Objective(BoundModel moved)
    {
        using var analyses = moved.Analyses;
        return moved.Solve(new() { Method = SolveMethod.AllInOne, Tolerance = tolerance, Start = near }).Optimal().Objective;
    }
}
