using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Files;

/// <summary>Reads a whole file, or says in a diagnostic why it cannot.</summary>
internal static class InputFile
{
    public static byte[] Read(string path, int maxBytes)
    {
        try
        {
            // A spreadsheet program keeps its file open for writing while it shows it.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            long length = file.CanSeek ? file.Length : 0;
            if (length > maxBytes)
                throw new ModelException(FileErrors.TooLarge(path, maxBytes));

            // A pipe has no length, so the limit is also kept while reading.
            using var content = new MemoryStream((int)length);
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; content.Write(block, 0, count))
            {
                if (content.Length + count > maxBytes)
                    throw new ModelException(FileErrors.TooLarge(path, maxBytes));
            }

            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new ModelException(FileErrors.Missing(path, NearestNeighbour(path)));
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            throw new ModelException(FileErrors.Unreadable(path, Directory.Exists(path) ? "it is a folder" : error.Message));
        }
    }

    /// <summary>Whether the file system refused a path or an operation on it.</summary>
    public static bool IsFileFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException { ParamName: "path" };

    private static string? NearestNeighbour(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        try
        {
            string[] names = [.. new DirectoryInfo(folder.Length == 0 ? "." : folder).EnumerateFiles().Take(10_000).Select(file => file.Name).Order(StringComparer.Ordinal)];
            string name = Path.GetFileName(path);
            string? nearest = names.FirstOrDefault(other => Path.GetFileNameWithoutExtension(other) == name) ?? Spelling.Nearest(name, names);
            return nearest is null || nearest == name ? null : Path.Combine(folder, nearest);
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            return null;
        }
    }
}
