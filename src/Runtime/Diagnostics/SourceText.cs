namespace AlcLang.Runtime.Diagnostics;

/// <summary>A text, and the name of its file as messages print it. A compiled model's text holds all its <see cref="Files"/>.</summary>
internal sealed record SourceText(string Path, string Text)
{
    /// <summary>The main file, and then those that are imported.</summary>
    public IReadOnlyList<SourceFile> Files => SourceFile.AllOf(this);

    public bool HasImports => Text.Contains('\0');

    public SourceFile FileAt(int offset) => Files.Last(file => file.Start <= Math.Max(0, offset));

    public bool AreInOneFile(int first, int second) => FileAt(first).Start == FileAt(second).Start;

    /// <summary>The file that holds a line of this text, and the number that the line has there.</summary>
    public (SourceFile File, int Line) FindLine(int line)
    {
        var file = Files.Last(file => file.FirstLine <= Math.Max(1, line));
        return (file, line - file.FirstLine + 1);
    }
}
