using System.Globalization;
using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Diagnostics;

/// <summary>
/// One file of a model. A model has one text: its main file's, then each imported file's behind a line that names it.
/// Offsets and lines count in that text, so assemblies, fingerprints and workers need nothing more to know of imports.
/// </summary>
/// <param name="Source">The file's own text, and its path as messages print it.</param>
/// <param name="Name">Its path from the main file's folder, with forward slashes. The main file's is empty.</param>
/// <param name="Start">The offset of its first character in the model's text.</param>
/// <param name="FirstLine">The line of that character.</param>
/// <param name="ImportedAt">The offset of the <c>import</c> that brought it in.</param>
internal sealed record SourceFile(SourceText Source, string Name, int Start, int FirstLine, int ImportedAt)
{
    // No file that is read as text holds a NUL.
    private const string Mark = "\n\0";

    private static readonly ConditionalWeakTable<SourceText, SourceFile[]> Known = [];

    /// <summary>What its own paths start from, in the form of <see cref="Name"/>.</summary>
    public string Folder => FolderOf(Name);

    public static string FolderOf(string name) => name[..(name.LastIndexOf('/') + 1)];

    /// <summary>What stands between the text so far and an imported file's.</summary>
    public static string Heading(string name, int importedAt) => string.Create(CultureInfo.InvariantCulture, $"{Mark}{importedAt} {name}\n");

    /// <summary>A file's text with nothing that could pass for a heading. Only an editor can supply one that has.</summary>
    public static SourceText Unmarked(SourceText file) => file with { Text = file.Text.Replace(Mark, "\n\uFFFD", StringComparison.Ordinal) };

    /// <summary>The path of an imported file, from that of the main file.</summary>
    public static string PathOf(string name, string mainPath)
    {
        string path = Path.Combine(Path.GetDirectoryName(mainPath) ?? "", name.Replace('/', Path.DirectorySeparatorChar));
        return Path.IsPathFullyQualified(path) && !path.Contains('\0') ? Path.GetFullPath(path) : path;
    }

    /// <summary>The files of a model's text, in its order.</summary>
    public static IReadOnlyList<SourceFile> AllOf(SourceText model) => Known.GetValue(model, Split);

    /// <summary>A path that this file holds, from the main file's folder.</summary>
    public string FromMainFolder(string path) => Folder == "" || path == "" || Path.IsPathRooted(path.Replace('\\', '/')) ? path : Folder + path;

    private static SourceFile[] Split(SourceText model)
    {
        string[] parts = model.Text.Split(Mark);
        var lines = new LineMap(model.Text);
        List<SourceFile> files = [new(new SourceText(model.Path, parts[0]), "", 0, 1, -1)];
        int end = parts[0].Length;
        foreach (string part in parts.Skip(1))
        {
            int textStart = part.IndexOf('\n') + 1, start = end + Mark.Length + textStart;
            string[] heading = part[..textStart].TrimEnd('\n').Split(' ', 2);
            if (heading is not [var offset, var name] || !int.TryParse(offset, CultureInfo.InvariantCulture, out int at))
                return [files[0] with { Source = model }];
            files.Add(new SourceFile(new SourceText(PathOf(name, model.Path), part[textStart..]), name, start, lines.LineOf(start), at));
            end += Mark.Length + part.Length;
        }

        return [.. files];
    }
}
