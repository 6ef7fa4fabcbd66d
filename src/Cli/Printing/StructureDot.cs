using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Printing;

/// <summary>The decomposition for Graphviz, as in the paper's figures 4 to 7: links solid, coupling functions dashed.</summary>
internal static class StructureDot
{
    private const int MostNames = 4;

    // Nodes go by number, since a subsystem may be called anything. Names hold no quote or backslash.
    public static void Write(TextWriter writer, BoundModel model, Partition partition)
    {
        writer.WriteLine($"graph \"{model.Name}\" {{");
        writer.WriteLine("  node [shape=box];");
        for (int subproblem = 0; subproblem < partition.Subproblems.Length; subproblem++)
            writer.WriteLine($"  {Node(subproblem)} [label=\"{partition.NameOf(model, subproblem)}\"{(subproblem == partition.Master ? ", style=bold" : "")}];");

        foreach (var pair in partition.Links.GroupBy(link => (link.From, link.To), link => link.Variable))
            writer.WriteLine($"  {Node(pair.Key.From)} -- {Node(pair.Key.To)} [label=\"{Format.List([.. pair], model.NameOfVariable, MostNames)}\"];");

        if (partition.Dependence.HasCoupling)
        {
            writer.WriteLine("  coupling [shape=ellipse, style=dashed];");
            var owners = StructureText.OwnedVariables(partition).Select(variable => partition.Owners[variable]);
            foreach (int subproblem in Enumerable.Range(0, model.Subsystems.Count).Where(subsystem => partition.Dependence.FeedsCoupling[subsystem]).Union(owners))
                writer.WriteLine($"  {Node(subproblem)} -- coupling [style=dashed];");
        }

        writer.WriteLine("}");
    }

    private static string Node(int subproblem) => "p" + Format.Whole(subproblem);
}
