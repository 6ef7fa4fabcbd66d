using AlcLang.Runtime.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AlcLang.Compiler.Emit;

/// <summary>Compiles generated C#. Nothing else names Roslyn, so it is loaded only when this runs.</summary>
internal static class AssemblyEmitter
{
    // The core library, the facade through which our runtime names it, and the runtime: each further reference costs time.
    private static readonly MetadataReference[] References =
    [
        Reference(typeof(object).Assembly.Location),
        Reference(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.Runtime.dll")),
        Reference(typeof(ModelDefinition).Assembly.Location),
    ];

    public static byte[] Emit(string assemblyName, IEnumerable<string> sources)
    {
        var syntax = new CSharpParseOptions(documentationMode: DocumentationMode.None);
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0, concurrentBuild: false, deterministic: true);
        var compilation = CSharpCompilation.Create(assemblyName, sources.Select(source => CSharpSyntaxTree.ParseText(source, syntax)), References, options);
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        return result.Success
            ? image.ToArray()
            : throw new InvalidOperationException("The generated C# does not compile: " + string.Join("\n", result.Diagnostics.Take(5)));
    }

    // Unlike MetadataReference.CreateFromFile, this maps the file instead of reading all of it.
    private static PortableExecutableReference Reference(string path) => AssemblyMetadata.CreateFromFile(path).GetReference();
}
