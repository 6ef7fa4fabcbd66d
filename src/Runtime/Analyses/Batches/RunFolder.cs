using System.Globalization;
using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>The fresh folder of one batch call. No step writes outside it, and unless it is to be kept it goes with the call.</summary>
internal sealed class RunFolder : IDisposable
{
    private static readonly Lock Numbering = new();

    private readonly bool isKept;

    private RunFolder(string root, bool isKept) => (Root, this.isKept) = (Path.GetFullPath(root), isKept);

    public string Root { get; }

    public static RunFolder Temporary() => new(Directory.CreateTempSubdirectory("alc-run-").FullName, isKept: false);

    /// <summary>Takes the first name of the form <c>beam-0001</c> that is free after <paramref name="number"/>, which it advances.</summary>
    public static RunFolder Kept(string parent, string analysis, ref int number)
    {
        lock (Numbering)
        {
            string root;
            do
                root = Path.GetFullPath(Path.Combine(parent, string.Create(CultureInfo.InvariantCulture, $"{analysis}-{++number:D4}")));
            while (Path.Exists(root));
            return new RunFolder(Directory.CreateDirectory(root).FullName, isKept: true);
        }
    }

    /// <summary>Whether a name stays within any folder that it starts from, on every system.</summary>
    public static bool Holds(string file) => file.Split('/', '\\') is [not "", ..] parts
        && parts[^1] is not ("" or ".")
        && !parts.Contains("..")
        && !file.AsSpan().ContainsAny(':', '\0');

    /// <summary>On Windows a name such as <c>nul</c> or <c>com1</c> is a device in any folder, so the full path is checked too.</summary>
    public string PathOf(string file) => Holds(file) && Programs.PathFrom(Root, file) is var path && path.StartsWith(Root, StringComparison.Ordinal)
        ? path
        : throw new IOException($"'{file}' is outside the folder of the call");

    /// <summary>Whether a file here has the name, which on Windows may lack a program's extension.</summary>
    public bool HasProgram(string name) => Holds(name) && (File.Exists(PathOf(name)) || Programs.Search.In(Root, name) is not null);

    /// <summary>Shared, since on Windows a program's child that is being killed may still have the file open.</summary>
    public StreamReader OpenText(string file) =>
        new(new FileStream(PathOf(file), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

    /// <summary>Makes room for a new file. A link that a program left could lead outside, so none is followed.</summary>
    public string Prepare(string file)
    {
        string path = PathOf(file), folder = Path.GetDirectoryName(path)!;
        for (string above = folder; above.Length > Root.Length; above = Path.GetDirectoryName(above)!)
        {
            if (new DirectoryInfo(above).LinkTarget is not null)
                throw new IOException($"'{file}' lies behind a link");
        }

        Directory.CreateDirectory(folder);
        File.Delete(path);
        return path;
    }

    /// <summary>Copies a file, or all the files below a folder.</summary>
    public void Copy(string source, string file)
    {
        if (!Directory.Exists(source))
        {
            CopyFile(source, file);
            return;
        }

        foreach (string member in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
            CopyFile(member, Path.Combine(file, Path.GetRelativePath(source, member)));
    }

    public void Dispose()
    {
        try
        {
            if (!isKept)
                Directory.Delete(Root, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // What a program has locked stays among the system's temporary files, and must not cost the answer.
        }
    }

    private void CopyFile(string source, string file)
    {
        var copy = new FileInfo(source).CopyTo(Prepare(file));

        // Windows deletes no file that is read-only, so each call would leave its folder behind.
        if (OperatingSystem.IsWindows() && copy.IsReadOnly)
            copy.IsReadOnly = false;
    }
}
