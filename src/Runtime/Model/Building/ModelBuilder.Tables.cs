using System.Diagnostics.CodeAnalysis;
using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    private readonly string? origin;
    private readonly Dictionary<string, CsvTable> tables = [];

    /// <summary>Reads the current declaration as a table, and returns its number of rows.</summary>
    public double Table(string path) => Workbook(path, sheet: null);

    /// <summary>As <see cref="Table"/>, from one sheet of a workbook: by default its only one with data.</summary>
    public double Workbook(string path, string? sheet)
    {
        string name = declaration.Name;
        if (!settings.Tables.TryGetValue(name, out var text))
            text = TableFile.Read(settings.Overrides.TryGetValue(name, out string? set) ? set : FindTable(path), sheet);
        model.Tables[name] = text;
        var table = tables[name] = CsvTable.Parse(text, model.Units.Scope);
        model.Warnings.AddRange(table.Warnings);
        return table.Rows;
    }

    /// <summary>A column of a table, indexed from 1.</summary>
    public Elements<double> Column(string table, string column, int at) => Column(table, column, unit: null, at);

    /// <summary>A column in the unit that the model declares for it, whichever unit the file states.</summary>
    public Elements<double> Column(string table, string column, string? unit, int at)
    {
        if (!tables[table].TryGetColumn(column, out double[]? values, unit))
            throw Errors.UnknownColumn(model.Tables[table].Path, column, tables[table].ColumnNames, at);
        var array = new Elements<double>(this, new IndexSet($"{table}.{column}", 1));
        int[] row = [0];
        while (++row[0] <= values.Length)
            array.Indices.Add(row);
        array.Values.AddRange(values);
        return array;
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
