using System.Runtime.InteropServices;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Decomposition;

/// <summary>Who reads which shared element in problem 1. The selection matrices follow from it.</summary>
internal sealed class Dependence
{
    public Dependence(BoundModel model)
    {
        NodeSubsystems = SubsystemsOfNodes(model);
        ReadByCoupling = new bool[model.Variables.Count];
        FeedsCoupling = new bool[model.Subsystems.Count];

        var roots = new List<(int Subsystem, int Node)>(model.ObjectiveTerms.Count + model.Constraints.Count);
        var couplingRoots = new List<int>();
        foreach (var term in model.ObjectiveTerms)
            AddRoot(term.Subsystem, term.Node);
        foreach (var constraint in model.Constraints)
            AddRoot(constraint.Subsystem, constraint.Node);
        HasCoupling = couplingRoots.Count > 0;

        var walk = new GraphWalk(model.Graph);
        foreach (int node in walk.Ends(CollectionsMarshal.AsSpan(couplingRoots), IsInSubsystem))
        {
            if (IsInSubsystem(node))
            {
                FeedsCoupling[NodeSubsystems[node]] = true;
                roots.Add((NodeSubsystems[node], node));
            }
            else
            {
                ReadByCoupling[model.Graph.VariableOf(node)] = true;
            }
        }

        Readers = FindReaders(model, walk, new Groups(model.Subsystems.Count, roots));

        void AddRoot(int subsystem, int node)
        {
            if (subsystem == BoundModel.NoSubsystem)
                couplingRoots.Add(node);
            else
                roots.Add((subsystem, node));
        }
    }

    /// <summary>See <see cref="Partition.SubsystemOfNode"/>.</summary>
    public int[] NodeSubsystems { get; }

    /// <summary>For each shared element, the subsystems that read it, ascending. A local variable has none.</summary>
    public Groups Readers { get; }

    /// <summary>For each shared element, whether a coupling function reads it other than through a subsystem's let.</summary>
    public bool[] ReadByCoupling { get; }

    /// <summary>For each subsystem, whether a coupling function reads one of its variables or lets.</summary>
    public bool[] FeedsCoupling { get; }

    /// <summary>Whether the model has a coupling objective or constraint.</summary>
    public bool HasCoupling { get; }

    public bool IsInSubsystem(int node) => NodeSubsystems[node] != BoundModel.NoSubsystem;

    private static int[] SubsystemsOfNodes(BoundModel model)
    {
        var subsystems = new int[model.Graph.Count];
        Array.Fill(subsystems, BoundModel.NoSubsystem);
        // A let that only renames a variable or an earlier let shares its node, which stays with the first to name it.
        for (int i = model.Expressions.Count - 1; i >= 0; i--)
            subsystems[model.Expressions[i].Node] = model.Expressions[i].Subsystem;
        foreach (var variable in model.Variables)
            subsystems[variable.Node] = variable.Subsystem;
        return subsystems;
    }

    private Groups FindReaders(BoundModel model, GraphWalk walk, Groups roots)
    {
        var reads = new List<(int Variable, int Subsystem)>(model.Subsystems.Count);
        for (int subsystem = 0; subsystem < roots.Count; subsystem++)
        {
            foreach (int node in walk.Ends(roots[subsystem]))
            {
                if (!IsInSubsystem(node))
                    reads.Add((model.Graph.VariableOf(node), subsystem));
            }
        }

        return new Groups(model.Variables.Count, reads);
    }
}
