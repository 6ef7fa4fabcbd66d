using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;
using System.Text;
using AlcLang.Runtime.Files;
using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>
/// Loads compiled models. The compiler's images end in a seal, which .NET ignores: the source's folder if it is recorded,
/// the length of that, a checksum and a mark. An image without a seal must show by its metadata that it is a whole model.
/// </summary>
internal static class ModelAssembly
{
    public const int MaxBytes = 256 << 20;

    private const int ChecksumAndMark = sizeof(ulong) + 8;
    private const int SealLength = sizeof(int) + ChecksumAndMark;

    private static ReadOnlySpan<byte> Mark => "AlcLang1"u8;

    /// <param name="image">The assembly's bytes.</param>
    /// <param name="path">Its file, for messages.</param>
    /// <param name="collectible">Whether its code is unloaded once nothing refers to it. Such code runs somewhat slower.</param>
    /// <exception cref="ModelException">The image is damaged, is not a model, or is from a later version.</exception>
    public static ModelDefinition Load(byte[] image, string path, bool collectible = false)
    {
        bool isSealed = IsSealed(image);
        if (isSealed && ChecksumOf(image) != BinaryPrimitives.ReadUInt64LittleEndian(image.AsSpan(^ChecksumAndMark)))
            throw Damaged(path);
        if (!isSealed)
            Inspect(image, path);

        var definition = Instantiate(new ModelContext(collectible), image, path);
        if (definition.ContractVersion > ModelDefinition.CurrentContractVersion)
            throw Newer(path);
        if (isSealed && OriginLength(image) is > 0 and int length)
            definition.Origin = Encoding.UTF8.GetString(image, image.Length - SealLength - length, length);
        return definition;
    }

    /// <summary>Seals an image, or seals it anew.</summary>
    /// <param name="image">The assembly's bytes.</param>
    /// <param name="origin">Its source's folder, relative to its own, so that it finds its tables when it is written elsewhere.</param>
    public static byte[] Seal(byte[] image, string origin = "")
    {
        int length = IsSealed(image) ? image.Length - SealLength - OriginLength(image) : image.Length;
        byte[] folder = Encoding.UTF8.GetBytes(origin);
        byte[] result = [.. image.AsSpan(0, length), .. folder, .. new byte[SealLength - Mark.Length], .. Mark];
        BinaryPrimitives.WriteInt32LittleEndian(result.AsSpan(^SealLength), folder.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(result.AsSpan(^ChecksumAndMark), ChecksumOf(result));
        return result;
    }

    private static bool IsSealed(byte[] image) => image.Length > SealLength && image.AsSpan().EndsWith(Mark);

    private static int OriginLength(byte[] image) => BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(^SealLength));

    private static ulong ChecksumOf(byte[] image) => Checksum.Of(image.AsSpan(..^ChecksumAndMark));

    private static void Inspect(byte[] image, string path)
    {
        if (!image.AsSpan().StartsWith("MZ"u8))
            throw Foreign(path);
        try
        {
            using var reader = new PEReader(new MemoryStream(image));
            if (reader.PEHeaders.SectionHeaders.Any(section => (long)section.PointerToRawData + section.SizeOfRawData > image.Length))
                throw Damaged(path);
            if (!reader.HasMetadata)
                throw Foreign(path);
            var metadata = reader.GetMetadataReader();
            if (!metadata.TypeReferences.Any(type => metadata.StringComparer.Equals(metadata.GetTypeReference(type).Name, nameof(ModelDefinition))))
                throw Foreign(path);
        }
        catch (Exception error) when (error is BadImageFormatException or OverflowException)
        {
            throw Damaged(path);
        }
    }

    private static ModelDefinition Instantiate(ModelContext context, byte[] image, string path)
    {
        try
        {
            var models = Array.FindAll(context.LoadFromStream(new MemoryStream(image)).GetExportedTypes(), IsModel);
            return models.Length == 1 ? (ModelDefinition)Activator.CreateInstance(models[0])! : throw Foreign(path);
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            throw Damaged(path);
        }
        catch (FileNotFoundException)
        {
            throw Foreign(path);
        }
        catch (Exception error) when (error is TypeLoadException or TargetInvocationException { InnerException: MissingMemberException or TypeLoadException })
        {
            throw Newer(path);
        }
    }

    private static bool IsModel(Type type) => type.IsSubclassOf(typeof(ModelDefinition)) && !type.IsAbstract && type.GetConstructor([]) is not null;

    private static ModelException Foreign(string path) => new(Diagnostic.About(
        path, 701, "this is not the assembly of one model", "name a .alc file, or a file that 'alcc build' wrote"));

    private static ModelException Damaged(string path) => new(Diagnostic.About(
        path, 702, "this assembly is cut short or damaged", "copy it again, or make it anew with 'alcc build'"));

    private static ModelException Newer(string path) => new(Diagnostic.About(
        path, 703, Invariant($"this assembly was built by a later AlcLang than this one, which reads format {ModelDefinition.CurrentContractVersion}"),
        "update AlcLang, or build the model again with this version"));

    /// <summary>Each model has a context of its own, since many may share a name. All use this runtime, whichever they were built with.</summary>
    private sealed class ModelContext(bool collectible) : AssemblyLoadContext(collectible)
    {
        protected override Assembly? Load(AssemblyName name) => name.Name == "AlcLang.Runtime" ? typeof(ModelDefinition).Assembly : null;
    }
}
