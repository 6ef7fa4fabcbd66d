using static System.FormattableString;
using static AlcLang.Runtime.Analyses.AnalysisErrors;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>What can go wrong in a step of one batch call, each located at the step.</summary>
internal sealed class BatchErrors(AnalysisErrors errors, double[] inputs)
{
    private const string Inspect = "--keep-runs DIR keeps each call's files, to look at or to run by hand";

    public static AnalysisException MissingSource(AnalysisErrors errors, BatchStep step, string path) =>
        errors.BadStep(611, step, $"there is no file {Printable(path)}", "give its path from the model's folder");

    public static AnalysisException BadTemplate(AnalysisErrors errors, BatchStep step, string file, string text, TemplateException fault) =>
        errors.BadStep(612, step, $"in {Printable(file)}, {Printable(fault.Message)}{Excerpt.Of(file, text, fault.Offset, linesAfter: 0)}", fault.Cure);

    public AnalysisException FileFault(BatchStep step, string reason) =>
        errors.BadStep(611, step, $"this step cannot use its files: {Printable(reason)}", "check their names and rights, the room on the disk, and the folder of --keep-runs");

    public AnalysisException Exited(RunStep step, int exitCode, string log) => errors.FailedStep(
        613, step, inputs, Invariant($"{step.Command[0]} ended with exit code {exitCode}{LastWords(log)}"), Tail(log),
        "the program runs in a fresh folder, and finds only what 'copy' and 'write' put there; " + Inspect);

    public AnalysisException MissingFile(BatchStep step, IEnumerable<string> present, string log) => errors.FailedStep(
        614, step, inputs, $"the call left no file {step.OwnFile}", Quote("its folder holds", [string.Join(", ", present)]) + Tail(log), "check the name; " + Inspect);

    public AnalysisException MissingText(ReadStep step, string text, string log) => errors.FailedStep(
        615, step, inputs, $"{step.File} lacks the text \"{step.After}\"", Near(step, text) + (step.File == ProgramRun.OutputFile ? "" : Tail(log)),
        "the text must match in letter case and in spaces; " + Inspect);

    public AnalysisException TooFewNumbers(ReadStep step, string text, int start, int found, long needed) => errors.FailedStep(
        615, step, inputs, Invariant($"{step.File} has {found} numbers where '{step.Output}' is read, and {needed} are needed"), Excerpt.Of(step.File, text, start),
        "the last occurrence of the text counts; check it, 'skip' and 'every'");

    public AnalysisException NoNumber(ReadStep step, string text, ScannedNumber field) => errors.FailedStep(
        615, step, inputs, $"{step.File} has {Shortened(field.Text)} where '{step.Output}' is read", Excerpt.Of(step.File, text, field.Offset),
        "stars are a field that overflowed, and if they only adorn a heading, let 'after' include them; start where the tool has an answer");

    /// <summary>Where the text nearly stands, or else the end of the file.</summary>
    private static string Near(ReadStep step, string text)
    {
        string word = step.After.Split(' ').MaxBy(part => part.Length)!;
        int near = word.Length == 0 ? -1 : text.LastIndexOf(word, StringComparison.OrdinalIgnoreCase);
        return near >= 0 ? Excerpt.Of(step.File, text, near) : Tail(step.File + " ends", text);
    }
}
