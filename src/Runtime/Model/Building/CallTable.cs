using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

/// <summary>
/// Gives a tool one node for each distinct list of inputs in a subsystem, however often the text repeats the call and
/// whichever outputs it reads.
/// </summary>
internal sealed class CallTable(ExpressionGraph graph)
{
    private readonly Dictionary<(Analysis Analysis, int Subsystem, Shape Inputs), int> calls = [];

    // Each mention of an expression makes nodes of its own. These find the first node of each shape.
    private readonly Dictionary<Shape, int> firstOfShape = [];
    private readonly Dictionary<int, int> firstLike = [];

    // The longest chain of calls that a node waits for, its own included.
    private readonly Dictionary<int, int> depths = [];

    /// <summary>The node of the first output, which <paramref name="add"/> makes from the call's depth if it is new.</summary>
    public int Find(Analysis analysis, int subsystem, int[] inputs, Func<int, int> add)
    {
        var key = (analysis, subsystem, new Shape(null, Array.ConvertAll(inputs, FirstLike), []));
        if (!calls.TryGetValue(key, out int node))
            calls.Add(key, node = add(inputs.Select(input => depths[input]).DefaultIfEmpty().Max()));
        return node;
    }

    private int FirstLike(int root)
    {
        var pending = new Stack<int>([root]);
        while (pending.TryPeek(out int node))
        {
            int[] operands = firstLike.ContainsKey(node) ? [] : [.. graph.OperandsOf(node)];
            foreach (int operand in operands.Where(operand => !firstLike.ContainsKey(operand)))
                pending.Push(operand);
            if (pending.Peek() != node || firstLike.ContainsKey(pending.Pop()))
                continue;
            firstLike.Add(node, FirstOfShape(node, operands));
            depths.Add(node, operands.Select(operand => depths[operand]).DefaultIfEmpty().Max() + (graph.IsCall(node) ? 1 : 0));
        }

        return firstLike[root];
    }

    private int FirstOfShape(int node, int[] operands)
    {
        if (graph.KindOf(node) == NodeKind.Variable)
            return node;
        var kernel = graph.KindOf(node) == NodeKind.Kernel ? graph.KernelOf(node) : null;
        var shape = new Shape(kernel, Array.ConvertAll(operands, operand => firstLike[operand]), [.. graph.NumbersOf(node)]);
        return firstOfShape.TryAdd(shape, node) ? node : firstOfShape[shape];
    }

    private sealed record Shape(Kernel? Kernel, int[] Operands, double[] Numbers)
    {
        public bool Equals(Shape? other) =>
            other is not null && Kernel == other.Kernel && Operands.SequenceEqual(other.Operands) && Numbers.SequenceEqual(other.Numbers);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.Add(Kernel);
            foreach (int operand in Operands)
                hash.Add(operand);
            foreach (double number in Numbers)
                hash.Add(number);
            return hash.ToHashCode();
        }
    }
}
