using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>
/// The part of the coupling functions that one subproblem moves in block coordinate descent (equations 9 and 22).
/// All the rest enters as frozen numbers, one for each sum, so that a sweep costs no more than the functions' size.
/// </summary>
internal sealed class CouplingSlice
{
    private readonly CouplingFunctions coupling;

    // The nodes that move, ascending, each with the positions of its operands that move.
    private readonly (int Node, int[] Moving)[] steps;

    private CouplingSlice(CouplingFunctions coupling, int[] inputs, Groups users, List<(int Node, int Position)> edges, Groups rowsAt)
    {
        this.coupling = coupling;
        Inputs = inputs;
        var moving = new SortedDictionary<int, List<int>>();
        var pending = new Stack<int>(inputs.Select(input => coupling.Inputs[input].Node));
        var rows = new List<int>();
        while (pending.TryPop(out int node))
        {
            rows.AddRange(rowsAt[node]);
            foreach (int edge in users[node])
            {
                if (moving.TryAdd(edges[edge].Node, []))
                    pending.Push(edges[edge].Node);
                moving[edges[edge].Node].Add(edges[edge].Position);
            }
        }

        steps = [.. moving.Select(entry => (entry.Key, entry.Value.ToArray()))];
        Rows = [.. rows];
        FrozenCount = steps.Sum(step => IsSum(step.Node) ? 1 : coupling.Graph.OperandsOf(step.Node).Length - step.Moving.Length);
    }

    /// <summary>The coupling inputs that the subproblem supplies.</summary>
    public int[] Inputs { get; }

    /// <summary>The coupling rows that it moves.</summary>
    public int[] Rows { get; }

    public int FrozenCount { get; }

    public static CouplingSlice[] For(CouplingFunctions coupling, int subproblems)
    {
        var graph = coupling.Graph;
        List<(int Node, int Position)> edges = [];
        List<(int, int)> reads = [];
        for (int node = 0; node < graph.Count; node++)
        {
            for (int position = 0; position < graph.OperandsOf(node).Length; position++)
            {
                reads.Add((graph.OperandsOf(node)[position], edges.Count));
                edges.Add((node, position));
            }
        }

        var users = new Groups(graph.Count, reads);
        var rowsAt = Groups.OfIndices(graph.Count, coupling.Rows.Count, row => coupling.Rows[row].Node);
        var supplied = Groups.OfIndices(subproblems, coupling.Inputs.Count, input => coupling.Inputs[input].Subproblem);
        return [.. Enumerable.Range(0, subproblems).Select(index => new CouplingSlice(coupling, supplied[index].ToArray(), users, edges, rowsAt))];
    }

    /// <summary>
    /// Adds the slice to a tape that has the inputs at <paramref name="inputSlots"/>, and its rows to <paramref name="rows"/>.
    /// Returns the slot of the coupling objective, or -1, and where the frozen numbers go among the tape's.
    /// </summary>
    public (int Objective, int[] FrozenPlaces) AddTo(TapeBuilder builder, IEnumerable<int> inputSlots, List<int> rows)
    {
        var graph = coupling.Graph;
        var slots = Inputs.Select(input => coupling.Inputs[input].Node).Zip(inputSlots).ToDictionary();
        var frozen = new List<int>();
        foreach (var (node, moving) in steps)
        {
            slots[node] = IsSum(node)
                ? Frozen([.. moving.Select(k => slots[graph.OperandsOf(node)[k]])], [.. moving.Select(k => graph.NumbersOf(node)[k])])
                : builder.Apply(
                    graph.KernelOf(node),
                    Array.ConvertAll(graph.OperandsOf(node).ToArray(), operand => slots.TryGetValue(operand, out int slot) ? slot : Frozen([], [])),
                    graph.NumbersOf(node),
                    graph.LineOf(node));
        }

        rows.AddRange(Rows.Select(row => slots[coupling.Rows[row].Node]));
        return (slots.GetValueOrDefault(coupling.Objective, -1), [.. frozen]);

        int Frozen(int[] terms, double[] coefficients)
        {
            int slot = builder.Sum(terms, coefficients, 0);
            frozen.Add(builder.ConstantOf(slot));
            return slot;
        }
    }

    /// <summary>Reads the frozen numbers off the values of the coupling graph's nodes.</summary>
    public void Freeze(double[] values, Span<double> frozen)
    {
        int next = 0;
        foreach (var (node, moving) in steps)
        {
            var operands = coupling.Graph.OperandsOf(node);
            if (IsSum(node))
                frozen[next++] = values[node] - MovingPart(values, node, moving);
            for (int position = 0; position < operands.Length && !IsSum(node); position++)
            {
                if (!moving.Contains(position))
                    frozen[next++] = values[operands[position]];
            }
        }
    }

    /// <summary>Brings the nodes that move up to date with new inputs.</summary>
    public void Update(double[] values, Func<int, double> inputValue)
    {
        foreach (var (node, moving) in steps.Reverse())
            values[node] -= IsSum(node) ? MovingPart(values, node, moving) : 0;
        foreach (int input in Inputs)
            values[coupling.Inputs[input].Node] = inputValue(input);
        foreach (var (node, moving) in steps)
            values[node] = IsSum(node) ? values[node] + MovingPart(values, node, moving) : GraphValues.Of(coupling.Graph, node, values);
    }

    private bool IsSum(int node) => coupling.Graph.KindOf(node) == NodeKind.Sum;

    private double MovingPart(double[] values, int node, int[] moving)
    {
        double part = 0;
        foreach (int position in moving)
            part += coupling.Graph.NumbersOf(node)[position] * values[coupling.Graph.OperandsOf(node)[position]];
        return part;
    }
}
