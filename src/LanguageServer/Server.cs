using System.Text.Json;
using System.Text.Json.Serialization;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Features;
using AlcLang.LanguageServer.Protocol;
using StreamJsonRpc;

namespace AlcLang.LanguageServer;

/// <summary>The methods of the protocol. They run one at a time and in order; only the search for diagnostics runs beside them.</summary>
internal sealed class Server(DiagnosticPublisher diagnostics, Lifecycle messages)
{
    private static readonly string[] CompletionTriggers = ["."];

    private Workspace workspace = new(new Disk([]), diagnostics.Schedule);
    private ClientCapabilities client = new(declared: null);

    private object Description => new
    {
        ServerInfo = new { Name = "alcc", Version = typeof(Server).Assembly.GetName().Version!.ToString(3) },
        Capabilities = new
        {
            // Every editor must understand this one, whichever it offers.
            PositionEncoding = "utf-16",
            TextDocumentSync = new { OpenClose = true, Change = 2, Save = true },
            CompletionProvider = new { TriggerCharacters = CompletionTriggers },
            HoverProvider = true,
            DefinitionProvider = true,
            ReferencesProvider = true,
            DocumentHighlightProvider = true,
            RenameProvider = client.PreparesRenaming ? new { PrepareProvider = true } : (object)true,
            DocumentSymbolProvider = true,
            DocumentFormattingProvider = true,
        },
    };

    /// <summary>Serves until <c>exit</c> or the end of the input. Returns the protocol's exit code: 0 after <c>shutdown</c>, or else 1.</summary>
    public static int Run(Stream input, Stream output, TextWriter log)
    {
        using var formatter = new SystemTextJsonFormatter();
        formatter.JsonSerializerOptions = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
        };
        var lifecycle = new Lifecycle(new HeaderDelimitedMessageHandler(output, input, formatter));
        using var connection = new Connection(lifecycle, log);
        using var diagnostics = new DiagnosticPublisher(found => connection.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", found), log);
        connection.AddLocalRpcTarget(new Server(diagnostics, lifecycle));
        connection.StartListening();
        try
        {
            connection.Completion.GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            log.WriteLine($"alcc: error: the editor's messages cannot be read: {error.Message}");
            return 1;
        }

        return lifecycle.IsShutDown ? 0 : 1;
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(InitializeParams request)
    {
        var folders = request.WorkspaceFolders?.Select(folder => folder.Uri) ?? [request.RootUri ?? ""];
        workspace = new Workspace(new Disk([.. folders.Select(FileText.PathOf).OfType<string>()]), diagnostics.Schedule);
        client = new ClientCapabilities(request.Capabilities);
        diagnostics.MayLink = client.ShowsRelatedInformation;
        return Description;
    }

    [JsonRpcMethod("initialized", UseSingleObjectParameterDeserialization = true)]
    public async Task InitializedAsync(JsonElement _ = default)
    {
        if (client.WatchesFilesOnRequest)
            await messages.WriteAsync(FileWatching.Request(), CancellationToken.None);
    }

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void Open(DocumentParams request) => workspace.Put(new FileText(request.TextDocument.Uri, request.TextDocument.Version, request.TextDocument.Text));

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Change(ChangeParams request)
    {
        if (workspace.TextOf(request.TextDocument.Uri) is { } file)
            workspace.Put(request.ContentChanges.Aggregate(file, (before, change) => before.With(change, request.TextDocument.Version)));
    }

    // A table may have changed, in an editor that watches no files.
    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void Save(DocumentParams request) => workspace.Reread(request.TextDocument.Uri);

    [JsonRpcMethod(FileWatching.Notification, UseSingleObjectParameterDeserialization = true)]
    public void FilesChanged(JsonElement _) => workspace.Reread(saved: null);

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void Close(DocumentParams request)
    {
        if (workspace.Close(request.TextDocument.Uri))
            diagnostics.Clear(request.TextDocument.Uri);
    }

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public CompletionItem[]? Complete(PositionParams request) => Find(request.TextDocument) is { } document
        ? Array.ConvertAll(Completion.At(document, document.OffsetOf(request.Position)), item => item with { Kind = client.Fit(item.Kind) })
        : null;

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Hover? Describe(PositionParams request) =>
        Find(request.TextDocument) is { } document ? HoverText.At(document, document.OffsetOf(request.Position), client.ShowsMarkdown) : null;

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Location? Definition(PositionParams request) =>
        Find(request.TextDocument) is { } document ? Navigation.Definition(document, request.Position, workspace.Survey()) : null;

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public Location[]? References(ReferenceParams request) => Find(request.TextDocument) is { } document
        ? Navigation.References(document, request.Position, request.Context?.IncludeDeclaration ?? true, workspace.Survey())
        : null;

    [JsonRpcMethod("textDocument/documentHighlight", UseSingleObjectParameterDeserialization = true)]
    public DocumentHighlight[]? Highlight(PositionParams request) =>
        Find(request.TextDocument) is { } document ? Navigation.Highlights(document, request.Position) : null;

    [JsonRpcMethod("textDocument/prepareRename", UseSingleObjectParameterDeserialization = true)]
    public RenameTarget? PrepareRename(PositionParams request) => Find(request.TextDocument) is { } document ? Renaming.Prepare(document, request.Position) : null;

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public WorkspaceEdit? Rename(RenameParams request)
    {
        if (Find(request.TextDocument) is not { } document)
            return null;
        var edits = Renaming.Rename(document, request.Position, request.NewName, workspace.Survey());
        return client.ChecksVersionsOfEdits
            ? new WorkspaceEdit(DocumentChanges: edits)
            : new WorkspaceEdit(Changes: edits.ToDictionary(edit => edit.TextDocument.Uri, edit => edit.Edits));
    }

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public object[]? Symbols(DocumentParams request) => workspace.TextOf(request.TextDocument.Uri) is { } file ? Outline.Of(file, client) : null;

    [JsonRpcMethod("textDocument/formatting", UseSingleObjectParameterDeserialization = true)]
    public TextEdit[]? Format(DocumentParams request) => workspace.TextOf(request.TextDocument.Uri) is { } file ? FormattingEdits.Of(file) : null;

    private Document? Find(TextDocument named) => workspace.Find(named.Uri);
}
