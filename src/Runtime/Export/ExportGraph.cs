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

/// <summary>A model as the .nl format sees it: rows with linear and nonlinear parts, and defined variables for what they share.</summary>
internal sealed class ExportGraph
{
    // A node this far below a defined one is defined too, so that neither we nor the reader recurse deeply.
    private const int DeepestInline = 30;

    // A point takes up to 400 bytes of the file.
    private const int MostMapPoints = 2_000_000;

    private readonly ExpressionGraph graph;
    private readonly Dictionary<Kernel, FormulaStep[]> formulas = [];
    private readonly Dictionary<Kernel, int[]> mentions = [];
    private readonly Dictionary<int, FlatSum> innerSums = [];
    private readonly Dictionary<int, double> weights = [];
    private readonly PriorityQueue<int, int> pending = new();
    private readonly Users[] users;
    private readonly int[] useCounts;
    private readonly int[] depths;
    private readonly int[] visits;
    private int visit;
    private long mapPoints;

    /// <exception cref="ModelException">The model uses something that the format lacks.</exception>
    public ExportGraph(BoundModel model)
    {
        graph = model.Graph;
        (users, useCounts, depths, visits) = (new Users[graph.Count], new int[graph.Count], new int[graph.Count], new int[graph.Count]);
        Array.Fill(users, Users.None);
        Rows = [.. model.Constraints.Select(constraint => Flatten([constraint.Node]))];
        Objective = Flatten(model.ObjectiveTerms.Select(term => term.Node));
        foreach (var (sum, user) in Rows.Select(row => (row, Users.Constraints)).Append((Objective, Users.Objective)))
        {
            foreach (var (node, _) in sum.Nonlinear)
                Use(node, user, count: 1, depth: 0);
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

    public bool IsDefined(int node) => graph.KindOf(node) != NodeKind.Variable && graph.OperandsOf(node).Length > 0 && (useCounts[node] > 1 || depths[node] > DeepestInline);

    public FormulaStep[] FormulaOf(int node) => formulas[graph.KernelOf(node)];

    /// <summary>A sum that is a kernel's input.</summary>
    public FlatSum SumAt(int node) => innerSums[node];

    /// <summary>Every variable that a row depends on, with its coefficient in the linear part.</summary>
    public List<(int Variable, double Coefficient)> EntriesOf(FlatSum row, List<Variable> variables)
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

    /// <summary>How often each input stands in a formula once its shared steps are written out.</summary>
    private static int[] CountMentions(FormulaStep[] steps, int inputs)
    {
        int[] ofInputs = new int[inputs], ofSteps = new int[steps.Length];
        ofSteps[^1] = 1;
        for (int step = steps.Length - 1; step >= 0; step--)
        {
            foreach (int operand in steps[step].Operands)
                ofSteps[operand] += ofSteps[step];
            if (steps[step].Operation == Operation.Input)
                ofInputs[(int)steps[step].Value] += ofSteps[step];
        }

        return ofInputs;
    }

    private void Use(int node, Users user, int count, int depth)
    {
        users[node] = users[node] == Users.None || users[node] == user ? user : Users.Both;
        useCounts[node] = Math.Min(2, useCounts[node] + count);
        depths[node] = Math.Max(depths[node], depth);
    }

    private void UseOperands(int node, BoundModel model)
    {
        int depth = IsDefined(node) ? 0 : depths[node] + 1;
        if (graph.KindOf(node) == NodeKind.Sum)
        {
            var sum = innerSums[node] = Flatten([node]);
            foreach (int term in sum.Linear.Select(term => model.Variables[term.Variable].Node).Concat(sum.Nonlinear.Select(term => term.Node)))
                Use(term, users[node], count: 1, depth);
        }
        else if (graph.KindOf(node) == NodeKind.Kernel)
        {
            var kernel = graph.KernelOf(node);
            var inputs = graph.OperandsOf(node);
            if (kernel is Spline map)
                CountMapPoints(node, map, model);
            if (!mentions.TryGetValue(kernel, out int[]? counts))
                mentions.Add(kernel, counts = CountMentions(formulas[kernel] = ReadFormula(node, model), inputs.Length));
            for (int input = 0; input < inputs.Length; input++)
                Use(inputs[input], users[node], counts[input], depth);
        }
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
