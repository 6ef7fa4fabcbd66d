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
    private const int MostEntries = 500;
    private const string Extension = ".model";

    // The compiler is known by its file, since asking its assembly would load it.
    private readonly string compiler = string.Create(
        CultureInfo.InvariantCulture,
        $"{FormatVersion} {Stamp("AlcLang.Compiler.dll")} {typeof(Diagnostic).Module.ModuleVersionId} {typeof(ModelCache).Module.ModuleVersionId}");

    /// <summary>The folder where this system keeps a user's caches, or null if the user has none.</summary>
    public static string? UsersFolder()
    {
        string? root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME");
        if (!Path.IsPathRooted(root))
        {
            root = OperatingSystem.IsWindows()
                ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
                : Path.Combine(Environment.GetEnvironmentVariable("HOME") ?? "", OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        }

        return Path.IsPathRooted(root) ? Path.Combine(root, "alclang") : null;
    }

    public CompiledModel? Find(SourceText source)
    {
        string path = PathOf(source);
        try
        {
            if (!File.Exists(path))
                return null;
            byte[] entry = File.ReadAllBytes(path);
            if (entry.Length < sizeof(ulong) || BitConverter.ToUInt64(entry) != Checksum.Of(entry.AsSpan(sizeof(ulong))))
                return null;

            using var reader = new BinaryReader(new MemoryStream(entry, sizeof(ulong), entry.Length - sizeof(ulong)));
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
        byte[] entry = content.ToArray();
        try
        {
            // Entries are code that will run, and hold the models' text: they are for this user alone.
            if (!OperatingSystem.IsWindows())
                Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            AtomicFile.Write(PathOf(source), stream => stream.Write([.. BitConverter.GetBytes(Checksum.Of(entry)), .. entry]));
            Prune();
        }
        catch (Exception error) when (error is ModelException || InputFile.IsFileFailure(error))
        {
            // The next run compiles again.
        }
    }

    private static string Stamp(string assembly) =>
        new FileInfo(Path.Combine(AppContext.BaseDirectory, assembly)) is { Exists: true } file
            ? string.Create(CultureInfo.InvariantCulture, $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
            : "";

    private string KeyOf(SourceText source) => $"{compiler}\n{source.Text}";

    private string PathOf(SourceText source) =>
        Path.Combine(folder, Checksum.Of(System.Text.Encoding.UTF8.GetBytes(KeyOf(source))).ToString("x16", CultureInfo.InvariantCulture) + Extension);

    private void Prune()
    {
        var entries = new DirectoryInfo(folder).GetFiles("*" + Extension);
        if (entries.Length <= MostEntries)
            return;
        foreach (var entry in entries.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostEntries / 2))
            entry.Delete();
    }
}
