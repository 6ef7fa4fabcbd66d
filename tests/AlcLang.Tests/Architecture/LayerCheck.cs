using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AlcLang.Tests.Architecture;

/// <summary>
/// Finds where a layer uses a later one. It goes by folder, since public types keep their namespaces wherever their
/// files are.
/// </summary>
/// <param name="source">The project.</param>
/// <param name="layers">Its folders, and the files at its root, in order. A folder includes those within it.</param>
internal sealed class LayerCheck(CSharpCompilation source, string[] layers)
{
    private const int Unlisted = -1;

    // Binding every name would be slow, so only those spelled like a way into a later layer are bound.
    private readonly ILookup<string, ISymbol> entrances = source
        .GetSymbolsWithName(_ => true, SymbolFilter.TypeAndMember)
        .Where(IsEntrance)
        .ToLookup(symbol => symbol.Name);

    /// <summary>A line for each fault, in the order of files and lines.</summary>
    public string[] Violations() =>
    [
        .. source.SyntaxTrees
            .Where(file => file.FilePath != "")
            .OrderBy(file => file.FilePath, StringComparer.Ordinal)
            .SelectMany(ViolationsIn)
            .Distinct(),
    ];

    // Any other member is reached through its type, which some file must then name.
    private static bool IsEntrance(ISymbol symbol) =>
        symbol is INamedTypeSymbol or IMethodSymbol { IsExtensionMethod: true }
        || symbol.ContainingType is { IsExtension: true } or { Locations.Length: > 1 };

    private IEnumerable<string> ViolationsIn(SyntaxTree file)
    {
        int own = LayerOf(file);
        if (own == Unlisted)
        {
            yield return $"{file.FilePath}: lies in no layer of the list";
            yield break;
        }

        // Doc comments are trivia, which this walk does not enter.
        var names = file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>();
        var model = source.GetSemanticModel(file);
        foreach (var name in names.Where(name => MayLeadPast(own, name.Identifier.ValueText)))
        {
            string place = $"{file.FilePath}({name.GetLocation().GetLineSpan().StartLinePosition.Line + 1})";
            var meaning = model.GetSymbolInfo(name);
            var symbol = meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault();
            if (symbol is null)
                yield return $"{place}: cannot tell what {name.Identifier} is";
            else if (LayerOf(symbol) is var used && used > own)
                yield return $"{place}: {layers[own]} uses {name.Identifier} of the later {layers[used]}";
        }
    }

    private bool MayLeadPast(int layer, string name) =>
        entrances[name].Concat(entrances[name + "Attribute"]).Any(symbol => LayerOf(symbol) > layer);

    // A partial type belongs to the first layer that has a part of it, and each member to the layer of its own part.
    private int LayerOf(ISymbol symbol) => symbol is INamespaceSymbol
        ? Unlisted
        : symbol.Locations
            .Where(location => location.IsInSource)
            .Select(location => LayerOf(location.SourceTree))
            .DefaultIfEmpty(Unlisted)
            .Min();

    private int LayerOf(SyntaxTree file) =>
        Array.FindIndex(layers, layer => $"{file.FilePath}/".StartsWith($"{layer}/", StringComparison.Ordinal));
}
