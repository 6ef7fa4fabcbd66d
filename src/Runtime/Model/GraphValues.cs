using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

/// <summary>Values without derivatives, straight from a graph: for what is computed too seldom to deserve a tape.</summary>
internal sealed class GraphValues(BoundModel model, double[] point)
{
    private readonly double[] values = new double[model.Graph.Count];
    private readonly bool[] known = new bool[model.Graph.Count];
    private readonly Stack<int> pending = new();

    public static GraphValues AtStart(BoundModel model) => new(model, [.. model.Variables.ConvertAll(variable => variable.Start)]);

    /// <summary>The value of a sum or kernel whose operands have theirs in <paramref name="values"/>.</summary>
    public static double Of(ExpressionGraph graph, int node, double[] values)
    {
        var operands = graph.OperandsOf(node);
        var numbers = graph.NumbersOf(node);
        if (graph.KindOf(node) == NodeKind.Sum)
        {
            double sum = numbers[^1];
            for (int k = 0; k < operands.Length; k++)
                sum += numbers[k] * values[operands[k]];
            return sum;
        }

        var inputs = operands.Length <= 64 ? stackalloc double[operands.Length] : new double[operands.Length];
        for (int k = 0; k < operands.Length; k++)
            inputs[k] = values[operands[k]];
        return graph.KernelOf(node).Value(inputs, numbers);
    }

    /// <summary>As a minimization.</summary>
    public double Objective()
    {
        double sum = 0;
        foreach (var term in model.ObjectiveTerms)
            sum += Of(term.Node);
        return model.Maximizes ? -sum : sum;
    }

    /// <summary>The value of a node at the point. Only what it needs is computed, and only once.</summary>
    public double Of(int root)
    {
        var graph = model.Graph;
        pending.Clear();
        pending.Push(root);
        while (pending.TryPeek(out int node))
        {
            foreach (int operand in known[node] ? [] : graph.OperandsOf(node))
            {
                if (!known[operand])
                    pending.Push(operand);
            }

            if (pending.Peek() != node)
                continue;
            if (!known[node])
                values[node] = graph.KindOf(node) == NodeKind.Variable ? point[graph.VariableOf(node)] : Of(graph, node, values);
            known[pending.Pop()] = true;
        }

        return values[root];
    }
}
