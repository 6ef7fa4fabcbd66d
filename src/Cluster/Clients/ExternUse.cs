using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Clients;

/// <summary>Finds the subproblems that run an analysis. Only the client runs those of the coupling functions.</summary>
internal static class ExternUse
{
    public static bool[] ByBlock(Formulation formulation)
    {
        var (model, coupling) = (formulation.Model, formulation.Coupling);
        bool[] blocks = new bool[formulation.Blocks.Length];
        if (!model.HasAnalyses)
            return blocks;

        bool[] nodes = model.Graph.NodesReadingCalls();
        foreach (int index in formulation.HostedBlocks)
        {
            var block = formulation.Blocks[index];
            blocks[index] = block.Objective.Any(term => nodes[term.Node])
                || block.Constraints.Any(constraint => nodes[model.Constraints[constraint].Node])
                || formulation.ExpressionsOf(index).ToArray().Any(let => nodes[model.Expressions[let].Node]);
        }

        foreach (var input in coupling.Inputs.Where(input => input.Variable < 0))
            blocks[input.Subproblem] |= input.Terms.Any(term => nodes[term.Node]);
        return blocks;
    }
}
