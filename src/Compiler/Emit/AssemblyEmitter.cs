using AlcLang.Runtime.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AlcLang.Compiler.Emit;

/// <summary>Compiles generated C#. Nothing else names Roslyn, so it is loaded only when this runs.</summary>
internal static class AssemblyEmitter
{
    // Fewer characters are compiled before more threads would have paid for their start.
    private const int LongestSerial = 100_000;

    // Concurrent work runs on the pool's threads, whose stacks are not deep.
    private const int DeepestConcurrent = 100;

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
        var trees = sources.Select(source => CSharpSyntaxTree.ParseText(source, syntax)).ToList();
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            warningLevel: 0,
            concurrentBuild: trees.Sum(tree => tree.Length) > LongestSerial && trees.TrueForAll(tree => IsShallow(tree.GetRoot(), DeepestConcurrent)),
            deterministic: true);
        var compilation = CSharpCompilation.Create(assemblyName, trees, References, options);
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        return result.Success
            ? image.ToArray()
            : throw new InvalidOperationException("The generated C# does not compile: " + string.Join("\n", result.Diagnostics.Take(5)));
    }

    private static bool IsShallow(SyntaxNode node, int depth) => depth > 0 && node.ChildNodes().All(child => IsShallow(child, depth - 1));

    // Unlike MetadataReference.CreateFromFile, this maps the file instead of reading all of it.
    private static PortableExecutableReference Reference(string path) => AssemblyMetadata.CreateFromFile(path).GetReference();
}
