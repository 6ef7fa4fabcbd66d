using AlcLang.Compiler;
using AlcLang.Compiler.Emit.Typed;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.Build;

/// <summary>All the models of one project, compiled to C#. If any has an error, there are only diagnostics.</summary>
internal sealed class ProjectModels
{
    /// <param name="paths">The full paths of the models.</param>
    /// <param name="projectFolder">What the paths in the running program's messages start from.</param>
    /// <param name="rootNamespace">As the project has it, legal or not.</param>
    /// <param name="filesFolder">Where tables and analyses will be, from the application's folder.</param>
    public ProjectModels(IEnumerable<string> paths, string projectFolder, string rootNamespace, string filesFolder)
    {
        var models = paths.Distinct().Order(StringComparer.Ordinal).Select(Check).OfType<Compilation>().ToList();

        // A file without a 'model' line that another imports is a part of that one, and no model of its own.
        var imported = models.SelectMany(model => model.Files.Skip(1)).Select(IdentityOf).ToHashSet(RealPath.Comparer);
        models.RemoveAll(model => model.Main.Statements is not [HeaderSyntax, ..] && imported.Contains(IdentityOf(model.Files[0])));
        var found = models.SelectMany(model => model.Diagnostics).Concat(Diagnostics);
        Diagnostics = [.. found.DistinctBy(diagnostic => diagnostic.ToString())];
        if (Diagnostics.Exists(diagnostic => diagnostic.IsError))
            return;

        var shortPaths = models.ConvertAll(model => Path.GetRelativePath(projectFolder, model.Syntax.Source.Path).Replace('\\', '/'));
        var classes = ClassNames.Choose([.. models.Select(model => model.Model.Name).Zip(shortPaths)]);
        foreach (var (model, path, name) in models.Zip(shortPaths, classes))
        {
            var files = ModelFiles.Of(model, $"{filesFolder}/{name}");
            var target = new TypedClass(ClassNames.Namespace(rootNamespace), name, path, files.TargetFolder);
            Sources.AddRange(DeepStack.Run(new TypedClassWriter(model.Syntax, model.Model, target).Write));
            Files.Add(files);
        }
    }

    public List<Diagnostic> Diagnostics { get; } = [];

    public List<(string FileName, string Text)> Sources { get; } = [];

    public List<ModelFiles> Files { get; } = [];

    private static string IdentityOf(SourceFile file) => RealPath.Of(file.Source.Path);

    private Compilation? Check(string path)
    {
        try
        {
            return Compilation.Of(TextFile.Read(path));
        }
        catch (ModelException unreadable)
        {
            Diagnostics.AddRange(unreadable.Diagnostics);
            return null;
        }
    }
}
