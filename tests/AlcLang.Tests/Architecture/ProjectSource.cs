using AlcLang.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AlcLang.Tests.Architecture;

/// <summary>C# files as Roslyn sees them. Each has its path within its project, with forward slashes.</summary>
internal static class ProjectSource
{
    // The tests run with all that the projects reference.
    private static readonly PortableExecutableReference[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => AssemblyMetadata.CreateFromFile(path).GetReference(filePath: path)),
    ];

    /// <summary>The project in this folder of <c>src</c>.</summary>
    public static CSharpCompilation Read(string project)
    {
        string folder = Path.Combine(Models.Root, "src", project);
        var files =
            from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(folder, file).Replace('\\', '/')
            where path.Split('/')[0] is not ("bin" or "obj")
            select (path, File.ReadAllText(file));

        // The build writes these from the project's file and its packages.
        string usings = Directory
            .GetFiles(Path.Combine(folder, "obj"), "*.GlobalUsings.g.cs", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc);
        return Of($"AlcLang.{project}", [.. files, ("", File.ReadAllText(usings))]);
    }

    /// <param name="assembly">The name to which other projects show their internals.</param>
    /// <param name="files">One without a path is the build's own, and lies in no folder.</param>
    public static CSharpCompilation Of(string assembly, params (string Path, string Text)[] files) =>
        CSharpCompilation.Create(
            assembly,
            files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)),
            Assemblies.Where(reference => Path.GetFileNameWithoutExtension(reference.FilePath) != assembly),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
}
