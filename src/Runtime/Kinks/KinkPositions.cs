using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Kinks;

/// <summary>A node as one subsystem computes it, or as the coupling functions do. A top-level let has a use for each reader.</summary>
internal readonly record struct Use(int Node, int Subsystem);

/// <summary>Follows the objective and the constraints down to each kink, to find which way they push it.</summary>
internal sealed class KinkPositions
{
    private readonly BoundModel model;
    private readonly bool[] readsKink;
    private readonly int[] homes;
    private readonly Dictionary<Use, Push> pushes = [];
    private readonly Dictionary<Kernel, FormulaStep[]> formulas = [];

    // Later nodes first, so that each has heard from all its readers.
    private readonly PriorityQueue<Use, (int, int)> pending = new();

    public KinkPositions(BoundModel model)
    {
        this.model = model;
        readsKink = model.Graph.NodesReading(model.Kinks.ContainsKey);
        homes = NodeFacts.Homes(model);
        Intervals = NodeFacts.Intervals(model);

        foreach (var term in model.ObjectiveTerms)
            Add(term.Node, term.Subsystem, model.Maximizes ? Push.Up : Push.Down);
        foreach (var row in model.Constraints)
            Add(row.Node, row.Subsystem, PushOf(row));
        while (pending.TryDequeue(out var use, out _))
        {
            Uses.Add((use, pushes[use]));
            PassOn(use, pushes[use]);
        }

        Uses.Reverse();
    }

    /// <summary>Each use of a kink or of a node above one, operands first.</summary>
    public List<(Use Use, Push Push)> Uses { get; } = [];

    public Interval[] Intervals { get; }

    /// <summary>What a coupling function reads of one subsystem alone is that subsystem's to compute.</summary>
    public Use UseOf(int node, int reader) => new(node, homes[node] >= 0 ? homes[node] : reader);

    private static Push PushOf(Constraint row) =>
        (double.IsFinite(row.Upper) ? Push.Down : Push.None) | (double.IsFinite(row.Lower) ? Push.Up : Push.None);

    private void Add(int node, int reader, Push push)
    {
        if (push == Push.None || !readsKink[node])
            return;
        var use = UseOf(node, reader);
        if (pushes.TryAdd(use, push))
            pending.Enqueue(use, (-node, -use.Subsystem));
        else
            pushes[use] |= push;
    }

    private void PassOn(Use use, Push push)
    {
        int[] operands = [.. model.Graph.OperandsOf(use.Node)];
        var onOperands = OnOperands(use.Node, operands, push);
        for (int k = 0; k < operands.Length; k++)
            Add(operands[k], use.Subsystem, onOperands[k]);
    }

    private Push[] OnOperands(int node, int[] operands, Push push)
    {
        double[] numbers = [.. model.Graph.NumbersOf(node)];
        if (model.Graph.KindOf(node) == NodeKind.Sum)
            return Array.ConvertAll(numbers[..^1], coefficient => push.Through(coefficient));

        // Beneath a kink that remains, nothing would hold the helper of a branch that is not taken.
        if (model.Kinks.ContainsKey(node))
            return Array.ConvertAll(operands, _ => push == Push.Down ? Push.Down : Push.Both);
        if (model.Graph.KernelOf(node) is not FormulaKernel kernel)
            return Array.ConvertAll(operands, _ => Push.Both);

        if (!formulas.TryGetValue(kernel, out var steps))
            formulas.Add(kernel, steps = Formula.Read(kernel.Formula));
        return Monotonicity.OnInputs(steps, Array.ConvertAll(operands, operand => Intervals[operand]), numbers, push);
    }
}
