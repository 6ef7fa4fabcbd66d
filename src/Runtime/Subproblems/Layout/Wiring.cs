using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>
/// The linked quantities, and the ports through which subproblems show them. With targets, each tree of links is rooted,
/// and every copy that has children gets a target to which it and those children are tied. For one link between two
/// subsystems that is exactly the paper's penalty, with the target at the midpoint.
/// </summary>
internal sealed class Wiring
{
    /// <summary>Stands for a port at the master's end of a link, where the target is itself the copy.</summary>
    public const int AtTarget = -1;

    private readonly List<Port> unsorted = [];
    private readonly Partition partition;
    private readonly FormulationKind kind;

    // Work space for one tree of links, by subproblem.
    private readonly int[] degree, linkSum, target, port;

    public Wiring(BoundModel model, Partition partition, CouplingFunctions coupling, FormulationKind kind)
    {
        (this.partition, this.kind) = (partition, kind);
        int subproblems = partition.Subproblems.Length;
        (degree, linkSum, target, port) = (new int[subproblems], new int[subproblems], new int[subproblems], new int[subproblems]);
        LinkEnds = new LinkEnds?[partition.Links.Length];
        InputPorts = new int[coupling.Inputs.Count];
        QuantityOfVariable = new int[model.Variables.Count];
        Array.Fill(QuantityOfVariable, -1);
        foreach (var input in coupling.Inputs)
            AddQuantity(input.Variable, isLinked: false);
        var links = kind == FormulationKind.Whole ? [] : partition.Links;
        foreach (var link in Array.FindAll(links, link => !model.Variables[link.Variable].IsFixed))
            AddQuantity(link.Variable, isLinked: true);
        TargetQuantities.AddRange(Arrays.Indices(Quantities.Count));

        for (int first = 0, end = 0; first < links.Length; first = end)
        {
            while (end < links.Length && links[end].Variable == links[first].Variable)
                end++;
            if (QuantityOfVariable[links[first].Variable] is var quantity and >= 0)
                WireTree(quantity, first, end);
        }

        for (int input = 0; input < coupling.Inputs.Count; input++)
        {
            if (!Quantities[input].IsLinked)
                InputPorts[input] = AddPort(coupling.Inputs[input].Subproblem, input, input);
        }

        int blocks = kind switch { FormulationKind.Whole => 1, FormulationKind.Targets => model.Subsystems.Count, _ => subproblems };
        Slices = kind == FormulationKind.Sweeps ? CouplingSlice.For(coupling, blocks) : null;
        for (int block = 0; block < blocks && Slices is not null; block++)
            unsorted.AddRange(Slices[block].Rows.Select(row => new Port(block, -1, -1, row)));
        PortsOfBlock = Groups.OfIndices(blocks, unsorted.Count, index => unsorted[index].Block);
        Ports = SortPorts();
    }

    /// <summary>The coupling inputs, at their own indices, and then the other variables that have copies.</summary>
    public List<LinkedQuantity> Quantities { get; } = [];

    /// <summary>The quantity of each of the model's variables, or -1.</summary>
    public int[] QuantityOfVariable { get; }

    /// <summary>The quantity of each target. Target q is the one of quantity q that the coupling functions read.</summary>
    public List<int> TargetQuantities { get; } = [];

    /// <summary>Ordered by block; in a block, quantities come before coupling rows.</summary>
    public Port[] Ports { get; }

    public Groups PortsOfBlock { get; }

    /// <summary>For each of the partition's links, its ports; null for a fixed variable, which needs none.</summary>
    public LinkEnds?[] LinkEnds { get; }

    /// <summary>The links that have ports, tree by tree, each after all those below it.</summary>
    public List<int> LinksFromLeaves { get; } = [];

    /// <summary>For each coupling input, the port of its supplier, in block coordinate descent.</summary>
    public int[] InputPorts { get; }

    public CouplingSlice[]? Slices { get; }

    /// <summary>What a port shows; null for a coupling row.</summary>
    public LinkedQuantity? QuantityAt(int index) => Ports[index].Quantity is var quantity and >= 0 ? Quantities[quantity] : null;

    private void AddQuantity(int variable, bool isLinked)
    {
        if (variable >= 0 && QuantityOfVariable[variable] is var known and >= 0)
        {
            Quantities[known] = new LinkedQuantity(variable, isLinked);
            return;
        }

        if (variable >= 0)
            QuantityOfVariable[variable] = Quantities.Count;
        Quantities.Add(new LinkedQuantity(variable, isLinked));
    }

    private int AddPort(int subproblem, int quantity, int followed)
    {
        if (subproblem == partition.Master && kind == FormulationKind.Targets)
            return AtTarget;
        unsorted.Add(new Port(subproblem, quantity, followed, -1));
        return unsorted.Count - 1;
    }

    private void WireTree(int quantity, int first, int end)
    {
        var links = partition.Links;
        int owner = partition.Owners[links[first].Variable];
        var holders = new List<int>();
        for (int index = first; index < end; index++)
        {
            foreach (int holder in (ReadOnlySpan<int>)[links[index].From, links[index].To])
            {
                if (degree[holder]++ == 0)
                    holders.Add(holder);
                linkSum[holder] ^= index;
                target[holder] = -1;
            }
        }

        var children = PeelLeaves(holders, holders.Contains(partition.Master) ? partition.Master : owner);
        children.ForEach(child => LinksFromLeaves.Add(child.Link));
        if (kind == FormulationKind.Sweeps)
        {
            holders.ForEach(holder => port[holder] = AddPort(holder, quantity, quantity));
            children.ForEach(child => LinkEnds[child.Link] = new LinkEnds(port[links[child.Link].From], port[links[child.Link].To], links[child.Link].To == child.Holder));
            if (quantity < InputPorts.Length)
                InputPorts[quantity] = port[owner];
            return;
        }

        int reader = children.Exists(child => child.Parent == owner) ? owner : children.Find(child => child.Holder == owner).Parent;
        foreach (var (holder, parent, link) in children)
        {
            if (target[parent] < 0)
            {
                target[parent] = parent == reader ? quantity : TargetQuantities.Count;
                if (parent != reader)
                    TargetQuantities.Add(quantity);
                port[parent] = AddPort(parent, quantity, target[parent]);
            }

            int own = AddPort(holder, quantity, target[parent]);
            LinkEnds[link] = links[link].To == holder ? new LinkEnds(port[parent], own, true) : new LinkEnds(own, port[parent], false);
        }
    }

    /// <summary>Roots a tree by removing its leaves in turn: the one link left at a leaf leads to its parent.</summary>
    private List<(int Holder, int Parent, int Link)> PeelLeaves(List<int> holders, int root)
    {
        var children = new List<(int, int, int)>(holders.Count);
        foreach (int holder in holders)
        {
            for (int leaf = holder, parent; leaf != root && degree[leaf] == 1; leaf = parent)
            {
                int link = linkSum[leaf];
                parent = partition.Links[link].From + partition.Links[link].To - leaf;
                children.Add((leaf, parent, link));
                (degree[leaf], linkSum[leaf]) = (0, 0);
                (degree[parent], linkSum[parent]) = (degree[parent] - 1, linkSum[parent] ^ link);
            }
        }

        return children;
    }

    private Port[] SortPorts()
    {
        var sorted = new Port[unsorted.Count];
        int[] place = new int[unsorted.Count];
        int next = 0;
        for (int block = 0; block < PortsOfBlock.Count; block++)
        {
            foreach (int index in PortsOfBlock[block])
                sorted[place[index] = next++] = unsorted[index];
        }

        for (int link = 0; link < LinkEnds.Length; link++)
        {
            if (LinkEnds[link] is { } ends)
                LinkEnds[link] = ends with { From = ends.From == AtTarget ? AtTarget : place[ends.From], To = place[ends.To] };
        }

        for (int input = 0; input < InputPorts.Length && kind == FormulationKind.Sweeps; input++)
            InputPorts[input] = place[InputPorts[input]];
        return sorted;
    }
}

/// <summary>A variable of the model, or with -1 something that a subsystem computes; <c>IsLinked</c> if it has copies.</summary>
internal readonly record struct LinkedQuantity(int Variable, bool IsLinked);

/// <summary>A soft row of a subproblem: a quantity that follows a target, or a coupling row of its slice. The other is -1.</summary>
internal readonly record struct Port(int Block, int Quantity, int Target, int CouplingRow);

/// <summary>The ports at the two ends of a link. The child is the end that is further from the root of the tree.</summary>
internal readonly record struct LinkEnds(int From, int To, bool ToIsChild);
