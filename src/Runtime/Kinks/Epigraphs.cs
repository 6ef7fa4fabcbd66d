using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Kinks;

/// <summary>
/// Replaces each kink that is only pushed down by a helper variable. That is exact: whatever pushes the helper stops
/// at the largest branch. All that is new comes after what was written, so every index keeps its meaning.
/// </summary>
internal sealed class Epigraphs
{
    private readonly BoundModel written;
    private readonly KinkPositions positions;
    private readonly Dictionary<Use, int> restated = [];

    public Epigraphs(BoundModel written)
    {
        (this.written, positions, Model) = (written, new KinkPositions(written), written.Copy());
        foreach (var (use, push) in positions.Uses)
        {
            if (written.Kinks.ContainsKey(use.Node) && push == Push.Down)
                restated.Add(use, AddHelper(use));
            else if (push != Push.Both)
                RestateReader(use);
        }

        RestateRoots();
        KeepLetsAtHome();
    }

    public BoundModel Model { get; }

    /// <summary>Those within another come before it.</summary>
    public List<Helper> Helpers { get; } = [];

    private int Restated(int node, int reader) => restated.GetValueOrDefault(positions.UseOf(node, reader), node);

    private int[] OperandsOf(Use use) =>
        Array.ConvertAll(written.Graph.OperandsOf(use.Node).ToArray(), operand => Restated(operand, use.Subsystem));

    private int AddHelper(Use use)
    {
        var graph = Model.Graph;
        var word = written.Kinks[use.Node].Word;
        var name = new ElementName(word with { Name = word.Name + "(...)" }, []);
        int variable = Model.Variables.Count;
        int node = graph.AddVariable(variable);

        // The bound also keeps a power of the helper defined, and monotone, before its constraints are met.
        double floor = positions.Intervals[use.Node].Lower;
        Model.Variables.Add(new Variable(name, use.Subsystem, node, floor, double.PositiveInfinity, Math.Max(floor, 0), double.NaN));

        int[] operands = OperandsOf(use);
        int[] places = [.. Enumerable.Range(0, operands.Length).Where(place => !IsConstant(operands[place]))];
        int[] branches = Array.ConvertAll(places, place => operands[place]);
        Helpers.Add(new Helper(variable, branches) { Kink = use.Node, Places = places, FirstRow = Model.Constraints.Count });
        foreach (int branch in branches)
            Model.Constraints.Add(new Constraint(name, use.Subsystem, graph.AddSum([branch, node], [1, -1], 0), double.NegativeInfinity, 0));
        return node;

        bool IsConstant(int branch) => graph.KindOf(branch) == NodeKind.Sum && graph.NumbersOf(branch) is [var value] && value <= floor;
    }

    private void RestateReader(Use use)
    {
        var graph = written.Graph;
        int[] operands = OperandsOf(use);
        if (graph.OperandsOf(use.Node).SequenceEqual(operands))
            return;
        var numbers = graph.NumbersOf(use.Node);
        restated.Add(use, graph.KindOf(use.Node) == NodeKind.Sum
            ? Model.Graph.AddSum(operands, numbers[..^1], numbers[^1])
            : Model.Graph.AddKernel(graph.KernelOf(use.Node), operands, numbers, graph.LineOf(use.Node)));
    }

    private void RestateRoots()
    {
        foreach (var (index, term) in written.ObjectiveTerms.Index())
            Model.ObjectiveTerms[index] = term with { Node = Restated(term.Node, term.Subsystem) };
        foreach (var (index, row) in written.Constraints.Index())
            Model.Constraints[index] = row with { Node = Restated(row.Node, row.Subsystem) };
    }

    /// <summary>It is a let that makes a node a subsystem's to compute, so a restated let must be a let as well.</summary>
    private void KeepLetsAtHome()
    {
        foreach (var let in written.Expressions)
        {
            if (restated.TryGetValue(positions.UseOf(let.Node, let.Subsystem), out int node))
                Model.Expressions.Add(let with { Node = node });
        }
    }
}
