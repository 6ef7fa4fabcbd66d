using System.Text.Json;
using System.Text.Json.Serialization;

namespace AlcLang.LanguageServer.Protocol;

// The parts of the Language Server Protocol 3.17 that this server reads and writes.

/// <summary>Both count from 0, and <c>Character</c> in UTF-16 code units.</summary>
internal readonly record struct Position(int Line, int Character);

internal readonly record struct TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextDocument(string Uri, int? Version = null, string Text = "");

/// <summary>Without a range, the text replaces the whole document.</summary>
internal sealed record ContentChange(string Text, TextRange? Range = null);

internal sealed record WorkspaceFolder(string Uri);

internal sealed record InitializeParams(string? RootUri = null, WorkspaceFolder[]? WorkspaceFolders = null, JsonElement? Capabilities = null);

internal sealed record DocumentParams(TextDocument TextDocument);

internal sealed record ChangeParams(TextDocument TextDocument, ContentChange[] ContentChanges);

internal sealed record PositionParams(TextDocument TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record ReferenceParams(TextDocument TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record RenameParams(TextDocument TextDocument, Position Position, string NewName);

internal sealed record TextEdit(TextRange Range, string NewText);

/// <summary>The version of a file that is not open is null, and may not be left out.</summary>
internal sealed record VersionedDocument(string Uri, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? Version);

internal sealed record DocumentEdit(VersionedDocument TextDocument, TextEdit[] Edits);

/// <summary>It has one of the two.</summary>
internal sealed record WorkspaceEdit(Dictionary<string, TextEdit[]>? Changes = null, DocumentEdit[]? DocumentChanges = null);

internal sealed record RenameTarget(TextRange Range, string Placeholder);

internal sealed record DocumentHighlight(TextRange Range);

internal sealed record MarkupContent(string Kind, string Value)
{
    public const string Markdown = "markdown";
    public const string PlainText = "plaintext";
}

internal sealed record Hover(MarkupContent Contents, TextRange Range);

internal sealed record CompletionItem(string Label, CompletionKind Kind, string? Detail = null);

internal sealed record DocumentSymbol(string Name, string Detail, OutlineKind Kind, TextRange Range, TextRange SelectionRange, DocumentSymbol[] Children);

internal sealed record SymbolInformation(string Name, OutlineKind Kind, Location Location, string? ContainerName);

internal sealed record RelatedInformation(Location Location, string Message);

internal sealed record EditorDiagnostic(TextRange Range, Severity Severity, string Code, string Message, RelatedInformation[]? RelatedInformation)
{
    public string Source { get; } = "alcc";
}

internal sealed record PublishDiagnosticsParams(string Uri, int? Version, EditorDiagnostic[] Diagnostics);

internal enum Severity
{
    Error = 1,
    Warning = 2,
}

internal enum CompletionKind
{
    Function = 3,
    Field = 5,
    Variable = 6,
    Class = 7,
    Module = 9,
    Unit = 11,
    Value = 12,
    Keyword = 14,
    Constant = 21,
    Struct = 22,
}

internal enum OutlineKind
{
    Module = 2,
    Namespace = 3,
    Class = 5,
    Property = 7,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Boolean = 17,
    Array = 18,
    Struct = 23,
    Operator = 25,
    TypeParameter = 26,
}
