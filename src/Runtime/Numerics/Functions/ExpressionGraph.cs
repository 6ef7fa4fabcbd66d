using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Numerics.Functions;

internal enum NodeKind : byte
{
    Variable,

    /// <summary>A constant plus a linear combination of operands. With no operands it is a constant.</summary>
    Sum,

    Kernel,
}

/// <summary>
/// Every function of a bound model, as kernels applied to variables and to sums of one another. A node is an index,
/// and its operands always precede it. A node with several outputs takes an index for each, and they share its operands.
/// Nodes live in flat arrays because large models have millions.
/// </summary>
internal sealed class ExpressionGraph
{
    // A node's subject is the index of its site; or this, for a sum; or less, for a variable.
    private const int SumSubject = -1;

    private readonly List<int> operands = [];
    private readonly List<double> numbers = [];
    private readonly List<Kernel> kernels = [];
    private readonly Dictionary<Kernel, int> kernelIndices = [];

    // A kernel on a line of the source: what all the nodes of one loop have in common.
    private readonly List<Site> sites = [];
    private readonly Dictionary<long, int> siteIndices = [];

    // Precompiled code would read a list of these through a call.
    private Node[] nodes = [];

    public int Count { get; private set; }

    /// <summary>Each kernel that some node applies, once.</summary>
    public IReadOnlyList<Kernel> Kernels => kernels;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeKind KindOf(int node) => nodes[node].Subject switch
    {
        > SumSubject => NodeKind.Kernel,
        SumSubject => NodeKind.Sum,
        _ => NodeKind.Variable,
    };

    /// <summary>The index of the variable that a node stands for.</summary>
    public int VariableOf(int node) => SumSubject - 1 - nodes[node].Subject;

    public Kernel KernelOf(int node) => sites[nodes[node].Subject].Kernel;

    /// <summary>Whether a node is an output of a tool.</summary>
    public bool IsCall(int node) => KindOf(node) == NodeKind.Kernel && KernelOf(node).IsAnalysis;

    /// <summary>The source line of a kernel node, for errors of evaluation.</summary>
    public int LineOf(int node) => KindOf(node) == NodeKind.Kernel ? sites[nodes[node].Subject].Line : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> OperandsOf(int node) =>
        CollectionsMarshal.AsSpan(operands).Slice(nodes[node].FirstOperand, nodes[node].OperandCount);

    /// <summary>What an array that is by node holds for each operand of one.</summary>
    public double[] AtOperands(int node, double[] byNode) =>
        Array.ConvertAll(OperandsOf(node).ToArray(), operand => byNode[operand]);

    /// <summary>A kernel's constants; or a sum's coefficients, followed by its constant.</summary>
    public ReadOnlySpan<double> NumbersOf(int node)
    {
        int end = node + 1 < Count ? nodes[node + 1].FirstNumber : numbers.Count;
        return CollectionsMarshal.AsSpan(numbers)[nodes[node].FirstNumber..end];
    }

    public int AddVariable(int variable) => Add(SumSubject - 1 - variable, [], []);

    public int AddSum(ReadOnlySpan<int> terms, ReadOnlySpan<double> coefficients, double constant)
    {
        int node = Add(SumSubject, terms, coefficients);
        numbers.Add(constant);
        return node;
    }

    public int AddKernel(Kernel kernel, ReadOnlySpan<int> inputs, ReadOnlySpan<double> constants, int line) =>
        Add(SiteOf(kernel, line), inputs, constants);

    /// <summary>Adds a node with one output for each kernel, and returns the first. The others follow it.</summary>
    public int AddOutputs(IReadOnlyList<Kernel> outputs, ReadOnlySpan<int> inputs, int line)
    {
        int first = AddKernel(outputs[0], inputs, [], line);
        for (int output = 1; output < outputs.Count; output++)
            Append(nodes[first] with { Subject = SiteOf(outputs[output], line) });
        return first;
    }

    /// <summary>Whether each node is such a node, or reads one.</summary>
    public bool[] NodesReading(Predicate<int> isSuch)
    {
        bool[] reads = new bool[Count];
        for (int node = 0; node < Count; node++)
        {
            reads[node] = isSuch(node);
            foreach (int operand in OperandsOf(node))
                reads[node] |= reads[operand];
        }

        return reads;
    }

    public bool[] NodesReadingCalls() => NodesReading(IsCall);

    /// <summary>Marks all that the marked nodes read, however indirectly.</summary>
    public void MarkOperands(bool[] marked)
    {
        for (int node = Count - 1; node >= 0; node--)
        {
            foreach (int operand in marked[node] ? OperandsOf(node) : [])
                marked[operand] = true;
        }
    }

    public ExpressionGraph Copy()
    {
        var copy = new ExpressionGraph { nodes = nodes[..Count], Count = Count };
        copy.operands.AddRange(operands);
        copy.numbers.AddRange(numbers);
        foreach (var site in sites)
            copy.SiteOf(site.Kernel, site.Line);
        return copy;
    }

    /// <summary>Gives back the room that was kept for more nodes.</summary>
    public void TrimExcess()
    {
        Array.Resize(ref nodes, Count);
        operands.TrimExcess();
        numbers.TrimExcess();
    }

    private int IndexOf(Kernel kernel)
    {
        if (!kernelIndices.TryGetValue(kernel, out int index))
        {
            kernelIndices.Add(kernel, index = kernels.Count);
            kernels.Add(kernel);
        }

        return index;
    }

    private int SiteOf(Kernel kernel, int line)
    {
        long key = ((long)IndexOf(kernel) << 32) + line;
        if (!siteIndices.TryGetValue(key, out int index))
        {
            siteIndices.Add(key, index = sites.Count);
            sites.Add(new Site(kernel, line));
        }

        return index;
    }

    private int Add(int subject, ReadOnlySpan<int> inputs, ReadOnlySpan<double> values)
    {
        Append(new Node(subject, operands.Count, inputs.Length, numbers.Count));
        operands.AddRange(inputs);
        numbers.AddRange(values);
        return Count - 1;
    }

    private void Append(Node node)
    {
        if (Count == nodes.Length)
            Array.Resize(ref nodes, (int)Math.Min(Array.MaxLength, 2L * Count + 1));
        nodes[Count++] = node;
    }

    private sealed record Site(Kernel Kernel, int Line);

    /// <summary>Its numbers end where those of the next node begin.</summary>
    private readonly record struct Node(int Subject, int FirstOperand, int OperandCount, int FirstNumber);
}
