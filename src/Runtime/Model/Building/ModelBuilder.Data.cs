using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    private readonly BindSettings settings;
    private readonly string? origin;
    private readonly Dictionary<string, CsvTable> tables = [];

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

        Errors.ThrowIfAny();
    }

    /// <summary>Returns what the caller set a scalar param to, or else the model's own value.</summary>
    public double Param(string name, double value)
    {
        if (model.Overrides.TryGetValue(name, out double[]? set))
            value = set[0];
        if (subsystem == BoundModel.NoSubsystem)
            model.Params[name] = [value];
        return value;
    }

    /// <summary>Ends a top-level param array: if the caller set it, those values replace the model's.</summary>
    public void Param(string name, Elements<double> array)
    {
        if (model.Overrides.TryGetValue(name, out double[]? set))
        {
            if (set.Length != array.Values.Count)
                Errors.WrongCount(name, array.Values.Count, set.Length);
            array.Values.Clear();
            array.Values.AddRange(set);
        }

        model.Params[name] = array.Values;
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

    /// <summary>Reads the current declaration as a table, and returns its number of rows.</summary>
    public double Table(string path)
    {
        string name = declaration.Name;
        if (!settings.Tables.TryGetValue(name, out var text))
            text = TextFile.Read(settings.Overrides.TryGetValue(name, out string? set) ? set : FindTable(path));
        model.Tables[name] = text;
        return (tables[name] = CsvTable.Parse(text)).Rows;
    }

    /// <summary>A column of a table, indexed from 1.</summary>
    public Elements<double> Column(string table, string column, int at)
    {
        if (!tables[table].TryGetColumn(column, out double[]? values))
            throw Errors.UnknownColumn(model.Tables[table].Path, column, tables[table].ColumnNames, at);
        var array = new Elements<double>(this, new IndexSet($"{table}.{column}", 1));
        int[] row = [0];
        while (++row[0] <= values.Length)
            array.Indices.Add(row);
        array.Values.AddRange(values);
        return array;
    }

    private void SetScalar(string name, string text)
    {
        string number = text.Trim().Replace('\u2212', '-');
        if (number is "inf" or "+inf" or "-inf")
            model.Overrides[name] = [number[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity];
        else if (double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
            model.Overrides[name] = [value];
        else
            Errors.BadSetting(name, text);
    }

    private string FindTable(string path)
    {
        // A model written on Windows should find its tables everywhere.
        string portable = path.Replace('\\', '/');
        string beside = Path.Combine(settings.Folder, portable);
        return IsOnlyAtOrigin(portable) ? Path.Combine(origin, portable) : Path.Exists(beside) ? beside : throw Errors.MissingTable(declaration.Name, beside);
    }

    /// <summary>Whether a file that the model names stayed with its source when the assembly was written elsewhere.</summary>
    [MemberNotNullWhen(true, nameof(origin))]
    private bool IsOnlyAtOrigin(string file) => origin is not null && !Path.Exists(Path.Combine(settings.Folder, file)) && File.Exists(Path.Combine(origin, file));
}
