using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Compiler.Semantics;

/// <summary>Checks the declaration of an extern: its inputs and outputs, its kind, and the steps of a batch.</summary>
internal sealed class ExternChecker(SymbolTable symbols, ExpressionChecker expressions, UnitChecker units, SemanticErrors errors)
{
    private const string Forms = "python(\"file.py\", \"function\")  or  batch { ... }  or  process(\"program\", \"argument\", ...)"
        + "  or  dotnet(\"Analyses.dll\", \"Namespace.Class.Method\")";

    public ExternDefinition Check(ExternSyntax syntax, SourceFile file)
    {
        if (!IsKnownKind(syntax))
            errors.UnknownProvider(syntax.Provider.Kind, Forms);
        if (syntax.Outputs.Length == 0)
            errors.NoOutputs(syntax.Name);
        LoopRange[][] shapes = [.. syntax.Inputs.Concat(syntax.Outputs).Select(port => expressions.Shape(port, symbols.Top))];
        var analysis = symbols.Declare(symbols.Top, new Symbol(SymbolKind.Extern, syntax.Name, syntax));
        var (inputs, outputs) = (new Scope(null, Place.Top), new Scope(null, Place.Top));
        foreach (var input in syntax.Inputs)
            symbols.Declare(inputs, new Symbol(SymbolKind.Local, input.Name, syntax) { Rank = input.Rank, Unit = units.Declared(input.Unit) });
        foreach (var port in syntax.Outputs)
        {
            var output = new Symbol(SymbolKind.Output, port.Name, syntax)
            {
                Container = analysis,
                Rank = port.Rank,
                Unit = units.Declared(port.Unit),
            };
            analysis.Members.TryAdd(output.Name, symbols.Declare(outputs, output));
        }

        return new ExternDefinition(analysis, syntax, file, shapes, syntax.Steps is null ? [] : Steps(syntax.Steps, analysis));
    }

    private static bool IsKnownKind(ExternSyntax syntax) => syntax.Provider switch
    {
        { Kind.Text: "batch" } => syntax.Steps is not null,
        { Kind.Text: "process", Arguments: [not "", ..] } => true,
        { Kind.Text: "python" or "dotnet", Arguments: [not "", not ""] } => true,
        _ => false,
    };

    private static ClauseSyntax? Clause(StepSyntax step, string word) => Array.Find(step.Clauses, clause => clause.Word.Text == word);

    private CheckedStep[] Steps(StepSyntax[] syntax, Symbol analysis)
    {
        CheckedStep[] steps = [.. syntax.Select(step => Step(step, analysis)).OfType<CheckedStep>()];
        if (steps.Length < syntax.Length)
            return steps;
        foreach (var output in analysis.Members.Values)
        {
            var reads = Array.FindAll(syntax, step => step.Output?.Text == output.Name);
            if (reads.Length == 0)
                errors.NeverRead(output);
            else if (reads.Length > 1)
                errors.ReadTwice(reads[1].Output!);
        }

        return steps;
    }

    private CheckedStep? Step(StepSyntax syntax, Symbol analysis)
    {
        string? from = Clause(syntax, "from")?.Text;
        var (step, form, words) = syntax.Verb.Text switch
        {
            "copy" => (syntax.Texts is [var file] ? CopyStep.Of(file, from) : null, BatchForms.Copy, ["from"]),
            "write" => (syntax.Texts is [var file] && from is not null ? new WriteStep(file, from) : null, BatchForms.Write, ["from"]),
            "run" => (syntax.Texts is [not "", ..] ? new RunStep(syntax.Texts, Clause(syntax, "stdin")?.Text) : null, BatchForms.Run, ["stdin"]),
            "read" => (Read(syntax, from), BatchForms.Read, ["from", "after", "skip", "every"]),
            _ => ((BatchStep?)null, BatchForms.All, Array.Empty<string>()),
        };
        var stray = Array.Find(syntax.Clauses, clause => !words.Contains(clause.Word.Text) || !IsSound(clause, syntax));
        if (step is null || stray is not null)
        {
            errors.BadStep(words.Length > 0 && stray is not null ? stray.Word : syntax.Verb, form);
            return null;
        }

        if (step.OwnFile is { } own && !RunFolder.Holds(own))
            errors.OutsideRunFolder(syntax.Verb, own);
        if (syntax.Output is { } name && !Uses(name, analysis))
            return null;
        return new CheckedStep(step, Count(syntax, "skip"), Count(syntax, "every"), syntax.Verb.Span.Start);
    }

    private static ReadStep? Read(StepSyntax syntax, string? from) => syntax.Output is null || from is null
        ? null
        : new ReadStep(syntax.Output.Text, from, Clause(syntax, "after")?.Text ?? "");

    private static bool IsSound(ClauseSyntax clause, StepSyntax step) => ReferenceEquals(Clause(step, clause.Word.Text), clause)
        && (clause.Word.Text is "skip" or "every" ? clause.Number is not null : clause.Text is { Length: > 0 });

    private bool Uses(NameSyntax name, Symbol analysis)
    {
        if (analysis.Members.TryGetValue(name.Text, out var output))
            symbols.Use(name, output);
        else
            errors.UnknownMember(name, analysis);
        return output is not null;
    }

    private Expression? Count(StepSyntax step, string word) =>
        Clause(step, word)?.Number is { } number ? expressions.Count(number, symbols.Top.Inner(), $"'{word}'") : null;
}
