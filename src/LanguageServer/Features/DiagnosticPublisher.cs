using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

/// <summary>Checks each document after a pause in the typing, and sends what it finds unless the text has changed since.</summary>
internal sealed class DiagnosticPublisher(Func<PublishDiagnosticsParams, Task> send, TextWriter log) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly Dictionary<string, CancellationTokenSource> checks = [];
    private readonly HashSet<string> showingCompilerErrors = [];

    // A binding may take a gigabyte, so one runs at a time.
    private readonly TaskFactory binder = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);

    /// <summary>Whether the editor shows links to places in other files.</summary>
    public bool MayLink { get; set; }

    public void Schedule(Document document)
    {
        lock (gate)
        {
            Cancel(document.File.Uri);
            var cancellation = (checks[document.File.Uri] = new CancellationTokenSource()).Token;
            _ = Task.Run(() => CheckAsync(document, cancellation), cancellation);
        }
    }

    public void Clear(string uri)
    {
        lock (gate)
        {
            Cancel(uri);
            showingCompilerErrors.Remove(uri);
            _ = send(new PublishDiagnosticsParams(uri, null, []));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            foreach (string uri in checks.Keys.ToArray())
                Cancel(uri);
        }
    }

    private void Cancel(string uri)
    {
        if (!checks.Remove(uri, out var check))
            return;
        check.Cancel();
        check.Dispose();
    }

    private async Task CheckAsync(Document document, CancellationToken cancellation)
    {
        try
        {
            await Task.Delay(Pause, cancellation);
            var compilation = document.Model.Compilation;
            // Without a folder there are no tables to bind to.
            bool binds = !compilation.HasErrors && (document.File.Path is not null || !document.Model.Tables.Any());
            // Mended errors go at once. Those of binding stay until it has run again, or they would flicker at each key.
            if (!binds || ShowsCompilerErrors(document))
                Publish(document, compilation.Diagnostics, cancellation);
            if (binds)
            {
                var bound = await binder.StartNew(() => document.Model.BindingDiagnostics ??= Bind(document.Model, cancellation), cancellation);
                Publish(document, [.. compilation.Diagnostics, .. bound], cancellation);
            }
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
                log.WriteLine($"alcc: internal error in checking {document.File.Uri}: {error}");
        }
    }

    private static IReadOnlyList<Diagnostic> Bind(CheckedFiles model, CancellationToken cancellation)
    {
        try
        {
            model.Binding = Binding.Of(model, cancellation);
            return model.Binding.Warnings;
        }
        catch (ModelException wrong)
        {
            return wrong.Diagnostics;
        }
        finally
        {
            // Only a full collection unloads the model's assembly, and an idle server would make none.
            GC.Collect();
        }
    }

    private bool ShowsCompilerErrors(Document document)
    {
        lock (gate)
            return showingCompilerErrors.Contains(document.File.Uri);
    }

    private void Publish(Document document, IEnumerable<Diagnostic> found, CancellationToken cancellation)
    {
        var shown = found.Select(diagnostic => EditorDiagnostics.From(diagnostic, document, MayLink)).OfType<EditorDiagnostic>();
        var message = new PublishDiagnosticsParams(document.File.Uri, document.File.Version, [.. shown]);
        lock (gate)
        {
            cancellation.ThrowIfCancellationRequested();
            if (document.Model.Compilation.HasErrors)
                showingCompilerErrors.Add(document.File.Uri);
            else
                showingCompilerErrors.Remove(document.File.Uri);
            _ = send(message);
        }
    }
}
