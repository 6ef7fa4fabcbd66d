using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Analyses;

/// <summary>What can go wrong with one <c>extern</c>, each located at its declaration.</summary>
internal sealed class AnalysisErrors(SourceText source, AnalysisDeclaration declaration)
{
    private const int QuotedCharacters = 200;

    public Diagnostic NotAllowed(string howToAllow) => At(
        601,
        $"'{declaration.Name}' runs an outside {(declaration.Kind == AnalysisKind.Process ? "program" : "assembly")}: {Printable(string.Join(' ', declaration.Arguments))}",
        $"if you trust this model and what it runs, {howToAllow}");

    public AnalysisException CannotStart(string reason) => new(At(
        602,
        $"'{declaration.Name}' cannot start: {Printable(reason)}",
        "name a program on PATH, or give its path from the model's folder, and give each argument as a string of its own"));

    public AnalysisException Died(double[] inputs, int? exitCode, string errorOutput) => new(At(
        603,
        Invariant($"the tool {(exitCode is null ? "closed its output" : Invariant($"ended with exit code {exitCode}"))} instead of answering {declaration.Describe(inputs)}{Tail(errorOutput)}"),
        "the tool must answer line after line until its input ends; where it cannot compute, it answers {\"error\": \"why\"}"));

    public AnalysisException TimedOut(double[] inputs, TimeSpan limit, string errorOutput) => new(At(
        604,
        Invariant($"{declaration.Describe(inputs)} gave no answer within {limit.TotalSeconds} s{Tail(errorOutput)}"),
        "a process must end each answer with a new line and flush its output; if the analysis is just slow, raise --extern-timeout"));

    public AnalysisException Rubbish(double[] inputs, string fault, string line, string errorOutput) => new(At(
        605,
        $"the answer to {declaration.Describe(inputs)} {Printable(fault)}: {Printable(line.Length > QuotedCharacters ? line[..QuotedCharacters] + "..." : line)}{Tail(errorOutput)}",
        $"answer each call with one line, {{\"outputs\": {{{string.Join(", ", declaration.Outputs.Select(name => $"\"{name}\": 1.5"))}}}}}, and print all else to standard error"));

    public AnalysisException CannotLoad(string reason) => new(At(
        606,
        $"'{declaration.Name}' cannot be loaded: {Printable(reason)}",
        "write dotnet(\"File.dll\", \"Namespace.Type.Method\"), with the path from the model's folder and a public static method"));

    public AnalysisException WrongSignature(string reason) => new(At(
        607,
        $"the C# code for '{declaration.Name}' does not fit its declaration: {Printable(reason)}",
        $"take ({string.Join(", ", declaration.Inputs.Select(name => "double " + name))}) or one double[], and return a double, a tuple, a double[] or a dictionary by name"));

    public Diagnostic WrongPartial(int output, int input, double[] inputs, double supplied, double estimate) => At(
        608,
        Invariant($"{declaration.Describe(inputs)} gives the partial of '{declaration.Outputs[output]}' by '{declaration.Inputs[input]}' as {supplied:G7}, but differences give {estimate:G7}"),
        "correct that partial in the tool, or leave it out and it will be found by differences");

    public static Diagnostic UnknownDelegate(SourceText source, string name, IEnumerable<string> externs) => Diagnostic.About(
        source.Path, 609, $"a delegate is bound to '{name}', but the model has no such extern", $"bind one of its externs: {string.Join(", ", externs.DefaultIfEmpty("it has none"))}");

    /// <summary>A tool's words go to a terminal, which would obey control characters.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character)).TrimEnd();

    private static string Tail(string errorOutput) => string.IsNullOrWhiteSpace(errorOutput)
        ? ""
        : "\n  its standard error ends:" + string.Concat(errorOutput.TrimEnd().Split('\n').TakeLast(12).Select(line => "\n  | " + Printable(line)));

    private Diagnostic At(int code, string message, string cure) => new(code, source, declaration.Location, message, cure);
}
