using System.Globalization;
using System.Text;
using AlcLang.Runtime.Files;

namespace AlcLang.Cli.Loading;

/// <summary>The files of one kind in the user's cache, each whole or absent. Whatever goes wrong here is only a miss.</summary>
internal sealed class CacheFiles(string folder, string extension)
{
    private const int MostEntries = 500;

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

    /// <summary>Tells one build of a type's assembly from others. Formatting the whole identifier would wait for the JIT.</summary>
    public static string BuildOf(Type type) => Hexadecimal(type.Module.ModuleVersionId.ToByteArray());

    /// <summary>What was stored under a key, or under another of the same checksum.</summary>
    public byte[]? Read(string key)
    {
        string path = PathOf(key);
        try
        {
            byte[] entry = File.Exists(path) ? File.ReadAllBytes(path) : [];
            bool isWhole = entry.Length >= sizeof(ulong) && BitConverter.ToUInt64(entry) == Checksum.Of(entry.AsSpan(sizeof(ulong)));
            return isWhole ? entry[sizeof(ulong)..] : null;
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            return null;
        }
    }

    public void Write(string key, byte[] entry)
    {
        try
        {
            CreateFolder();
            AtomicFile.Write(PathOf(key), stream => stream.Write([.. BitConverter.GetBytes(Checksum.Of(entry)), .. entry]));
            Prune();
        }
        catch (Exception error) when (error is ModelException || InputFile.IsFileFailure(error))
        {
            // The next run does without.
        }
    }

    /// <summary>Entries are code that will run, and hold the models' text: the folder is for this user alone.</summary>
    public void CreateFolder()
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private static string Hexadecimal(byte[] bytes) => Checksum.Of(bytes).ToString("x16", CultureInfo.InvariantCulture);

    private string PathOf(string key) => Path.Combine(folder, Hexadecimal(Encoding.UTF8.GetBytes(key)) + extension);

    private void Prune()
    {
        var entries = new DirectoryInfo(folder).GetFiles("*" + extension);
        if (entries.Length <= MostEntries)
            return;
        foreach (var entry in entries.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostEntries / 2))
            entry.Delete();
    }
}
