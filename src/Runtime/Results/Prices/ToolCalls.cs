using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// Calls tools after a solve, each where the solve called it: with its subsystem, or here for the coupling functions.
/// </summary>
internal sealed class ToolCalls(Formulation formulation, HostFactory hosts, CancellationToken stop) : IDisposable
{
    private const int NoBlock = -1;

    private ISubproblemHost? host;

    private Dictionary<CallSite, int> Blocks => field ??= FindBlocks();

    /// <exception cref="LeftOutException">The calls cannot be made.</exception>
    public AnalysisReply[] Call(CallSite site, IEnumerable<double[]> points)
    {
        var analyses = formulation.Model.Analyses;
        analyses.Cancellation = stop;
        var request = new CallRequest(formulation)
        {
            Analysis = analyses.Analyses.Index().First(entry => entry.Item == site.Analysis).Index,
            Points = [.. points.SelectMany(point => point)],
        };
        try
        {
            if (Blocks.TryGetValue(site, out int block))
                (host ??= hosts(formulation, null, stop)).Ask(request, [block], new Effort[formulation.Blocks.Length]);
            return request.CallHere();
        }
        catch (CallLimitException)
        {
            throw LeftOutException.OutOfCalls();
        }
        catch (OperationCanceledException)
        {
            throw LeftOutException.Stopped();
        }
        catch (Exception error) when (error is AnalysisException or HostException or ModelException)
        {
            throw LeftOutException.Breakdown();
        }
    }

    public void Dispose() => host?.Dispose();

    /// <summary>For each call site that some subsystem reads, one that does.</summary>
    private Dictionary<CallSite, int> FindBlocks()
    {
        var graph = formulation.Model.Graph;
        int[] readers = new int[graph.Count];
        Array.Fill(readers, NoBlock);
        foreach (var (node, block) in Roots())
            readers[node] = block;

        Dictionary<CallSite, int> blocks = [];
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (readers[node] == NoBlock)
                continue;
            if (graph.IsCall(node))
                blocks[((AnalysisKernel)graph.KernelOf(node)).Site] = readers[node];
            foreach (int operand in graph.OperandsOf(node))
                readers[operand] = readers[node];
        }

        return blocks;
    }

    private IEnumerable<(int Node, int Block)> Roots()
    {
        foreach (int block in formulation.HostedBlocks)
        {
            foreach (var term in formulation.Blocks[block].Objective)
                yield return (term.Node, block);
            foreach (int row in formulation.Blocks[block].Constraints)
                yield return (formulation.Model.Constraints[row].Node, block);
        }

        foreach (var input in formulation.Coupling.Inputs.Where(input => input.Variable < 0))
        {
            foreach (var term in input.Terms)
                yield return (term.Node, input.Subproblem);
        }
    }
}
