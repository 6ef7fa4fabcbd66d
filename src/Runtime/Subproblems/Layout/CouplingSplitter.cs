using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Export;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>
/// Draws the line between subsystems and coupling functions. Where that leaves fewer quantities to link, a subsystem
/// computes its own share of each coupling sum, and the coupling functions see only that share.
/// </summary>
internal sealed class CouplingSplitter
{
    private const int Mixed = BoundModel.NoSubsystem;
    private const int Constant = -2;

    private readonly BoundModel model;
    private readonly Partition partition;
    private readonly ExpressionGraph graph;
    private readonly Term[] objective;
    private readonly int[] constraints;

    // For each node: how many coupling nodes read it, and the one subsystem that it depends on.
    private readonly int[] uses, home;

    private CouplingSplitter(BoundModel model, Partition partition)
    {
        (this.model, this.partition, graph) = (model, partition, model.Graph);
        double sense = model.Maximizes ? -1 : 1;
        objective = [.. model.ObjectiveTerms.FindAll(term => term.Subsystem == Mixed).ConvertAll(term => new Term(term.Node, sense))];
        constraints = Arrays.Indices(model.Constraints.Count, index => model.Constraints[index].Subsystem == Mixed);
        uses = new int[graph.Count];
        home = new int[graph.Count];
    }

    public static CouplingFunctions Split(BoundModel model, Partition partition)
    {
        if (!partition.Dependence.HasCoupling)
            return None();
        var splitter = new CouplingSplitter(model, partition);
        int[] saved = splitter.FindHomes();
        var folded = splitter.Build(_ => true);
        foreach (var input in folded.Inputs.FindAll(input => splitter.home[input.Terms[0].Node] >= 0))
            saved[input.Subproblem]--;
        return splitter.Build(subsystem => saved[subsystem] > 0);
    }

    public static CouplingFunctions None()
    {
        var coupling = new CouplingFunctions();
        coupling.Objective = coupling.Graph.AddSum([], [], 0);
        return coupling;
    }

    private bool IsEdge(int node) => graph.KindOf(node) == NodeKind.Variable || partition.Dependence.IsInSubsystem(node);

    /// <summary>Fills <see cref="uses"/> and <see cref="home"/>, and returns how many nodes of each subsystem are read.</summary>
    private int[] FindHomes()
    {
        foreach (var term in objective)
            uses[term.Node]++;
        foreach (int index in constraints)
            uses[model.Constraints[index].Node]++;
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            foreach (int operand in uses[node] > 0 && !IsEdge(node) ? graph.OperandsOf(node) : [])
                uses[operand]++;
        }

        int[] read = new int[model.Subsystems.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            if (uses[node] == 0)
                continue;
            home[node] = HomeOf(node);
            if (IsEdge(node) && home[node] >= 0)
                read[home[node]]++;
        }

        return read;
    }

    private int HomeOf(int node)
    {
        if (graph.KindOf(node) == NodeKind.Variable)
            return model.Variables[graph.VariableOf(node)].IsFixed ? Constant : partition.SubsystemOfNode(node);
        if (IsEdge(node) && !graph.OperandsOf(node).IsEmpty)
            return partition.SubsystemOfNode(node);
        int found = Constant;
        foreach (int operand in graph.OperandsOf(node))
            found = found == Constant || found == home[operand] ? home[operand] : home[operand] == Constant ? found : Mixed;
        return found;
    }

    private CouplingFunctions Build(Func<int, bool> folds)
    {
        var coupling = new CouplingFunctions();
        bool[] needed = new bool[graph.Count];
        var sums = new Dictionary<int, FlatSum>();
        var objectiveSum = Flatten(objective, 0, folds, coupling.HandedOver);
        objectiveSum.Terms.ForEach(term => needed[term.Node] = true);
        foreach (int index in constraints)
            needed[model.Constraints[index].Node] = true;
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (!needed[node] || IsInput(node, folds))
                continue;
            if (graph.KindOf(node) == NodeKind.Sum)
                (sums[node] = Flatten([new Term(node, 1)], node, folds, null)).Terms.ForEach(term => needed[term.Node] = true);
            foreach (int operand in graph.KindOf(node) == NodeKind.Kernel ? graph.OperandsOf(node) : [])
                needed[operand] = true;
        }

        int[] restated = new int[graph.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            if (needed[node])
                restated[node] = IsInput(node, folds) ? AddInput(coupling, [new Term(node, 1)]) : Restate(coupling, node, sums, restated);
        }

        coupling.Objective = AddSum(coupling, objectiveSum, restated);
        coupling.Rows.AddRange(Array.ConvertAll(constraints, index => (index, restated[model.Constraints[index].Node])));
        return coupling;
    }

    private bool IsInput(int node, Func<int, bool> folds) => home[node] != Constant && (IsEdge(node) || (home[node] >= 0 && folds(home[node])));

    /// <summary>Opens nested sums, and sets apart the shares of the subsystems that fold.</summary>
    private FlatSum Flatten(Term[] roots, int root, Func<int, bool> folds, List<(int, Term)>? handedOver)
    {
        var sum = new FlatSum();
        var shares = new Dictionary<int, List<Term>>();
        var pending = new Queue<Term>(roots);
        while (pending.TryDequeue(out var term))
        {
            int node = term.Node;
            if (home[node] >= 0 && folds(home[node]))
            {
                if (handedOver is not null)
                    handedOver.Add((home[node], term));
                else if (!shares.TryAdd(home[node], [term]))
                    shares[home[node]].Add(term);
            }
            else if (graph.KindOf(node) == NodeKind.Sum && !IsInput(node, folds) && (uses[node] == 1 || handedOver is null && node == root))
            {
                var numbers = graph.NumbersOf(node);
                sum.Constant += term.Coefficient * numbers[^1];
                for (int k = 0; k < numbers.Length - 1; k++)
                    pending.Enqueue(new Term(graph.OperandsOf(node)[k], term.Coefficient * numbers[k]));
            }
            else
            {
                sum.Terms.Add(term);
            }
        }

        foreach (var share in shares.Values)
        {
            if (share.Count == 1)
                sum.Terms.Add(share[0]);
            else
                sum.Shares.Add([.. share]);
        }

        return sum;
    }

    private int Restate(CouplingFunctions coupling, int node, Dictionary<int, FlatSum> sums, int[] restated) => graph.KindOf(node) switch
    {
        NodeKind.Variable => coupling.Graph.AddSum([], [], model.Variables[graph.VariableOf(node)].Start),
        NodeKind.Sum => AddSum(coupling, sums[node], restated),
        _ => coupling.Graph.AddKernel(
            coupling.StandIns.Replace(graph.KernelOf(node)),
            Array.ConvertAll(graph.OperandsOf(node).ToArray(), operand => restated[operand]),
            graph.NumbersOf(node),
            graph.LineOf(node)),
    };

    private int AddSum(CouplingFunctions coupling, FlatSum sum, int[] restated) => coupling.Graph.AddSum(
        [.. sum.Terms.ConvertAll(term => restated[term.Node]), .. sum.Shares.ConvertAll(share => AddInput(coupling, share))],
        [.. sum.Terms.ConvertAll(term => term.Coefficient), .. sum.Shares.ConvertAll(_ => 1.0)],
        sum.Constant);

    private int AddInput(CouplingFunctions coupling, Term[] terms)
    {
        int first = terms[0].Node, node = coupling.Graph.AddVariable(coupling.Inputs.Count);
        int variable = terms.Length == 1 && graph.KindOf(first) == NodeKind.Variable ? graph.VariableOf(first) : -1;
        coupling.Inputs.Add(new CouplingInput(node, home[first] >= 0 ? home[first] : partition.Owners[variable], variable, terms));
        return node;
    }

    private sealed class FlatSum
    {
        public List<Term> Terms { get; } = [];

        public List<Term[]> Shares { get; } = [];

        public double Constant { get; set; }
    }
}
