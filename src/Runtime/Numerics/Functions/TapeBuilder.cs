using System.Runtime.InteropServices;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>Copies the part of a graph that one subproblem needs onto a tape. One builder makes many tapes in turn.</summary>
/// <param name="graph">The functions.</param>
/// <param name="fixedValue">The value of a variable that a tape reads and was not given, by its index.</param>
internal sealed class TapeBuilder(ExpressionGraph graph, Func<int, double> fixedValue)
{
    // An operand of more variables than this is lifted: its Hessian would have over 20,000 entries.
    private const int WidestOperand = 200;

    // Only a recurrence or a long product nests deeper than this. Each of its steps repeats the gradient of the last, so
    // from there on it is cut into short stretches, as multiple shooting does, and costs in proportion to its length.
    private const int DeepestNest = 200;
    private const int WidestInChain = 8;

    // Slots are stored plus one, so that zero means a node that is not on the tape yet.
    private readonly int[] slotOfNode = new int[graph.Count];
    private readonly List<int> imported = [];
    private readonly Stack<int> pending = new();
    private readonly List<int> gathered = [];
    private readonly List<Slot> slots = [];
    private readonly List<int> operands = [];
    private readonly List<double> numbers = [];
    private readonly List<Kernel> kernels = [];
    private readonly List<int> lifted = [];
    private readonly Dictionary<int, int> liftedFor = [];
    private readonly HashSet<int> usedInSums = [];

    // An upper bound on how many variables each slot depends on.
    private readonly List<int> widths = [];

    // The longest chain of slots beneath each.
    private readonly List<int> depths = [];
    private int variables;
    private int seconds;
    private Tape? latest;

    /// <summary>Gives the kernel that goes on the tape for each of the graph's, where they are not to be the same.</summary>
    public Func<Kernel, Kernel>? Replace { get; set; }

    /// <summary>Adds a variable, which stands for <paramref name="node"/> unless that is negative. All variables come first.</summary>
    public int Variable(int node)
    {
        variables++;
        int slot = Add(SlotKind.Variable, slots.Count, [], numbers.Count, 1);
        if (node >= 0)
            Map(node, slot);
        return slot;
    }

    /// <summary>Returns the slot of a node, adding whatever it needs.</summary>
    public int Import(int root)
    {
        pending.Push(root);
        while (pending.TryPeek(out int node))
        {
            if (slotOfNode[node] == 0)
            {
                gathered.Clear();
                foreach (int operand in graph.OperandsOf(node))
                {
                    if (slotOfNode[operand] == 0)
                        pending.Push(operand);
                    gathered.Add(slotOfNode[operand] - 1);
                }

                if (pending.Peek() != node)
                    continue;
                var inputs = CollectionsMarshal.AsSpan(gathered);
                var constants = graph.NumbersOf(node);
                Map(node, graph.KindOf(node) switch
                {
                    NodeKind.Variable => Sum([], [], fixedValue(graph.VariableOf(node))),
                    NodeKind.Sum => Sum(LiftWide(inputs, onFirstUse: false), constants[..^1], constants[^1]),
                    _ => Apply(graph.KernelOf(node), inputs, constants, graph.LineOf(node)),
                });
            }

            pending.Pop();
        }

        return slotOfNode[root] - 1;
    }

    /// <summary>Returns the slot of a linear combination of nodes.</summary>
    public int Import(ReadOnlySpan<Term> terms)
    {
        if (terms is [{ Coefficient: 1 } only])
            return Import(only.Node);
        int[] inputs = new int[terms.Length];
        double[] coefficients = new double[terms.Length];
        for (int k = 0; k < terms.Length; k++)
            (inputs[k], coefficients[k]) = (Import(terms[k].Node), terms[k].Coefficient);
        return Sum(inputs, coefficients, 0);
    }

    public int Sum(ReadOnlySpan<int> terms, ReadOnlySpan<double> coefficients, double constant)
    {
        int first = numbers.Count;
        numbers.AddRange(coefficients);
        numbers.Add(constant);
        return Add(SlotKind.Sum, 0, terms, first, WidthOf(terms));
    }

    /// <summary>Where among the tape's numbers a sum's constant lies, for those who change it between solves.</summary>
    public int ConstantOf(int sum) => slots[sum].FirstNumber + slots[sum].Edges;

    public int Apply(Kernel kernel, Span<int> inputs, ReadOnlySpan<double> constants, int line)
    {
        kernel = Replace?.Invoke(kernel) ?? kernel;
        LiftWide(inputs, onFirstUse: true);
        int first = numbers.Count;
        numbers.AddRange(constants);
        kernels.Add(kernel);
        int slot = Add(SlotKind.Kernel, kernels.Count - 1, inputs, first, WidthOf(inputs), line);
        seconds += kernel.HessianPattern.Length / 2;
        return slot;
    }

    /// <summary>Returns the tape with its numbers, and starts a new one.</summary>
    public (Tape Tape, double[] Numbers) Finish(int objective, List<int> rows)
    {
        foreach (int slot in lifted)
            rows.Add(Sum([operands[slots[slot].FirstEdge], slot], [1, -1], 0));

        // The members of a family come one after another, and mostly have the same tape.
        bool isRepeat = latest?.Matches(
            variables, objective, CollectionsMarshal.AsSpan(slots), CollectionsMarshal.AsSpan(operands), CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(kernels)) == true;
        var tape = latest = isRepeat ? latest! : new Tape
        {
            DeclaredVariables = variables,
            Slots = [.. slots],
            Operands = [.. operands],
            Kernels = [.. kernels],
            Objective = objective,
            Rows = [.. rows],
            Lifted = [.. lifted],
        };
        double[] values = [.. numbers];

        foreach (int node in imported)
            slotOfNode[node] = 0;
        imported.Clear();
        slots.Clear();
        operands.Clear();
        numbers.Clear();
        kernels.Clear();
        lifted.Clear();
        liftedFor.Clear();
        usedInSums.Clear();
        variables = 0;
        widths.Clear();
        depths.Clear();
        seconds = 0;
        return (tape, values);
    }

    /// <summary>A wide operand would make a kernel's Hessian dense, or the Jacobian of the many sums that repeat it.</summary>
    private Span<int> LiftWide(Span<int> inputs, bool onFirstUse)
    {
        foreach (ref int input in inputs)
        {
            bool endsStretch = depths[input] > DeepestNest && widths[input] > WidestInChain;
            if (!endsStretch && (widths[input] <= WidestOperand || (!onFirstUse && usedInSums.Add(input))))
                continue;
            if (!liftedFor.TryGetValue(input, out int slot))
            {
                slot = Add(SlotKind.Lifted, variables + lifted.Count, [input], numbers.Count, 1);
                lifted.Add(slot);
                liftedFor.Add(input, slot);
            }

            input = slot;
        }

        return inputs;
    }

    private int WidthOf(ReadOnlySpan<int> inputs)
    {
        long width = 0;
        foreach (int input in inputs)
            width += widths[input];
        return (int)Math.Min(width, variables + lifted.Count);
    }

    private void Map(int node, int slot)
    {
        slotOfNode[node] = slot + 1;
        imported.Add(node);
    }

    private int Add(SlotKind kind, int subject, ReadOnlySpan<int> inputs, int firstNumber, int width, int line = 0)
    {
        slots.Add(new Slot(kind, subject, operands.Count, inputs.Length, firstNumber, numbers.Count - firstNumber, seconds, line));
        operands.AddRange(inputs);
        widths.Add(width);
        int depth = 0;
        foreach (int input in inputs)
            depth = Math.Max(depth, depths[input] + 1);
        depths.Add(depth);
        return slots.Count - 1;
    }
}
