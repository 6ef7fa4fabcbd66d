using AlcLang.Compiler;
using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Cluster.Workers;

/// <summary>The models that a worker has compiled lately, by their text. One that drops out is unloaded after its last solve.</summary>
internal sealed class CompiledModels
{
    private const int Capacity = 16;

    // The most recently used comes last.
    private readonly OrderedDictionary<(string Text, int ContractVersion), Lazy<(ModelDefinition Definition, string[] Tables)>> recent = [];

    /// <param name="source">The model.</param>
    /// <param name="contractVersion">The version to compile it for.</param>
    /// <param name="tables">The tables that came with it. Binding would open a file for any other.</param>
    /// <exception cref="ModelException">The text has errors, or a table is missing.</exception>
    public ModelDefinition Get(SourceText source, int contractVersion, IEnumerable<string> tables)
    {
        Lazy<(ModelDefinition Definition, string[] Tables)>? entry;
        lock (recent)
        {
            if (!recent.Remove((source.Text, contractVersion), out entry))
                entry = new(() => Compile(source, contractVersion));
            recent.Add((source.Text, contractVersion), entry);
            if (recent.Count > Capacity)
                recent.RemoveAt(0);
        }

        return entry.Value.Tables.Except(tables).FirstOrDefault() is { } missing
            ? throw new ModelException(ClusterErrors.MissingTable(source.Path, missing))
            : entry.Value.Definition;
    }

    private static (ModelDefinition, string[]) Compile(SourceText source, int contractVersion)
    {
        var compilation = Compilation.Of(source, contractVersion);
        return (
            ModelAssembly.Load(compilation.EmitAssembly(), source.Path, collectible: true),
            [.. compilation.Model.Symbols.Where(symbol => symbol.Kind == SymbolKind.Table).Select(symbol => symbol.Name)]);
    }
}
