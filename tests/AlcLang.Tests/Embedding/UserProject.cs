using System.Runtime.Loader;
using AlcLang.Build;
using AlcLang.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AlcLang.Tests.Embedding;

/// <summary>A project with models, built as the package builds it but without MSBuild, and under the strictest settings.</summary>
internal sealed class UserProject : IDisposable
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks; global using AlcLang;
        """;

    private static readonly MetadataReference[] References =
    [
        .. new[] { "System.Private.CoreLib", "System.Runtime", "System.Linq", "System.Collections", "AlcLang.Runtime" }
            .Select(name => MetadataReference.CreateFromFile(System.Reflection.Assembly.Load(name).Location)),
    ];

    private readonly ScratchFolder folder = new();

    public UserProject(params (string Path, string Text)[] files)
    {
        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(this[path]));
            File.WriteAllText(this[path], text);
        }
    }

    public string RootNamespace { get; init; } = "App";

    public ProjectModels Models => new(Directory.GetFiles(folder.Root, "*.alc", SearchOption.AllDirectories), this["."], RootNamespace, "App.models");

    /// <summary>The project has a folder above it, for paths that begin with two dots.</summary>
    public string this[string path] => Path.GetFullPath(Path.Combine(folder["project"], path));

    /// <summary>Runs statements that stand outside the root namespace and return numbers.</summary>
    public double[] Run(string statements)
    {
        var models = Models;
        Assert.Empty(models.Diagnostics);
        string[] sources = [.. models.Sources.Select(file => file.Text), ImplicitUsings, $"internal static class Probe {{ public static double[] Run() {{ {statements} }} }}"];
        var compilation = CSharpCompilation.Create(
            "App",
            sources.Select(source => CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose))),
            References,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        Assert.Equal("", string.Join('\n', compilation.Emit(image).Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning)));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image).GetType("Probe").GetMethod("Run").CreateDelegate<Func<double[]>>()();
    }

    public void Dispose() => folder.Dispose();
}
