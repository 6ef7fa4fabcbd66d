using System.Globalization;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

/// <summary>Reads the templates of a model's batches and, if tools may run, shows one call of each at the start.</summary>
internal sealed class ToolCheck(BoundModel model, Action<string> print, Action<Diagnostic> warn)
{
    private readonly AnalysisSet analyses = model.Analyses;
    private readonly HashSet<Analysis> shown = [];
    private bool isShowing;

    /// <exception cref="AnalysisException">A template is faulty, or a tool fails.</exception>
    public void Run()
    {
        foreach (var analysis in analyses.Analyses.Where(analysis => analysis.Declaration.Kind == AnalysisKind.Batch))
            CheckTemplates(analysis);
        if (!analyses.Settings.Allowed || !model.HasAnalyses)
            return;

        analyses.Settings = analyses.Settings with { Transcript = PrintStep };
        bool[] isNeeded = FirstCallsAndTheirInputs();
        DerivativeCheck.ValuesAt(model, [.. model.Variables.Select(variable => variable.Start)], (node, output, inputs) =>
            isNeeded[node] ? Call(output.Site.Analysis, inputs).Outputs[output.Output] : double.NaN);
    }

    private void CheckTemplates(Analysis analysis)
    {
        var declaration = analysis.Declaration;
        var faults = new BatchErrors(declaration, analysis.Errors);
        var templates = new BatchTemplates(declaration, analysis.Settings.FullFolder, faults);
        if (declaration.Inputs.Where((_, input) => !templates.Writes(input)).FirstOrDefault() is { } idle)
            warn(faults.NeverWritten(idle));
    }

    private bool[] FirstCallsAndTheirInputs()
    {
        var graph = model.Graph;
        bool[] isNeeded = new bool[graph.Count];
        HashSet<Analysis> called = [];
        for (int node = 0; node < graph.Count; node++)
            isNeeded[node] = graph.KindOf(node) == NodeKind.Kernel && graph.KernelOf(node) is AnalysisKernel output && called.Add(output.Site.Analysis);
        graph.MarkOperands(isNeeded);
        return isNeeded;
    }

    private AnalysisReply Call(Analysis analysis, double[] inputs)
    {
        var declaration = analysis.Declaration;
        isShowing = shown.Add(analysis);
        if (isShowing)
            print(declaration.Describe(inputs));
        var reply = analysis.Call(inputs, CallSite.Nobody);
        if (!Array.Exists(reply.Outputs, double.IsFinite))
            throw analysis.Errors.FailsAtStart(FailedCall.Of(new AnalysisRecord(declaration.Name, inputs, reply), declaration));
        foreach (var port in declaration.Kind == AnalysisKind.Batch ? [] : declaration.OutputPorts)
            PrintStep(AnalysisErrors.Shortened($"{port.Name} = {port.Print(reply.Outputs, value => value.ToString(CultureInfo.InvariantCulture))}"));
        isShowing = false;
        return reply;
    }

    private void PrintStep(string line)
    {
        if (isShowing)
            print("  " + line);
    }
}
