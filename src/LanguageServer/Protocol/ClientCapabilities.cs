using System.Text.Json;

namespace AlcLang.LanguageServer.Protocol;

/// <summary>What an editor has said that it understands. Whatever it leaves out, or gives in another form, it lacks.</summary>
internal sealed class ClientCapabilities(JsonElement? declared)
{
    /// <summary>Whether Markdown comes before plain text among the formats that it prefers.</summary>
    public bool ShowsMarkdown => Items("textDocument", "hover", "contentFormat")
        .Select(format => format.ToString())
        .FirstOrDefault(format => format is MarkupContent.Markdown or MarkupContent.PlainText) == MarkupContent.Markdown;

    public bool NestsSymbols => Has("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport");

    public bool PreparesRenaming => Has("textDocument", "rename", "prepareSupport");

    public bool ShowsRelatedInformation => Has("textDocument", "publishDiagnostics", "relatedInformation");

    public bool ChecksVersionsOfEdits => Has("workspace", "workspaceEdit", "documentChanges");

    public bool WatchesFilesOnRequest => Has("workspace", "didChangeWatchedFiles", "dynamicRegistration");

    /// <summary>A kind that came after the protocol's first version gives way to an older one, unless the editor lists it.</summary>
    public CompletionKind Fit(CompletionKind kind) => kind switch
    {
        CompletionKind.Constant when !Lists("completion", "completionItemKind", (int)kind) => CompletionKind.Value,
        CompletionKind.Struct when !Lists("completion", "completionItemKind", (int)kind) => CompletionKind.Class,
        _ => kind,
    };

    /// <inheritdoc cref="Fit(CompletionKind)"/>
    public OutlineKind Fit(OutlineKind kind) => kind switch
    {
        _ when Lists("documentSymbol", "symbolKind", (int)kind) => kind,
        OutlineKind.Struct => OutlineKind.Array,
        OutlineKind.Operator => OutlineKind.Function,
        OutlineKind.TypeParameter => OutlineKind.Constant,
        _ => kind,
    };

    private bool Lists(string feature, string kinds, int kind) => Items("textDocument", feature, kinds, "valueSet")
        .Any(item => item.ValueKind == JsonValueKind.Number && item.TryGetInt32(out int listed) && listed == kind);

    private bool Has(params string[] path) => At(path) is { ValueKind: JsonValueKind.True };

    private JsonElement[] Items(params string[] path) => At(path) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    private JsonElement? At(string[] path) => path.Aggregate(declared, (parent, name) =>
        parent is { ValueKind: JsonValueKind.Object } members && members.TryGetProperty(name, out var member) ? member : null);
}
