using System.Globalization;
using System.Text;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang;

/// <summary>A fault in a model or its data: where it is, and how to cure it.</summary>
public sealed class Diagnostic
{
    // Generated models have lines of many thousand characters; a message shows the part around the caret.
    private const int ContextColumns = 80;

    private readonly SourceText source;

    internal Diagnostic(int code, SourceText source, SourceLocation location, string message, string cure, bool isError = true)
    {
        Number = code;
        (this.source, Location, LocationInModel) = (source, location, location);
        if (source.HasImports && source.FindLine(location.Line) is var (file, line))
            (this.source, Location) = (file.Source, location with { Line = line });
        Message = message;
        Cure = cure;
        IsError = isError;
    }

    /// <summary>The code, such as <c>ALC0203</c>.</summary>
    public string Code => "ALC" + Number.ToString("D4", CultureInfo.InvariantCulture);

    /// <summary>Whether it stops the work; otherwise it is a warning.</summary>
    public bool IsError { get; }

    /// <summary>The file at fault.</summary>
    public string Path => source.Path;

    /// <summary>The place in that file. Its line is 0 where the whole file is meant.</summary>
    public SourceLocation Location { get; }

    /// <summary>What is wrong.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Cure { get; }

    internal int Number { get; }

    /// <summary>The place in the text that it was made with, which may hold several files.</summary>
    internal SourceLocation LocationInModel { get; }

    /// <summary>An error about a whole file, or about something that is not in a file.</summary>
    internal static Diagnostic About(string path, int code, string message, string cure) => new(code, new SourceText(path, ""), default, message, cure);

    /// <summary>The form that editors and MSBuild read, then the line, a caret and the cure.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(Path);
        if (Location.Line > 0)
            text.Append(CultureInfo.InvariantCulture, $"({Location.Line},{Location.Column})");
        text.Append(CultureInfo.InvariantCulture, $": {(IsError ? "error" : "warning")} {Code}: {Message}\n");
        AppendExcerpt(text);
        return text.Append("  help: ").Append(Cure).ToString();
    }

    private void AppendExcerpt(StringBuilder text)
    {
        int number = 0;
        foreach (var line in source.Text.AsSpan().EnumerateLines())
        {
            if (++number != Location.Line || line.IsEmpty)
                continue;
            int caret = Math.Clamp(Location.Column - 1, 0, line.Length);
            int first = Math.Max(0, caret - ContextColumns);
            int end = Math.Min(line.Length, caret + ContextColumns);
            text.Append("  ");
            foreach (char character in line[first..end])
                text.Append(char.IsControl(character) ? ' ' : character);
            text.Append("\n  ").Append(' ', caret - first).Append('^', Math.Max(1, Math.Min(Location.Length, end - caret))).Append('\n');
            return;
        }
    }
}

/// <summary>A model, its data or a stored file is wrong.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics)) => Diagnostics = diagnostics;

    /// <summary>Everything that was found, with at least one error.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
