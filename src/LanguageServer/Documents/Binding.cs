using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The least and the greatest of some values.</summary>
internal readonly record struct Spread(double Least, double Most)
{
    public static Spread Of(IEnumerable<double> values) => new(values.Min(), values.Max());
}

/// <summary>All the elements of one declared variable.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Lower">Their lower bounds.</param>
/// <param name="Upper">Their upper bounds.</param>
/// <param name="Start">Their starts.</param>
/// <param name="Readers">For a shared variable, the subsystems that read any of them.</param>
/// <param name="IsReadByCoupling">Whether a coupling function reads any.</param>
internal sealed record VariableFacts(int Count, Spread Lower, Spread Upper, Spread Start, ElementName[] Readers, bool IsReadByCoupling);

/// <summary>What is known once a model has its data. It holds nothing of the model's assembly, which is then unloaded.</summary>
/// <param name="Variables">By the offset of the declared name.</param>
/// <param name="Params">The values of the top-level params.</param>
/// <param name="Warnings">Those that depend on the data.</param>
internal sealed record Binding(Dictionary<int, VariableFacts> Variables, Dictionary<string, double[]> Params, Diagnostic[] Warnings)
{
    /// <summary>Binds and partitions as <c>alcc check</c> does. Externs are not allowed, and nothing here evaluates one.</summary>
    /// <exception cref="ModelException">The model does not fit its data, or its links are wrong.</exception>
    public static Binding Of(CheckedFiles files, CancellationToken cancellation)
    {
        byte[] assembly = files.Compilation.EmitAssembly();
        cancellation.ThrowIfCancellationRequested();
        string path = files.Syntax.Source.Path;
        var model = ModelAssembly.Load(assembly, path, collectible: true).Bind(new BindSettings
        {
            Path = path,
            Folder = Path.GetDirectoryName(files.Main.Path) ?? "",
            Tables = HollowTables(files),
        });
        cancellation.ThrowIfCancellationRequested();
        var dependence = Partitioner.Partition(model).Dependence;
        return new Binding(
            Enumerable.Range(0, model.Variables.Count).GroupBy(variable => model.Variables[variable].Name.Declaration.Location)
                .ToDictionary(elements => files.SpanOf(elements.Key).Start, elements => Summarize(model, dependence, [.. elements])),
            model.Params.ToDictionary(param => param.Key, param => param.Value.ToArray()),
            [.. model.Warnings, .. KinkWarnings.Of(model)]);
    }

    private static Dictionary<string, SourceText> HollowTables(CheckedFiles files)
    {
        Dictionary<string, SourceText> tables = [];
        foreach (var table in files.Tables)
        {
            if (DeclaredTable.PathOf(files, table) is { } path && Disk.IsHollow(path))
                tables[table.Name.Text] = new SourceText(path, "");
        }

        return tables;
    }

    private static VariableFacts Summarize(BoundModel model, Dependence dependence, int[] elements)
    {
        var variables = elements.Select(element => model.Variables[element]);
        var readers = elements.SelectMany(element => dependence.Readers[element].ToArray()).Distinct().Order();
        return new VariableFacts(
            elements.Length, Spread.Of(variables.Select(each => each.Lower)), Spread.Of(variables.Select(each => each.Upper)), Spread.Of(variables.Select(each => each.Start)),
            [.. readers.Select(reader => model.Subsystems[reader].Name)], elements.Any(element => dependence.ReadByCoupling[element]));
    }
}
