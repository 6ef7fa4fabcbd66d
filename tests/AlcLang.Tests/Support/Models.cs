using System.Collections.Concurrent;
using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Tests.Support;

/// <summary>Models from text. Each text is compiled once for the whole run.</summary>
internal static class Models
{
    private static readonly ConcurrentDictionary<string, Lazy<ModelDefinition>> Definitions = [];

    /// <summary>The repository's folder.</summary>
    public static string Root { get; } = FindRoot();

    public static ModelDefinition Define(string text) => Definitions.GetOrAdd(
        text, _ => new(() => ModelAssembly.Load(Compilation.Of(new SourceText("model.alc", text)).EmitAssembly(), "model.dll"))).Value;

    public static BoundModel Bind(string text, params (string Name, string Value)[] overrides) =>
        Define(text).Bind(new BindSettings { Overrides = overrides.ToDictionary() });

    private static string FindRoot()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "AlcLang.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests run outside the repository.");
        return folder;
    }
}
