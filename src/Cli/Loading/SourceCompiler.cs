using AlcLang.Compiler;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cli.Loading;

/// <summary>The way to the compiler. It is a class of its own so that a run from the cache loads none of it.</summary>
internal static class SourceCompiler
{
    /// <exception cref="ModelException">The model has errors.</exception>
    public static Compilation Check(SourceText source, StartupProfile? profile)
    {
        if (profile is not { IsPlaying: true })
            Rehearsal.BeginFor(source);
        var compilation = Compilation.Of(source);
        return compilation.HasErrors ? throw new ModelException([.. compilation.Diagnostics]) : compilation;
    }

    public static CompiledModel Compile(SourceText source, StartupProfile? profile)
    {
        var compilation = Check(source, profile);
        return new CompiledModel(compilation.Syntax.Source, compilation.EmitAssembly(), [.. compilation.Diagnostics])
        {
            MayBeCached = !NamesAFileTwice(compilation),
        };
    }

    // Two paths that lead to one file, as through a link, may part while no text that the model holds changes.
    private static bool NamesAFileTwice(Compilation compilation) => compilation.Syntax.Statements.OfType<ImportSyntax>()
        .Select(import => ImportPaths.NameOf(import.Path, compilation.Syntax.Source.FileAt(import.Span.Start).Folder))
        .Except(compilation.Files.Select(file => file.Name))
        .Any();
}
