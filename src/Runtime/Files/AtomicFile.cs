namespace AlcLang.Runtime.Files;

/// <summary>Writes a file whole or not at all: a failed write leaves the old file as it was.</summary>
internal static class AtomicFile
{
    // On Windows no file that is open can be renamed or replaced, and virus scanners and indexers open each new one.
    // These add up to more than a second, which is long for a scan and short for a user whose file stays locked.
    private static readonly int[] PausesInMilliseconds = [10, 20, 40, 80, 160, 320, 640];

    /// <param name="path">The file.</param>
    /// <param name="write">Gives its content, once.</param>
    /// <param name="pause">Waits so many milliseconds before a refused renaming is tried again. By default it sleeps.</param>
    public static void Write(string path, Action<Stream> write, Action<int>? pause = null)
    {
        try
        {
            string target = Path.GetFullPath(path);
            if (Directory.Exists(target))
                throw new ModelException(FileErrors.Unwritable(path, "it is a folder"));

            if (IsDevice(target))
            {
                using var device = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
            }
            else
            {
                // Renaming onto a symbolic link would replace the link and leave its file stale.
                string file = new FileInfo(target).LinkTarget is null ? target : File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
                Replace(file, write, pause);
            }
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            throw new ModelException(FileErrors.Unwritable(path, error.Message));
        }
    }

    // On Windows the full path of NUL is \\.\NUL, and a named pipe's begins so too.
    private static bool IsDevice(string path) => OperatingSystem.IsWindows()
        ? path.StartsWith(@"\\.\", StringComparison.Ordinal) && !path.Contains(':')
        : path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static void Replace(string target, Action<Stream> write, Action<int>? pause)
    {
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string temporary = Path.Combine(folder, $".alc-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                write(file);
                // The writer may have closed the stream, which flushed it.
                if (file.CanWrite)
                    file.Flush(flushToDisk: true);
            }

            Rename(temporary, target, pause);
        }
        catch
        {
            Discard(temporary);
            throw;
        }
    }

    private static void Rename(string temporary, string target, Action<int>? pause)
    {
        for (int failures = 0; ; failures++)
        {
            try
            {
                File.Move(temporary, target, overwrite: true);
                return;
            }
            catch (Exception error) when (MayPass(error) && failures < PausesInMilliseconds.Length)
            {
                (pause ?? Thread.Sleep)(PausesInMilliseconds[failures]);
            }
        }
    }

    // An open source is a sharing violation, and an open target is reported as a lack of rights.
    private static bool MayPass(Exception error) =>
        error is (IOException or UnauthorizedAccessException) and not (FileNotFoundException or DirectoryNotFoundException);

    private static void Discard(string temporary)
    {
        try
        {
            File.Delete(temporary);
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            // The failure of the write is the one to report.
        }
    }
}
