using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Tests.Decomposition;

/// <summary>A bound model with only the structure that decomposition looks at.</summary>
internal sealed class Sketch(CoordinationKind kind = CoordinationKind.Centralized)
{
    public const int Coupling = BoundModel.NoSubsystem;
    public const int Master = BoundModel.Master;

    private int line;

    public BoundModel Model { get; } = new() { Name = "Sketch", Source = new SourceText("sketch.alc", ""), Coordination = kind };

    public int Subsystem(string name, int parent = BoundModel.NoSubsystem)
    {
        Model.Subsystems.Add(new Subsystem(Named(name), parent));
        return Model.Subsystems.Count - 1;
    }

    /// <summary>Returns the variable's node.</summary>
    public int Variable(string name, int subsystem = BoundModel.NoSubsystem)
    {
        int node = Model.Graph.AddVariable(Model.Variables.Count);
        Model.Variables.Add(new Variable(Named(name), subsystem, node, 0, 1, 0, double.NaN));
        return node;
    }

    public int Sum(params int[] nodes) => Model.Graph.AddSum(nodes, [.. nodes.Select(_ => 1.0)], 0);

    public int Product(int first, int second) => Model.Graph.AddKernel(new ProductKernel(), [first, second], [], 0);

    public int Let(int subsystem, int node)
    {
        Model.Expressions.Add(new NamedExpression(Named("e"), subsystem, node));
        return node;
    }

    public void Constrain(int subsystem, params int[] nodes) => Model.Constraints.Add(new Constraint(Named("c"), subsystem, Sum(nodes), 0, 1));

    public void Minimize(int subsystem, params int[] nodes) => Model.ObjectiveTerms.Add(new ObjectiveTerm(subsystem, Sum(nodes), default));

    public void Link(int from, int to, params int[] nodes) =>
        Model.Links.Add(new DeclaredLink(nodes.Length == 0 ? null : [.. nodes.Select(Model.Graph.VariableOf)], from, to, NextLine()));

    public void Owner(int node, int owner) => Model.Owners.Add(new DeclaredOwner([Model.Graph.VariableOf(node)], owner, NextLine()));

    public Partition Partition(CoordinationKind? other = null) => Partitioner.Partition(Model, other);

    public string[] Links(CoordinationKind? other = null)
    {
        var partition = Partition(other);
        return [.. partition.Links.Select(link => $"{Model.NameOfVariable(link.Variable)}: {partition.NameOf(Model, link.From)} -- {partition.NameOf(Model, link.To)}")];
    }

    public Diagnostic Refusal() => Assert.Single(Assert.Throws<ModelException>(() => Partition()).Diagnostics);

    private ElementName Named(string name) => new(new Declaration(name, NextLine()), []);

    private SourceLocation NextLine() => new(++line, 1, 1);

    private sealed class ProductKernel() : Kernel([0, 1])
    {
        public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants) => inputs[0] * inputs[1];

        public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian) =>
            (gradient[0], gradient[1], hessian[0]) = (inputs[1], inputs[0], 1);
    }
}
