using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.LanguageServer.Documents;

/// <summary>
/// One version of an open file, within its model, which is compiled when it is first asked about. A file without a
/// <c>model</c> line may read what was declared before its import, so it is seen through the nearest model that imports it.
/// </summary>
internal sealed class Document
{
    private readonly Lazy<CheckedFiles> model;
    private TextSpan? extent;

    public Document(FileText file, Snapshot snapshot)
    {
        File = file;
        model = new(() => (file.IsModel ? [] : snapshot.MainFilesAbove(file))
            .Select(snapshot.Check)
            .FirstOrDefault(above => above.Find(file) is { } found && above.TextOf(found) == file) ?? snapshot.Check(file));
    }

    public FileText File { get; }

    public CheckedFiles Model => model.Value;

    /// <summary>That of the whole model.</summary>
    public SyntaxTree Syntax => Model.Syntax;

    /// <summary>Where this file lies in the model's text.</summary>
    public TextSpan Extent => extent ??= ExtentOf(Model.Find(File)!);

    public bool IsCompiled => model.IsValueCreated;

    public int OffsetOf(Position position) => Extent.Start + File.OffsetOf(position);

    public TextRange RangeOf(TextSpan span) => Model.LocationOf(span).Range;

    public bool Holds(int offset) => Extent.Start <= offset && offset <= Extent.End;

    private static TextSpan ExtentOf(SourceFile file) => new(file.Start, file.Start + file.Source.Text.Length);
}
