using AlcLang.Compiler.Emit;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler;

/// <summary>One model's way from text to assembly. The command line, the editor and the build all ask this.</summary>
internal sealed class Compilation
{
    private Compilation(SourceText source, int contractVersion)
    {
        Syntax = SyntaxTree.Parse(source);
        Model = Checker.Check(Syntax, contractVersion);
        Diagnostics = [.. Syntax.Diagnostics.Concat(Model.Diagnostics).OrderBy(found => found.Location.Line).ThenBy(found => found.Location.Column)];
    }

    public SyntaxTree Syntax { get; }

    public CheckedModel Model { get; }

    /// <summary>Errors and warnings, in the order of the text. Those that depend on data are found when the model is bound.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.IsError);

    /// <summary>The full name of the generated class that derives from <see cref="ModelDefinition"/>.</summary>
    public string DefinitionClass => $"{ModelWriter.Namespace}.{ModelWriter.ClassName(Model.Name)}";

    /// <summary>Parses and checks a text, however wrong it is.</summary>
    /// <param name="source">The text.</param>
    /// <param name="contractVersion">An earlier one gives the graph that an assembly of that version has, as a worker needs.</param>
    public static Compilation Of(SourceText source, int contractVersion = ModelDefinition.CurrentContractVersion) => new(source, contractVersion);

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
