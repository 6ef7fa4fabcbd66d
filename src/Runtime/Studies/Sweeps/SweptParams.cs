using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Units;
using static System.FormattableString;

namespace AlcLang.Runtime.Studies.Sweeps;

/// <summary>Holds the axes of a sweep against a model.</summary>
internal static class SweptParams
{
    /// <summary>Why these axes make no grid, with a cure; or null.</summary>
    public static (string Message, string Cure)? FaultOf(IReadOnlyList<SweepAxis> axes)
    {
        double points = axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count);
        if (axes.Count == 0)
            return ("a sweep needs a param to sweep over", "name one, with its values");
        if (axes.GroupBy(axis => axis.Name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            return ($"'{repeated.Key}' is swept twice", "give all its values at once");
        return points > SweepAxis.MostPoints
            ? (Invariant($"the sweep has {points:N0} points, and the limit is {SweepAxis.MostPoints:N0}"), "take fewer values")
            : null;
    }

    /// <exception cref="ModelException">The axis names no scalar param, or a unit that does not fit it.</exception>
    public static SweepAxis InOwnUnit(SweepAxis axis, BoundModel model)
    {
        if (model.DeclaredParams.GetValueOrDefault(axis.Name) is not { Indices: null, Declaration: var param })
            throw new ModelException(Unknown(axis.Name, model));
        string? own = model.Units.Of(param);
        if (axis.Unit is not { } stated)
            return new SweepAxis(axis.Name, axis.Values, own);
        var conversion = StatedUnit.Convert(stated, own ?? StatedUnit.Plain, model.Units.Scope, out var fault);
        double[] values = conversion is { } known ? [.. axis.Values.Select(known.Apply)] : [double.NaN];
        return Array.TrueForAll(values, double.IsFinite) ? new SweepAxis(axis.Name, values, own) : throw new ModelException(new Diagnostic(
            342, model.Source, param.Location, $"'{axis.Name}' cannot be swept in {stated}: {fault?.Message ?? "a value is too large"}", fault?.Cure ?? "use its own unit"));
    }

    private static Diagnostic Unknown(string name, BoundModel model)
    {
        if (model.DeclaredParams.ContainsKey(name))
            return Fault($"'{name}' is an array, and a sweep is over scalar params", "sweep over a param that the array is computed from");
        if (Enumerable.Range(0, model.Variables.Count).Any(variable => model.NameOfVariable(variable) == name))
            return Fault($"'{name}' is a variable, and a sweep is over params", "make it a param, or hold it to one by a constraint");
        string? nearest = Spelling.Nearest(name, model.DeclaredParams.Keys);
        return Fault($"the model has no param '{name}' to sweep over", nearest is null ? $"declare it, as in: param {name} = 1;" : $"did you mean '{nearest}'?");

        Diagnostic Fault(string message, string cure) => Diagnostic.About(model.Source.Path, 341, message, cure);
    }
}
