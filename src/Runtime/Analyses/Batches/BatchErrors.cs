using static System.FormattableString;
using static AlcLang.Runtime.Analyses.AnalysisErrors;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>What can go wrong in a batch, each located at its step. Those with inputs are mishaps of one call.</summary>
internal sealed class BatchErrors(AnalysisDeclaration declaration, AnalysisErrors errors)
{
    private const string Inspect = "--keep-runs DIR keeps each call's files, to look at or to run by hand";

    public AnalysisException MissingSource(BatchStep step, string path) =>
        UnusableFile(step, $"there is no file {path}", "give its path from the model's folder");

    public AnalysisException FileFault(BatchStep step, string reason) =>
        UnusableFile(step, $"this step cannot use its files: {reason}", "check their names, rights and sizes, the room on the disk, and the folder of --keep-runs");

    public AnalysisException UnusableFile(BatchStep step, string message, string cure) => new(At(611, step, Printable(message), cure));

    public AnalysisException BadTemplate(BatchStep step, string file, string text, TemplateException fault) => new(At(
        612, step, $"in {Printable(file)}, {Printable(fault.Message)}{Excerpt.Of(file, text, fault.Offset, linesAfter: 0)}", fault.Cure));

    public AnalysisException Exited(RunStep step, double[] inputs, int exitCode, string log) => Failed(
        613, step, inputs, Invariant($"{step.Command[0]} ended with exit code {exitCode}{LastWords(log)}"), Tail(log),
        "the program must end with code 0, and finds only the files that 'copy' and 'write' put in its folder; " + Inspect);

    public AnalysisException MissingFile(BatchStep step, double[] inputs, IEnumerable<string> present, string log) => Failed(
        614, step, inputs, $"the call left no file {step.OwnFile}", Quote("its folder holds", [string.Join(", ", present)]) + Tail(log),
        "check the name; " + Inspect);

    public AnalysisException MissingText(ReadStep step, double[] inputs, string text, string log) => Unread(
        step, inputs, $"lacks the text \"{step.After}\"", Near(step, text) + Tail(log),
        "see whether the program has failed; the text must match in letter case; " + Inspect);

    public AnalysisException TooFewNumbers(ReadStep step, double[] inputs, string text, int start, int found, long needed) => Unread(
        step, inputs, Invariant($"has {found} numbers where '{step.Output}' needs {needed}"), Excerpt.Of(step.File, text, start),
        "the last occurrence of the text counts; check it, 'skip' and 'every'");

    public AnalysisException NoNumber(ReadStep step, double[] inputs, string text, ScannedNumber field) => Unread(
        step, inputs, $"has {Shortened(field.Text)} where '{step.Output}' is read", Excerpt.Of(step.File, text, field.Offset),
        "start where the tool has an answer; if these are stars that adorn a heading, let 'after' include them");

    public Diagnostic NeverWritten(string input) => new(
        617, errors.Source, declaration.Location, $"no template of '{declaration.Name}' writes '{input}', so it has no effect",
        $"put {{{{{input}}}}} where the program reads it", isError: false);

    /// <summary>Where the text nearly stands, or else the end of the file.</summary>
    private static string Near(ReadStep step, string text)
    {
        string word = step.After.Split(' ').MaxBy(part => part.Length)!;
        int near = word.Length == 0 ? -1 : text.LastIndexOf(word, StringComparison.OrdinalIgnoreCase);
        return near >= 0 ? Excerpt.Of(step.File, text, near) : Tail(step.File + " ends", text);
    }

    private AnalysisException Unread(ReadStep step, double[] inputs, string fault, string excerpt, string cure) =>
        Failed(615, step, inputs, $"{step.File} {fault}", excerpt, cure);

    private AnalysisException Failed(int code, BatchStep step, double[] inputs, string reason, string excerpt, string cure) =>
        new(At(code, step, $"{declaration.Describe(inputs)} fails: {Printable(reason)}{excerpt}", cure)) { Mishap = new(reason) };

    private Diagnostic At(int code, BatchStep step, string message, string cure) => new(code, errors.Source, step.Location, message, cure);
}
