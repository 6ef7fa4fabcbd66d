using System.Text;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;

namespace AlcLang.Compiler.Syntax;

/// <summary>Follows a model's imports, and joins its files into one text.</summary>
internal sealed class Importer
{
    private readonly SourceText main;
    private readonly Func<string, SourceText>? read;
    private readonly Dictionary<int, SourceFile> stored;
    private readonly StringBuilder text = new();
    private readonly List<SyntaxTree> trees = [];
    private readonly List<StatementSyntax> statements = [];
    private readonly List<Diagnostic> faults = [];
    private readonly List<string> missing = [];
    private readonly List<string> finished = [];
    private readonly HashSet<string> seen = new(RealPath.Comparer);

    // The chain of imports that is being followed.
    private readonly List<(string Identity, string Path)> open = [];
    private int tokenCount;
    private bool isIncomplete;

    private Importer(SourceText main, Func<string, SourceText>? read, IEnumerable<SourceFile> stored)
    {
        (this.main, this.read) = (main, read);
        this.stored = stored.DistinctBy(file => file.ImportedAt).ToDictionary(file => file.ImportedAt);
    }

    /// <param name="main">The main file.</param>
    /// <param name="read">Gives the text at a path, or throws a <see cref="ModelException"/>.</param>
    public static ModelSyntax Load(SourceText main, Func<string, SourceText> read) =>
        DeepStack.Run(new Importer(SourceFile.Unmarked(main), read, []).Run);

    /// <summary>Parses the text of a model that was compiled before. It opens no file.</summary>
    public static ModelSyntax Restore(SourceText whole) =>
        DeepStack.Run(new Importer(whole.Files[0].Source, null, whole.Files.Skip(1)).Run);

    private ModelSyntax Run()
    {
        Add(main, name: "", identity: null);
        return new ModelSyntax(trees[0], Join(), [.. statements], [.. missing]) { IsIncomplete = isIncomplete, Order = [.. finished] };
    }

    private SyntaxTree Join()
    {
        Diagnostic[] diagnostics = [.. trees.SelectMany(tree => tree.Diagnostics).Concat(faults).Take(Limits.Diagnostics)];
        if (trees.Count == 1)
            return trees[0] with { Diagnostics = diagnostics };
        var whole = new SourceText(main.Path, text.ToString());
        Token[] tokens = [.. trees.SelectMany(tree => tree.Tokens)];
        return new SyntaxTree(whole, new LineMap(whole.Text), tokens, [.. trees.SelectMany(tree => tree.Statements)], diagnostics)
        {
            Units = [.. trees.SelectMany(tree => tree.Units)],
        };
    }

    private void Add(SourceText source, string name, string? identity)
    {
        int start = text.Length;
        var tree = SyntaxTree.Parse(source, start);
        text.Append(source.Text);
        trees.Add(tree);
        tokenCount += tree.Tokens.Count;

        // A model without imports is spared the questions to the file system.
        if (identity is null && read is not null && tree.Statements.Any(statement => statement is ImportSyntax))
            seen.Add(identity = RealPath.Of(source.Path));
        open.Add((identity ?? "", source.Path));
        var errors = new ImportErrors(new DiagnosticBag(source, tree.Lines, start: start));
        foreach (var statement in tree.Statements is [HeaderSyntax, .. var rest] ? rest : tree.Statements)
        {
            if (statement is ImportSyntax import)
                isIncomplete = !Follow(import, SourceFile.FolderOf(name), errors) || isIncomplete;
            else
                statements.Add(statement);
        }

        open.RemoveAt(open.Count - 1);
        finished.Add(source.Path);
        faults.AddRange(errors.Bag.Diagnostics);
    }

    /// <summary>Returns whether the file's declarations are there.</summary>
    private bool Follow(ImportSyntax import, string folder, ImportErrors errors)
    {
        // An import that brought no file into a stored text was a repeated one.
        if (read is null)
            return !stored.Remove(import.Span.Start, out var file) || Admit(import, file.Source, file.Name, "", errors);
        if (import.Path == "" && import.IsBroken)
            return false;
        if (ImportPaths.NameOf(import.Path, folder) is not { } name)
        {
            if (import.Path.Length > ImportPaths.Longest)
                errors.LongPath(import.PathSpan);
            else
                errors.NotAPath(import.PathSpan);
            return false;
        }

        string path = SourceFile.PathOf(name, main.Path), identity = RealPath.Of(path);
        if (open.FindIndex(file => RealPath.Comparer.Equals(file.Identity, identity)) is >= 0 and int first)
        {
            errors.Cycle(import.PathSpan, [.. open.Skip(first).Select(file => file.Path), open[first].Path]);
            return false;
        }

        return !seen.Add(identity) || (Read(import, path, errors) is { } source && Admit(import, source, name, identity, errors));
    }

    private SourceText? Read(ImportSyntax import, string path, ImportErrors errors)
    {
        if (seen.Count > Limits.Files)
        {
            errors.TooLarge(import.PathSpan, Limits.Files, "files");
            return null;
        }

        try
        {
            return SourceFile.Unmarked(read!(path)) with { Path = path };
        }
        catch (ModelException failure)
        {
            missing.Add(path);
            errors.Unreadable(import.PathSpan, path, failure.Diagnostics[0]);
            return null;
        }
    }

    private bool Admit(ImportSyntax import, SourceText source, string name, string identity, ImportErrors errors)
    {
        if (text.Length + source.Text.Length > Limits.Characters)
        {
            errors.TooLarge(import.PathSpan, Limits.Characters, "characters");
            return false;
        }

        if (tokenCount <= Limits.Tokens)
        {
            text.Append(SourceFile.Heading(name, import.Span.Start));
            Add(source, name, identity);
        }

        if (tokenCount > Limits.Tokens && !isIncomplete)
            errors.TooLarge(import.PathSpan, Limits.Tokens, "words, numbers and symbols");
        return tokenCount <= Limits.Tokens;
    }
}
