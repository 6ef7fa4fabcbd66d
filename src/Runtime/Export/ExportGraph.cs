using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using static System.FormattableString;

namespace AlcLang.Runtime.Export;

/// <summary>A node with the sums beneath it multiplied out: a constant, multiples of variables, and multiples of kernels.</summary>
internal sealed record FlatSum(double Constant, (int Variable, double Coefficient)[] Linear, (int Node, double Coefficient)[] Nonlinear);

/// <summary>Who needs a node in a nonlinear way. The values are the order in which a .nl file lists the groups.</summary>
internal enum Users : byte
{
    Both,
    Constraints,
    Objective,
    None,
}

/// <summary>A model as the .nl format sees it: rows with linear and nonlinear parts, and what each node mentions.</summary>
internal sealed class ExportGraph
{
    // A point takes up to 400 bytes of the file.
    private const int MostMapPoints = 2_000_000;

    private readonly ExpressionGraph graph;
    private readonly List<Variable> variables;
    private readonly Dictionary<Kernel, FormulaStep[]> formulas = [];
    private readonly Dictionary<Kernel, FormulaShape> shapes = [];
    private readonly Dictionary<int, FlatSum> innerSums = [];
    private readonly Dictionary<int, double> weights = [];
    private readonly PriorityQueue<int, int> pending = new();
    private readonly Users[] users;
    private readonly int[] visits;
    private int visit;
    private long mapPoints;

    /// <exception cref="ModelException">The model uses something that the format lacks.</exception>
    public ExportGraph(BoundModel model)
    {
        (graph, variables) = (model.Graph, model.Variables);
        (users, visits) = (new Users[graph.Count], new int[graph.Count]);
        Array.Fill(users, Users.None);
        Rows = [.. model.Constraints.Select(constraint => Flatten([constraint.Node]))];
        Objective = Flatten(model.ObjectiveTerms.Select(term => term.Node));
        foreach (var (sum, user) in Rows.Select(row => (row, Users.Constraints)).Append((Objective, Users.Objective)))
        {
            foreach (var (node, _) in sum.Nonlinear)
                Use(node, user);
        }

        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (users[node] != Users.None)
                UseOperands(node, model);
        }
    }

    public FlatSum[] Rows { get; }

    public FlatSum Objective { get; }

    public Users UsersOf(int node) => users[node];

    /// <summary>The nonlinear terms of all rows and of the objective, each as often as it is written.</summary>
    public IEnumerable<int> Roots => Rows.Append(Objective).SelectMany(sum => sum.Nonlinear).Select(term => term.Node);

    /// <summary>What stands in the expression of a node that has users.</summary>
    public IEnumerable<Mention> MentionsIn(int node)
    {
        if (graph.KindOf(node) == NodeKind.Kernel)
            return ShapeOf(node).MentionsOf(graph.OperandsOf(node));
        if (graph.KindOf(node) != NodeKind.Sum)
            return [];
        var terms = innerSums[node].Linear.Select(term => variables[term.Variable].Node).Concat(innerSums[node].Nonlinear.Select(term => term.Node));
        return terms.Select(term => new Mention(term, Count: 1, IsCertain: true));
    }

    public FormulaShape ShapeOf(int kernelNode) => shapes[graph.KernelOf(kernelNode)];

    public FormulaStep[] FormulaOf(int node) => formulas[graph.KernelOf(node)];

    /// <summary>A sum that is a kernel's input.</summary>
    public FlatSum SumAt(int node) => innerSums[node];

    /// <summary>Every variable that a row depends on, with its coefficient in the linear part.</summary>
    public List<(int Variable, double Coefficient)> EntriesOf(FlatSum row)
    {
        visit++;
        var entries = row.Linear.ToList();
        entries.ForEach(entry => visits[variables[entry.Variable].Node] = visit);
        var open = new Stack<int>(row.Nonlinear.Select(term => term.Node));
        while (open.TryPop(out int node))
        {
            if (visits[node] == visit)
                continue;
            visits[node] = visit;
            if (graph.KindOf(node) == NodeKind.Variable)
                entries.Add((graph.VariableOf(node), 0));
            foreach (int operand in graph.OperandsOf(node))
                open.Push(operand);
        }

        return entries;
    }

    private void Use(int node, Users user) => users[node] = users[node] == Users.None || users[node] == user ? user : Users.Both;

    private void UseOperands(int node, BoundModel model)
    {
        if (graph.KindOf(node) == NodeKind.Sum)
        {
            innerSums[node] = Flatten([node]);
        }
        else if (graph.KindOf(node) == NodeKind.Kernel)
        {
            var kernel = graph.KernelOf(node);
            if (kernel is Spline map)
                CountMapPoints(node, map, model);
            if (!shapes.ContainsKey(kernel))
                shapes.Add(kernel, new FormulaShape(formulas[kernel] = ReadFormula(node, model), graph.OperandsOf(node).Length));
        }

        foreach (var mention in MentionsIn(node))
            Use(mention.Node, users[node]);
    }

    private FormulaStep[] ReadFormula(int node, BoundModel model)
    {
        var steps = graph.KernelOf(node) switch
        {
            FormulaKernel stated => Formula.Read(stated.Formula),
            Spline map => SplineFormula.Of(map),
            _ => throw NotExportable("an outside analysis"),
        };
        return Array.Exists(steps, step => step.Operation == Operation.Erf) ? throw NotExportable("'erf' of a variable") : steps;

        ModelException NotExportable(string what) => new(new Diagnostic(
            330, model.Source, PlaceOf(node), $"the .nl format cannot state {what}", "replace it by a formula of the other functions, in a copy of the model"));
    }

    private void CountMapPoints(int node, Spline map, BoundModel model)
    {
        if ((mapPoints += SplineFormula.PointsOf(map)) > MostMapPoints)
        {
            throw new ModelException(new Diagnostic(
                332, model.Source, PlaceOf(node),
                Invariant($"the .nl format repeats a map at each use, which passes the limit of {MostMapPoints:N0} points here"),
                "export the model with a coarser map, or with fewer uses of it"));
        }
    }

    private SourceLocation PlaceOf(int node) => new(graph.LineOf(node), 1, 0);

    // Operands precede their sums, so taking nodes from the last has each weight complete before it is passed on.
    private FlatSum Flatten(IEnumerable<int> roots)
    {
        foreach (int root in roots)
            AddWeight(root, 1);
        double constant = 0;
        List<(int, double)> linear = [], nonlinear = [];
        while (pending.TryDequeue(out int node, out _))
        {
            weights.Remove(node, out double weight);
            if (graph.KindOf(node) == NodeKind.Variable)
            {
                linear.Add((graph.VariableOf(node), weight));
            }
            else if (graph.KindOf(node) == NodeKind.Kernel)
            {
                nonlinear.Add((node, weight));
            }
            else
            {
                var terms = graph.OperandsOf(node);
                var numbers = graph.NumbersOf(node);
                for (int term = 0; term < terms.Length; term++)
                    AddWeight(terms[term], weight * numbers[term]);
                constant += weight * numbers[^1];
            }
        }

        linear.Reverse();
        nonlinear.Reverse();
        return new FlatSum(constant, [.. linear], [.. nonlinear]);
    }

    private void AddWeight(int node, double weight)
    {
        if (weights.TryAdd(node, weight))
            pending.Enqueue(node, -node);
        else
            weights[node] += weight;
    }
}
