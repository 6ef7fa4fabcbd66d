using System.Diagnostics;
using System.Text;
using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;

namespace AlcLang;

/// <summary>Compiles models while the program runs. A model's code is unloaded once neither it nor a result of it is reachable.</summary>
public static class ModelCompiler
{
    /// <summary>Compiles a model's text. Its warnings are in <see cref="AlcModel.Warnings"/>.</summary>
    /// <param name="text">The model, as a <c>.alc</c> file would hold it.</param>
    /// <param name="path">The name that messages give it. Its imports, tables and analyses are looked for beside this.</param>
    /// <exception cref="ModelException">The model has errors.</exception>
    public static AlcModel Compile(string text, string path = "model.alc")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentException.ThrowIfNullOrEmpty(path);

        // Decoded as a file is, so that line ends and positions are the same either way.
        return Compile(TextFile.Decode(path, [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)], out _));
    }

    /// <summary>Compiles a <c>.alc</c> file. Its warnings are in <see cref="AlcModel.Warnings"/>.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">The file cannot be read, or the model has errors.</exception>
    public static AlcModel CompileFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Compile(TextFile.Read(path));
    }

    private static AlcModel Compile(SourceText source)
    {
        long began = Stopwatch.GetTimestamp();
        Rehearsal.BeginFor(source);
        var compilation = Compilation.Of(source);
        var definition = ModelAssembly.Load(compilation.EmitAssembly(), source.Path, collectible: true);
        return new AlcModel(definition, source.Path) { Warnings = compilation.Diagnostics, CompileSeconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
    }
}
