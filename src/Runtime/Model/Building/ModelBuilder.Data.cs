using System.Globalization;
using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    private readonly BindSettings settings;

    // The units of settings whose params are still to be declared.
    private readonly Dictionary<string, string> unconverted = [];

    /// <summary>Reads numbers that are separated by spaces.</summary>
    public static double[] Numbers(string text) => System.Array.ConvertAll(text.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));

    /// <summary>Names all that a caller may set, before anything is declared. A subsystem's param is named as <c>Wing.span</c>.</summary>
    public void Settable(string[] scalars, string[] arrays, string[] tableNames)
    {
        foreach (var (name, text) in settings.Overrides)
        {
            if (scalars.Contains(name))
                SetScalar(name, text);
            else if (arrays.Contains(name))
                Errors.ArraySetting(name);
            else if (!tableNames.Contains(name))
                Errors.UnknownSetting(name, [.. scalars, .. tableNames]);
        }

        foreach (var (name, values) in settings.Values)
        {
            if (!scalars.Contains(name) && !arrays.Contains(name))
                Errors.UnknownSetting(name, [.. scalars, .. arrays]);
            else if (values.Any(double.IsNaN) || (values.Length != 1 && scalars.Contains(name)))
                Errors.BadSetting(name, string.Join(", ", values.Take(5).Select(value => value.ToString(CultureInfo.InvariantCulture))));
            else
                model.Overrides[name] = [.. values];
        }

        foreach (var (name, unit) in settings.ValueUnits)
            unconverted[name] = unit;
        Errors.ThrowIfAny();
    }

    /// <summary>Returns what the caller set a scalar param to, or else the model's own value.</summary>
    public double Param(string name, double value)
    {
        if (Setting(name) is { } set)
            value = set[0];
        if (subsystem == BoundModel.NoSubsystem)
            model.Params[name] = [value];
        return Noted(name, value);
    }

    /// <summary>Ends a top-level param array: if the caller set it, those values replace the model's.</summary>
    public void Param(string name, Elements<double> array)
    {
        if (Setting(name) is { } set)
        {
            if (set.Length != array.Values.Count)
                Errors.WrongCount(name, array.Values.Count, set.Length);
            array.Values.Clear();
            array.Values.AddRange(set);
        }

        model.Params[name] = array.Values;
        model.DeclaredParams[name] = new DeclaredParam(declaration, array.Values, array.Indices);
    }

    /// <summary>Gives the elements of the current param array the values that the model lists.</summary>
    /// <param name="array">The array, with all its elements added.</param>
    /// <param name="shape">The length of each list that holds a value, in the order of their opening brackets.</param>
    /// <param name="values">The values, in the order written.</param>
    public void Fill(Elements<double> array, int[] shape, double[] values)
    {
        if (subsystem == BoundModel.NoSubsystem && model.Overrides.ContainsKey(declaration.Name))
            return;
        var declared = array.Indices.Shape();
        if (!declared.SequenceEqual(shape))
            Errors.WrongShape(declared, shape);
        array.Values.Clear();
        array.Values.AddRange(values);
    }

    private void SetScalar(string name, string text)
    {
        if (QuantityText.Parse(text) is not var (value, unit))
        {
            Errors.BadSetting(name, text);
            return;
        }

        model.Overrides[name] = [value];
        if (unit is not null)
            unconverted[name] = unit;
    }

    // What the caller set the current param to, in the param's unit. The members of a family convert it once.
    private double[]? Setting(string name)
    {
        if (!model.Overrides.TryGetValue(name, out double[]? set) || !unconverted.Remove(name, out string? unit))
            return set;
        string quoted = unit.Length > UnitParser.LongestText ? "this unit" : unit;
        var conversion = StatedUnit.Convert(unit, model.Units.Of(declaration) ?? StatedUnit.Plain, model.Units.Scope, out var fault)
            ?? throw new ModelException(new Diagnostic(340, model.Source, CurrentLocation, $"'{name}' cannot be set in {quoted}: {fault!.Message}", fault.Cure));
        return model.Overrides[name] = System.Array.ConvertAll(set, conversion.Apply);
    }
}
