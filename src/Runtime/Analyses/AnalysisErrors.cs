using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Analyses;

/// <summary>What can go wrong with one <c>extern</c>, each located at its declaration.</summary>
internal sealed class AnalysisErrors(SourceText source, AnalysisDeclaration declaration)
{
    private const int QuotedCharacters = 200;
    private const int QuotedLines = 12;
    private const string ProcessAdvice = "a process must give each answer as {\"outputs\": {...}}, end it with a new line and flush its output; ";

    public SourceText Source => source;

    public Diagnostic NotAllowed(string howToAllow) => At(
        601,
        $"'{declaration.Name}' runs an outside {Printable(WhatRuns)}",
        $"if you trust this model and what it runs, {howToAllow}");

    public AnalysisException CannotStart(string reason) => CannotStart(
        reason,
        IsPython
            ? "give the file's path from the model's folder; ALC_PYTHON names the interpreter"
            : "name a program on PATH, or give its path from the model's folder, and give each argument as a string of its own");

    public AnalysisException UnfitForScript(string script, string fault) => CannotStart(
        $"{script} runs through cmd.exe, where {Shortened(fault)}",
        "put that text in the script or in a file that it reads, or name the program that the script starts");

    public AnalysisException Died(double[] inputs, int? exitCode, string log)
    {
        string ending = exitCode is null ? "closed its output" : Invariant($"ended with exit code {exitCode}");
        string cure = IsPython
            ? "call the function by itself with these inputs; where it cannot compute, it raises an exception"
            : "the tool must answer line after line until its input ends; where it cannot compute, it answers {\"error\": \"why\"}";
        return new(At(603, $"the tool {ending} instead of answering {declaration.Describe(inputs)}{Tail(log)}", cure))
        {
            Mishap = new($"it {ending}{LastWords(log)}"),
        };
    }

    public AnalysisException TimedOut(double[] inputs, TimeSpan limit, string log)
    {
        string fault = Invariant($"gave no answer within {limit.TotalSeconds} s");
        string advice = declaration.Kind == AnalysisKind.Process ? ProcessAdvice : "";
        return new(At(604, $"{declaration.Describe(inputs)} {fault}{Tail(log)}", advice + "if the analysis is just slow, raise --extern-timeout"))
        {
            Mishap = new($"it {fault}{LastWords(log)}", IsHang: true),
        };
    }

    public AnalysisException Rubbish(double[] inputs, string fault, string line, string log)
    {
        string quoted = $"{Printable(fault)}: {Shortened(line)}";
        string example = string.Join(", ", declaration.OutputPorts.Select(port => $"\"{port.Name}\": {(port.Rank == 0 ? "1.5" : "[1.5, ...]")}"));
        string cure = IsPython ? $"return {{{example}}}, or a tuple in that order" : $"answer each call with one line, {{\"outputs\": {{{example}}}}}";
        return new(At(605, $"the answer to {declaration.Describe(inputs)} {quoted}{Tail(log)}", cure)) { Mishap = new($"its answer {quoted}") };
    }

    public AnalysisException UnfitFunction(string reason) => new(At(
        610,
        $"'{declaration.Name}' cannot use its Python function: {Printable(reason)}",
        $"the file must run by itself, and hold: def {Printable(declaration.Arguments[^1])}({string.Join(", ", declaration.InputPorts.Select(port => port.Name))}), "
        + $"which returns {string.Join(", ", declaration.OutputPorts.Select(port => port.Declared))}"));

    public AnalysisException Bug(double[] inputs, string reason, string cure) =>
        new(At(618, $"{declaration.Describe(inputs)} fails: {Printable(reason)}", cure)) { Mishap = new(Printable(reason)) };

    public AnalysisException FailsAtStart(FailedCall failure) => new(At(
        616, $"{failure.Text} fails: {failure.Reason}", "mend the tool, or give starts at which it has an answer"));

    public AnalysisException CannotLoad(string reason) => new(At(
        606,
        $"'{declaration.Name}' cannot be loaded: {Printable(reason)}",
        "write dotnet(\"File.dll\", \"Namespace.Type.Method\"), with the path from the model's folder and a public static method"));

    public AnalysisException WrongSignature(string reason) => new(At(
        607,
        $"the C# code for '{declaration.Name}' does not fit its declaration: {Printable(reason)}",
        $"take ({string.Join(", ", declaration.InputPorts.Select(port => $"double{(port.Rank == 0 ? "" : "[]")} {port.Name}"))}) or one double[], and return a double, a tuple, a double[] or a dictionary by name"));

    public Diagnostic WrongPartial(int output, int input, double[] inputs, double supplied, double estimate) => At(
        608,
        Invariant($"{declaration.Describe(inputs)} gives the partial of '{declaration.Outputs[output]}' by '{declaration.Inputs[input]}' as {supplied:G7}, but differences give {estimate:G7}"),
        "correct that partial in the tool, or leave it out and it will be found by differences");

    public static Diagnostic UnknownDelegate(SourceText source, string name, IEnumerable<string> externs) => Diagnostic.About(
        source.Path, 609, $"a delegate is bound to '{name}', but the model has no such extern", $"bind one of its externs: {string.Join(", ", externs.DefaultIfEmpty("it has none"))}");

    /// <summary>A tool's words go to a terminal, which would obey control characters.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character)).TrimEnd();

    /// <summary>Lines of someone else's text, set off below a message.</summary>
    public static string Quote(string heading, IEnumerable<string> lines) =>
        $"\n  {Printable(heading)}:" + string.Concat(lines.Select(line => "\n  | " + Shortened(line)));

    public static string Tail(string log) => Tail("what it printed ends", log);

    public static string Tail(string heading, string log) =>
        string.IsNullOrWhiteSpace(log) ? "" : Quote(heading, LinesOf(log).TakeLast(QuotedLines));

    /// <summary>Of the last lines, the first that calls itself an error, since the rest follow from it; or else the very last.</summary>
    public static string LastWords(string log)
    {
        string[] lines = [.. LinesOf(log).TakeLast(QuotedLines).Select(line => line.Trim())];
        string? error = Array.Find(lines, line => line.TrimStart('*', ' ').StartsWith("error", StringComparison.OrdinalIgnoreCase));
        return (error ?? lines.LastOrDefault()) is { } words ? ": " + Shortened(words) : "";
    }

    public static string Shortened(string line) => Printable(line.Length > QuotedCharacters ? line[..QuotedCharacters] + "..." : line);

    private static IEnumerable<string> LinesOf(string log) => log.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line));

    private bool IsPython => declaration.Kind == AnalysisKind.Python;

    private string WhatRuns => declaration.Kind switch
    {
        AnalysisKind.Batch => "batch: " + string.Join("; ", declaration.Steps.OfType<RunStep>().Select(run => string.Join(' ', run.Command))),
        AnalysisKind.Python => "Python function: " + string.Join(' ', declaration.Arguments),
        AnalysisKind.Dotnet => "assembly: " + string.Join(' ', declaration.Arguments),
        _ => "program: " + string.Join(' ', declaration.Arguments),
    };

    private AnalysisException CannotStart(string reason, string cure) =>
        new(At(602, $"'{declaration.Name}' cannot start: {Printable(reason)}", cure));

    private Diagnostic At(int code, string message, string cure) => new(code, source, declaration.Location, message, cure);
}
