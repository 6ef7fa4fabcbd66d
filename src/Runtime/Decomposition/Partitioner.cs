using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Decomposition;

/// <summary>Step 1 of sections 3 and 4: gives each subproblem its copies, and links them.</summary>
internal sealed class Partitioner
{
    private const int Nobody = -1;

    private readonly BoundModel model;
    private readonly CoordinationKind kind;
    private readonly Dependence dependence;
    private readonly Groups holders;
    private readonly CoordinationErrors errors;
    private readonly CoordinationBlock? block;
    private readonly List<Link> links;
    private readonly LinkTree tree;
    private readonly List<int> joined = [];
    private readonly int master;

    private Partitioner(BoundModel model, CoordinationKind kind)
    {
        (this.model, this.kind, master) = (model, kind, model.Subsystems.Count);
        dependence = new Dependence(model);
        holders = kind == CoordinationKind.Atc ? Hierarchy.WithTargets(model, dependence.Readers) : dependence.Readers;
        errors = new CoordinationErrors(model);
        block = kind == model.Coordination ? new CoordinationBlock(model, dependence, holders, errors) : null;
        links = new List<Link>(holders.Size);
        tree = new LinkTree(master + 1, links);
    }

    private bool UsesMaster => kind is CoordinationKind.Centralized or CoordinationKind.Hybrid;

    /// <summary>Decomposes a model. A <c>kind</c> other than the model's own sets its links and owners aside.</summary>
    /// <exception cref="ModelException">The model's links or owners are wrong.</exception>
    public static Partition Partition(BoundModel model, CoordinationKind? kind = null) => new Partitioner(model, kind ?? model.Coordination).Build();

    private Partition Build()
    {
        var owners = new int[model.Variables.Count];
        var alone = new List<(int Subproblem, int Variable)>(owners.Length);
        var copied = new List<(int Subproblem, int Variable)>(holders.Size);
        for (int variable = 0; variable < owners.Length; variable++)
        {
            owners[variable] = model.Variables[variable].Subsystem;
            if (owners[variable] != BoundModel.NoSubsystem)
            {
                alone.Add((owners[variable], variable));
                continue;
            }

            owners[variable] = Share(variable);
            foreach (int holder in tree.Holders)
                (tree.Holders.Length == 1 ? alone : copied).Add((holder, variable));
        }

        errors.ThrowIfAny();
        Groups locals = new(master + 1, alone), copies = new(master + 1, copied);
        bool hasMaster = !locals[master].IsEmpty || !copies[master].IsEmpty;
        var subproblems = new Subproblem[hasMaster ? master + 1 : master];
        for (int j = 0; j < subproblems.Length; j++)
            subproblems[j] = new Subproblem(locals[j].ToArray(), copies[j].ToArray());
        return Assemble(model, kind, dependence, subproblems, [.. links], owners);
    }

    // Static, so that the lazy stages do not keep the work arrays alive.
    private static Partition Assemble(BoundModel model, CoordinationKind kind, Dependence dependence, Subproblem[] subproblems, Link[] links, int[] owners) => new()
    {
        Kind = kind,
        Subproblems = subproblems,
        Master = subproblems.Length > model.Subsystems.Count ? model.Subsystems.Count : Nobody,
        Links = links,
        Owners = owners,
        Dependence = dependence,
        Stages = new(() => Staging.Group(model, dependence, subproblems.Length, links, owners)),
    };

    // Grows the tree of one shared element, and returns its owner.
    private int Share(int variable)
    {
        tree.Begin(variable, holders[variable]);
        int? owner = block?.OwnerOf(variable);
        // With no subsystem to take it, an element goes to a master problem under any kind.
        if (owner is null && dependence.ReadByCoupling[variable] && (UsesMaster || tree.Holders.IsEmpty))
            owner = UsesMaster || model.Subsystems.Count == 0 ? master : 0;
        if (owner is not null)
            tree.Hold(owner.Value);
        if (tree.Holders.IsEmpty)
            return Nobody;

        if (block?.LinksOf(variable) is { } declared)
            LinkAsDeclared(declared);
        int root = UsesMaster ? LinkThroughMaster() : LinkDirectly();
        return owner ?? root;
    }

    private void LinkAsDeclared(List<(Link Link, SourceLocation Statement)> declared)
    {
        foreach (var ((variable, from, to), statement) in declared)
        {
            tree.Hold(from);
            if (!tree.TryLink(from, to) && errors.IsWorthReporting(statement))
                errors.Cycle(statement, variable, tree.CycleThrough(from, to));
        }
    }

    // Equation 10, for whatever the model's own links left apart.
    private int LinkThroughMaster()
    {
        if (!tree.IsComplete)
        {
            tree.Hold(master);
            foreach (int holder in tree.Holders)
                tree.TryLink(master, holder);
        }

        return tree.IsHeldBy(master) ? master : tree.Holders[0];
    }

    // Equation 21. What is still apart forms a balanced binary tree: news crosses it in few steps, and nobody is a hub.
    private int LinkDirectly()
    {
        foreach (int holder in tree.Holders)
        {
            if (HasParentInTree(holder))
                tree.TryLink(model.Subsystems[holder].Parent, holder);
        }

        joined.Clear();
        foreach (int holder in tree.Holders)
        {
            if (!HasParentInTree(holder) && (joined.Count == 0 || tree.TryLink(joined[(joined.Count - 1) / 2], holder)))
                joined.Add(holder);
        }

        return joined[0];
    }

    private bool HasParentInTree(int holder) => kind == CoordinationKind.Atc && holder != master && tree.IsHeldBy(model.Subsystems[holder].Parent);
}
