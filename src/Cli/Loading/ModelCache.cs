using System.Globalization;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Loading;

/// <summary>A model's assembly, and what the compiler warned of while making it.</summary>
/// <param name="Source">The text of all its files.</param>
/// <param name="Assembly">The assembly's bytes.</param>
/// <param name="Warnings">Those of the compiler.</param>
internal sealed record CompiledModel(SourceText Source, byte[] Assembly, IReadOnlyList<Diagnostic> Warnings)
{
    /// <summary>False if it depends on more than the text at each of its paths.</summary>
    public bool MayBeCached { get; init; } = true;
}

/// <summary>
/// Compiled models by content. An entry holds all the files that it was made from, so a hit is exact without a
/// cryptographic hash, whose library is slow to load. Whatever goes wrong here is only a miss.
/// </summary>
internal sealed class ModelCache(string folder)
{
    private const int FormatVersion = 2;

    private readonly CacheFiles files = new(folder, ".model");

    // The compiler is known by its file, since asking its assembly would load it.
    private readonly string compiler = string.Create(
        CultureInfo.InvariantCulture,
        $"{FormatVersion} {Stamp("AlcLang.Compiler.dll")} {CacheFiles.BuildOf(typeof(Diagnostic))} {CacheFiles.BuildOf(typeof(ModelCache))}");

    public CompiledModel? Find(SourceText source)
    {
        if (files.Read(KeyOf(source)) is not { } entry)
            return null;
        try
        {
            using var reader = new BinaryReader(new MemoryStream(entry));
            if (reader.ReadString() != KeyOf(source))
                return null;
            var whole = source with { Text = source.Text + reader.ReadString() };
            if (whole.HasImports && whole.Files.Skip(1).Any(file => TextFile.Read(file.Source.Path).Text != file.Source.Text))
                return null;

            var warnings = new Diagnostic[reader.ReadInt32()];
            for (int i = 0; i < warnings.Length; i++)
            {
                warnings[i] = new Diagnostic(
                    reader.ReadInt32(), whole, new SourceLocation(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()),
                    reader.ReadString(), reader.ReadString(), isError: false);
            }

            return new CompiledModel(whole, reader.ReadBytes(reader.ReadInt32()), warnings);
        }
        catch (Exception error) when (error is ModelException || InputFile.IsFileFailure(error))
        {
            return null;
        }
    }

    public void Store(SourceText source, CompiledModel model)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(KeyOf(source));
        writer.Write(model.Source.Text[model.Source.Files[0].Source.Text.Length..]);
        writer.Write(model.Warnings.Count);
        foreach (var warning in model.Warnings)
        {
            writer.Write(warning.Number);
            writer.Write(warning.LocationInModel.Line);
            writer.Write(warning.LocationInModel.Column);
            writer.Write(warning.LocationInModel.Length);
            writer.Write(warning.Message);
            writer.Write(warning.Cure);
        }

        writer.Write(model.Assembly.Length);
        writer.Write(model.Assembly);
        files.Write(KeyOf(source), content.ToArray());
    }

    private static string Stamp(string assembly) =>
        new FileInfo(Path.Combine(AppContext.BaseDirectory, assembly)) is { Exists: true } file
            ? string.Create(CultureInfo.InvariantCulture, $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
            : "";

    private string KeyOf(SourceText source) => $"{compiler}\n{source.Text}";
}
