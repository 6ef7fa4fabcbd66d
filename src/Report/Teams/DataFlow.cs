using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Report.Teams;

internal enum ActorKind
{
    Optimizer,
    Team,
    Tool,
    Coupling,
}

/// <summary>A box on the diagonal of the diagram: something that computes. Each is itself, whatever its name.</summary>
internal sealed class Actor(string name, ActorKind kind, string remark)
{
    public string Name => name;

    public ActorKind Kind => kind;

    public string Remark => remark;
}

/// <summary>What each team and tool computes, and who reads it.</summary>
internal sealed class DataFlow
{
    // The diagram grows with the square of this.
    private const int MostTeams = 16;

    private readonly BoundModel model;
    private readonly Dependence dependence;
    private readonly Authors authors;
    private readonly GraphWalk walk;
    private readonly Actor optimizer = new("optimizer", ActorKind.Optimizer, "chooses");
    private readonly Actor coupling = new("coupling", ActorKind.Coupling, "the whole system");
    private readonly Actor[] teamOf;
    private readonly Dictionary<Analysis, Actor> tools = [];
    private readonly Dictionary<int, ElementName> letOfNode = [];
    private readonly Dictionary<(Actor From, Actor To), SortedDictionary<int, ElementName>> flows = [];
    private readonly Queue<int> pendingCalls = [];

    public DataFlow(BoundModel model, Dependence dependence, Authors authors)
    {
        (this.model, this.dependence, this.authors, walk) = (model, dependence, authors, new GraphWalk(model.Graph));
        var (labels, labelOf) = DependenceTable.Fold([.. model.Subsystems.Select(subsystem => subsystem.Name)]);
        var teams = labels.ConvertAll(label => new Actor(label, ActorKind.Team, ""));
        teamOf = Array.ConvertAll(labelOf, label => teams[label]);
        foreach (var let in model.Expressions)
            letOfNode.TryAdd(let.Node, let.Name);

        Actors = [optimizer];
        Omitted = Math.Max(0, teams.Count - MostTeams);
        var roots = Roots().ToLookup(root => ActorOf(root.Subsystem), root => root.Node);
        var rows = Enumerable.Range(0, model.Constraints.Count).ToLookup(row => ActorOf(model.Constraints[row].Subsystem));
        foreach (var actor in teams.Take(MostTeams).Concat(dependence.HasCoupling ? [coupling] : []))
        {
            Read(actor, [.. roots[actor]]);
            foreach (int call in rows[actor].Select(CallSetBy).OfType<int>())
                pendingCalls.Enqueue(call);
            ReadForTools();
            Actors.Add(actor);
        }

        AddVerdicts();
    }

    /// <summary>The optimizer, each team after the tools that it calls first, and the coupling functions.</summary>
    public List<Actor> Actors { get; }

    /// <summary>How many teams were left out to keep the picture readable.</summary>
    public int Omitted { get; }

    /// <summary>What one computes and the other reads, in the model's order, with arrays folded.</summary>
    public List<string> Between(Actor from, Actor to) => flows.TryGetValue((from, to), out var names)
        ? [.. names.Values.GroupBy(name => name.Declaration).SelectMany(Labels).Distinct()]
        : [];

    private static IEnumerable<string> Labels(IGrouping<Declaration, ElementName> array) =>
        array.Select(element => element.ToString()).Distinct().Take(3).ToList() is { Count: <= 2 } few
            ? few
            : [$"{array.Key.Name}[*]"];

    private Actor ActorOf(int subsystem) => subsystem == BoundModel.NoSubsystem ? coupling : teamOf[subsystem];

    private IEnumerable<(int Subsystem, int Node)> Roots() =>
    [
        .. model.ObjectiveTerms.Select(term => (term.Subsystem, term.Node)),
        .. model.Constraints.Where((_, row) => CallSetBy(row) is null)
            .Select(constraint => (constraint.Subsystem, constraint.Node)),
        .. model.Expressions.Where(let => let.Subsystem != BoundModel.NoSubsystem).Select(let => (let.Subsystem, let.Node)),
    ];

    private int? CallSetBy(int row) => authors.VariableOf(row) is { } variable ? authors.CallOf(variable) : null;

    private void Read(Actor reader, ReadOnlySpan<int> roots)
    {
        foreach (int node in walk.Ends(roots, IsEnd))
        {
            var (author, name) = SourceOf(node);
            if (author != reader || IsHandedOn(node, reader))
                Add(author, reader, node, name);
            if (model.Graph.IsCall(node))
                pendingCalls.Enqueue(node);
        }

        bool IsEnd(int node) => model.Graph.IsCall(node) || (reader == coupling && dependence.IsInSubsystem(node));
    }

    /// <summary>Whether a node is a shared variable that passes between the members of a folded family.</summary>
    private bool IsHandedOn(int node, Actor family) =>
        model.Graph.KindOf(node) == NodeKind.Variable
        && dependence.Readers[model.Graph.VariableOf(node)].ToArray().Count(reader => teamOf[reader] == family) > 1;

    /// <summary>Follows the calls that were met and those that they wait for, and lists their tools in order.</summary>
    private void ReadForTools()
    {
        var calls = new SortedSet<int>();
        while (pendingCalls.TryDequeue(out int output))
        {
            int call = output - KernelOf(output).Output;
            if (calls.Add(call))
                Read(ToolOf(call), model.Graph.OperandsOf(call));
        }

        Actors.AddRange([.. calls.Select(ToolOf).Except(Actors)]);
    }

    private AnalysisKernel KernelOf(int call) => (AnalysisKernel)model.Graph.KernelOf(call);

    private (Actor Author, ElementName Name) SourceOf(int node)
    {
        if (model.Graph.IsCall(node))
            return (ToolOf(node), OutputOf(node));
        if (model.Graph.KindOf(node) != NodeKind.Variable)
            return (teamOf[dependence.NodeSubsystems[node]], letOfNode[node]);

        int variable = model.Graph.VariableOf(node);
        var author = authors.CallOf(variable) is { } call ? ToolOf(call)
            : authors.RowOf(variable) is { } row ? ActorOf(model.Constraints[row].Subsystem)
            : optimizer;
        return (author, model.Variables[variable].Name);
    }

    private Actor ToolOf(int call)
    {
        var analysis = KernelOf(call).Site.Analysis;
        if (!tools.TryGetValue(analysis, out var tool))
            tools.Add(analysis, tool = new Actor(analysis.Declaration.Name, ActorKind.Tool, RemarkOn(analysis.Declaration)));
        return tool;
    }

    private static string RemarkOn(AnalysisDeclaration tool) => $"{tool.Kind.ToString().ToLowerInvariant()} tool";

    private ElementName OutputOf(int call)
    {
        var kernel = KernelOf(call);
        var tool = kernel.Site.Analysis.Declaration;
        var port = tool.OutputPorts.Last(port => port.Offset <= kernel.Output);
        return new ElementName(new Declaration(port.Name, tool.Location), port.IndicesOf(kernel.Output - port.Offset));
    }

    /// <summary>The objective and the limits go back to the optimizer.</summary>
    private void AddVerdicts()
    {
        foreach (var term in model.ObjectiveTerms)
            Add(ActorOf(term.Subsystem), optimizer, -1, new ElementName(new Declaration("objective", term.Location), []));
        foreach (var (row, constraint) in model.Constraints.Index().Where(pair => authors.VariableOf(pair.Index) is null))
            Add(ActorOf(constraint.Subsystem), optimizer, row, constraint.Name);
    }

    private void Add(Actor from, Actor to, int order, ElementName name)
    {
        if (!flows.TryGetValue((from, to), out var names))
            flows.Add((from, to), names = []);
        names[order] = name;
    }
}
