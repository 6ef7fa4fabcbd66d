using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Compiler.Syntax;

/// <summary>The diagnostics of one stage: one for each place, up to the limit.</summary>
internal sealed class DiagnosticBag(SourceText source, LineMap lines, Allowances? allowances = null)
{
    private readonly HashSet<(int Start, bool IsError)> places = [];
    private int errorCount;
    private int warningCount;

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>Set within a statement that has a syntax error, where all else that is wrong follows from that.</summary>
    public bool IsSilent { get; set; }

    /// <summary>Whether another error would be dropped, so that the search for its cure can be spared.</summary>
    public bool IsDeaf => IsSilent || errorCount >= Limits.Diagnostics;

    public int LineOf(TextSpan span) => lines.LineOf(span.Start);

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
        Diagnostics.Add(new Diagnostic(code, source, lines.Locate(span.Start, span.Length), message, cure, isError));
    }
}
