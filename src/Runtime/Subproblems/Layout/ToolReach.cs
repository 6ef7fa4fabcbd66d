using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>Finds the tools that the optimum depends on, and the variables behind their inputs.</summary>
internal static class ToolReach
{
    public static (bool CallsTools, bool[] Variables) Of(BoundModel model)
    {
        if (!model.HasAnalyses)
            return (false, []);
        var graph = model.Graph;
        var walk = new GraphWalk(graph);
        int[] roots = [.. model.ObjectiveTerms.Select(term => term.Node), .. model.Constraints.Select(row => row.Node)];
        int[] calls = Array.FindAll(walk.Ends(roots, graph.IsCall).ToArray(), graph.IsCall);

        bool[] variables = new bool[model.Variables.Count];
        foreach (int node in walk.Ends(calls))
            variables[graph.VariableOf(node)] = true;
        return (calls.Length > 0, variables);
    }
}
