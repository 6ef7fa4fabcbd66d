using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Compiler.Syntax;

/// <summary>The diagnostics of one stage: one for each place, up to the limit. The source begins at the offset <c>start</c>.</summary>
internal sealed class DiagnosticBag(SourceText source, LineMap lines, Allowances? allowances = null, int start = 0)
{
    private readonly HashSet<(int Start, bool IsError)> places = [];
    private int errorCount;
    private int warningCount;

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>Set within a statement that has a syntax error, where all else that is wrong follows from that.</summary>
    public bool IsSilent { get; set; }

    /// <summary>Whether another error would be dropped, so that the search for its cure can be spared.</summary>
    public bool IsDeaf => IsSilent || errorCount >= Limits.Diagnostics;

    /// <summary>A place as a message about <paramref name="from"/> names it: "line 3", or "line 3 of wing.alc".</summary>
    public string PlaceOf(TextSpan span, TextSpan from)
    {
        var (file, line) = source.FindLine(lines.LineOf(span.Start - start));
        return Invariant($"line {line}") + (AreInOneFile(span, from) ? "" : $" of {file.Source.Path}");
    }

    public bool AreInOneFile(TextSpan first, TextSpan second) => source.AreInOneFile(first.Start - start, second.Start - start);

    public void Error(int code, TextSpan span, string message, string cure) => Add(code, span, message, cure, isError: true, ref errorCount);

    public void Warning(int code, TextSpan span, string message, string cure)
    {
        if (!IsAllowed(code, span))
            Add(code, span, message, cure, isError: false, ref warningCount);
    }

    /// <summary>Whether a comment silences this warning here.</summary>
    public bool IsAllowed(int code, TextSpan span) => allowances?.Covers(code, span.Start) == true;

    private void Add(int code, TextSpan span, string message, string cure, bool isError, ref int count)
    {
        if (IsSilent || count >= Limits.Diagnostics || !places.Add((span.Start, isError)))
            return;
        count++;
        Diagnostics.Add(new Diagnostic(code, source, lines.Locate(span.Start - start, span.Length), message, cure, isError));
    }
}
