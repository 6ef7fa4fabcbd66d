using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>An analysis that is a <c>batch</c>. Its templates are read once, and each call has a folder to itself.</summary>
internal sealed class BatchTool(AnalysisDeclaration declaration, AnalysisSettings settings, AnalysisErrors errors) : ITool
{
    private readonly BatchTemplates templates = new(declaration, settings.FullFolder, new BatchErrors(declaration, errors));
    private int keptFolders;

    public double QuantumOf(int input, double value) => templates.QuantumOf(input, value);

    public AnalysisReply Call(double[] inputs, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(settings.WaitLimit);
        var step = declaration.Steps[0];
        try
        {
            using var folder = settings.KeepRuns is { } kept ? RunFolder.Kept(kept, declaration.Name, ref keptFolders) : RunFolder.Temporary();
            var call = new BatchCall(declaration, templates, settings, errors, inputs, folder);
            foreach (var next in declaration.Steps)
            {
                if (call.TryTake(step = next, limit.Token))
                    continue;
                cancellation.ThrowIfCancellationRequested();
                throw errors.TimedOut(inputs, settings.TimeLimit, ProgramRun.Log(folder));
            }

            return new AnalysisReply(call.Outputs);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BatchErrors(declaration, errors).FileFault(step, exception.Message);
        }
    }

    public void Stop()
    {
        // Each program has ended with its call.
    }
}
