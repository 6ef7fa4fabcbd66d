using System.Collections.Concurrent;
using AlcLang.Runtime.Files;

namespace AlcLang.LanguageServer.Documents;

/// <summary>The models that are not open. Each is read again once its date or length has changed.</summary>
/// <param name="folders">The editor's workspace.</param>
internal sealed class Disk(string[] folders)
{
    // A search must stay quick in a workspace that is a whole home folder.
    private const int MostFolders = 5000;

    // Without a workspace, a team's file is taken to lie at most this far below its model.
    private const int LevelsUp = 3;

    private static readonly string[] PassedOver = ["bin", "obj", "node_modules"];
    private static readonly EnumerationOptions Visible = new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.System };

    private readonly ConcurrentDictionary<string, ((long, DateTime)? Stamp, FileText File)> known = [];
    private string[]? listed;

    /// <summary>Whether it exists and has no length. A pipe or a device is such a file, and reading one might never end.</summary>
    public static bool IsHollow(string path) => File.Exists(path) && StampOf(path).Length <= 0;

    /// <summary>The same object for as long as the file stays as it is.</summary>
    /// <exception cref="ModelException">It cannot be read.</exception>
    public FileText Read(string path)
    {
        var stamp = StampOf(path);
        if (known.TryGetValue(path, out var entry) && entry.Stamp == stamp)
            return entry.File;
        string text = IsHollow(path) ? "" : AsSaved(path);
        return (known[path] = (stamp, entry.File?.Typed == text ? entry.File : new FileText(FileText.UriOf(path), null, text))).File;
    }

    /// <summary>The <c>.alc</c> files of the workspace, and those beside and above a file.</summary>
    public IEnumerable<string> ModelsAround(string path)
    {
        List<string> nearby = [];
        for (string? folder = Path.GetDirectoryName(path); folder is not null && nearby.Count <= LevelsUp; folder = Path.GetDirectoryName(folder))
            nearby.Add(folder);
        return nearby.SelectMany(ModelsIn).Union(listed ??= ListWorkspace());
    }

    /// <summary>Files may have come or gone, or changed and kept their dates.</summary>
    public void Doubt()
    {
        listed = null;
        foreach (var (path, entry) in known)
            known[path] = (null, entry.File);
    }

    private static (long Length, DateTime Written) StampOf(string path)
    {
        try
        {
            var target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return target is FileInfo { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : (-1, default);
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            return (-1, default);
        }
    }

    // With its own line ends and accents, as an editor would send it, so that positions are the editor's.
    private static string AsSaved(string path)
    {
        byte[] bytes = InputFile.Read(path, TextFile.MaxBytes);
        TextFile.Decode(path, bytes, out var format);
        return format.Encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    private static IEnumerable<string> ModelsIn(string folder) =>
        Listing(folder, directory => directory.GetFiles("*.alc", Visible)).Select(file => file.FullName);

    private static IEnumerable<T> Listing<T>(string folder, Func<DirectoryInfo, T[]> list)
        where T : FileSystemInfo
    {
        try
        {
            return list(new DirectoryInfo(folder)).OrderBy(entry => entry.Name, StringComparer.Ordinal);
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            return [];
        }
    }

    // Level by level, so that the limit cuts off the deepest.
    private string[] ListWorkspace()
    {
        List<string> found = [.. folders];
        for (int next = 0; next < found.Count && found.Count < MostFolders; next++)
        {
            found.AddRange(Listing(found[next], directory => directory.GetDirectories("*", Visible))
                .Where(child => child.LinkTarget is null && !PassedOver.Contains(child.Name))
                .Select(child => child.FullName));
        }

        return [.. found.Take(MostFolders).SelectMany(ModelsIn)];
    }
}
