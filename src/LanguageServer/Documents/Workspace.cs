namespace AlcLang.LanguageServer.Documents;

/// <summary>The open files. Each is seen anew whenever a file of its model changes, in the editor or on disk.</summary>
/// <param name="disk">The files that are not open.</param>
/// <param name="renewed">Hears of each document that takes the place of another.</param>
internal sealed class Workspace(Disk disk, Action<Document> renewed)
{
    private readonly Dictionary<string, Document> documents = [];
    private readonly Dictionary<string, FileText> open = [];

    public FileText? TextOf(string uri) => open.GetValueOrDefault(uri);

    /// <summary>The document as it is now. An editor that watches no files says nothing when an imported one changes.</summary>
    public Document? Find(string uri)
    {
        if (documents.GetValueOrDefault(uri) is { IsCompiled: true } known && known.Model.IsOutdatedBy(Now()))
            Renew(_ => false);
        return documents.GetValueOrDefault(uri);
    }

    /// <summary>All files, for a search that must miss none.</summary>
    public Snapshot Survey()
    {
        disk.Doubt();
        return Now();
    }

    public void Put(FileText file)
    {
        if (!open.ContainsKey(file.Uri))
            disk.Doubt();
        open[file.Uri] = file;
        Renew(document => document.File.Uri == file.Uri);
    }

    public bool Close(string uri)
    {
        documents.Remove(uri);
        bool wasOpen = open.Remove(uri);
        Renew(_ => false);
        return wasOpen;
    }

    /// <summary>Files on disk may have changed, tables among them.</summary>
    /// <param name="saved">The one that was saved, or null if they are not known.</param>
    public void Reread(string? saved)
    {
        disk.Doubt();
        Renew(document => saved is null ? document.Model.Tables.Any() : document.File.Uri == saved);
    }

    private Snapshot Now() => new([.. open.Values], disk);

    // Asking a document that is not compiled yet what it depends on would compile it. One without a model may have gained one.
    private void Renew(Predicate<Document> isAffected)
    {
        var now = Now();
        foreach (var file in open.Values)
        {
            bool stands = documents.GetValueOrDefault(file.Uri) is { IsCompiled: true } old
                && !isAffected(old) && old.Model.Main.IsModel && !old.Model.IsOutdatedBy(now);
            if (!stands)
                renewed(documents[file.Uri] = new Document(file, now));
        }
    }
}
