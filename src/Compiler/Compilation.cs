using AlcLang.Compiler.Emit;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler;

/// <summary>One model's way from text to assembly. The command line, the editor and the build all ask this.</summary>
internal sealed class Compilation
{
    private Compilation(ModelSyntax files, int contractVersion)
    {
        (Syntax, Main, MissingFiles) = (files.Whole, files.Main, files.MissingFiles);
        Model = Checker.Check(files, contractVersion);
        Diagnostics =
        [
            .. Syntax.Diagnostics.Concat(Model.Diagnostics)
                .OrderBy(found => (Array.IndexOf(files.Order, found.Path), found.Location.Line, found.Location.Column)),
        ];
    }

    /// <summary>All files as one text, in which the spans of <see cref="Model"/> count. The main file comes first.</summary>
    public SyntaxTree Syntax { get; }

    /// <summary>The main file alone.</summary>
    public SyntaxTree Main { get; }

    /// <summary>The main file, and each that was imported.</summary>
    public IReadOnlyList<SourceFile> Files => Syntax.Source.Files;

    /// <summary>The paths of the imports that could not be read.</summary>
    public IReadOnlyList<string> MissingFiles { get; }

    public CheckedModel Model { get; }

    /// <summary>Errors and warnings, file by file, imported ones first. Those that depend on data are found by binding.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.IsError);

    /// <summary>The full name of the generated class that derives from <see cref="ModelDefinition"/>.</summary>
    public string DefinitionClass => $"{ModelWriter.Namespace}.{ModelWriter.ClassName(Model.Name)}";

    /// <summary>Parses and checks a text and those that it imports, however wrong they are.</summary>
    /// <param name="source">The main file.</param>
    /// <param name="read">Gives an imported file's text, or throws a <see cref="ModelException"/>. By default it opens the path.</param>
    public static Compilation Of(SourceText source, Func<string, SourceText>? read = null) =>
        new(Importer.Load(source, read ?? TextFile.Read), ModelDefinition.CurrentContractVersion);

    /// <summary>Checks the text of a compiled model again, as a worker does. That holds all imports, so no file is opened.</summary>
    /// <param name="source">The text.</param>
    /// <param name="contractVersion">An earlier one gives the graph that an assembly of that version has.</param>
    public static Compilation Of(SourceText source, int contractVersion) => new(Importer.Restore(source), contractVersion);

    /// <exception cref="ModelException">The model has errors.</exception>
    public IReadOnlyList<(string FileName, string Text)> GenerateSource() =>
        HasErrors ? throw new ModelException(Diagnostics) : DeepStack.Run(new ModelWriter(Syntax, Model).Write);

    /// <summary>The assembly's bytes, which depend on the model's text alone.</summary>
    /// <exception cref="ModelException">The model has errors.</exception>
    public byte[] EmitAssembly()
    {
        var files = GenerateSource();
        return ModelAssembly.Seal(DeepStack.Run(() => AssemblyEmitter.Emit(DefinitionClass, files.Select(file => file.Text))));
    }
}
