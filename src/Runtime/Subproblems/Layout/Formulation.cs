using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>What each subproblem holds and shows, for one family of methods. It follows from the model and partition alone.</summary>
internal sealed class Formulation
{
    private readonly Lazy<Groups> expressions;

    public Formulation(BoundModel model, Partition partition, FormulationKind kind)
    {
        (Model, Partition, Kind) = (model, partition, kind);
        expressions = new(() => ByBlock(model.Expressions.Count, let => model.Expressions[let].Subsystem));
        Coupling = kind == FormulationKind.Whole ? CouplingSplitter.None() : CouplingSplitter.Split(model, partition);
        Wiring = new Wiring(model, partition, Coupling, kind);
        Blocks = new Block[Wiring.PortsOfBlock.Count];

        double sense = model.Maximizes ? -1 : 1;
        var terms = model.ObjectiveTerms.ConvertAll(term => (term.Subsystem, Term: new Term(term.Node, sense)));
        terms.AddRange(Coupling.HandedOver);
        var objectives = ByBlock(terms.Count, index => terms[index].Subsystem);
        var constraints = ByBlock(model.Constraints.Count, index => model.Constraints[index].Subsystem);
        int firstPort = 0, firstStiffness = 0, firstFrozen = 0;
        for (int index = 0; index < Blocks.Length; index++)
        {
            int ports = Wiring.PortsOfBlock[index].Length;
            var objective = new Term[objectives[index].Length];
            for (int k = 0; k < objective.Length; k++)
                objective[k] = terms[objectives[index][k]].Term;
            Blocks[index] = new Block(VariablesOf(index), constraints[index].ToArray(), objective, firstPort, ports, firstStiffness, firstFrozen, Wiring.Slices?[index]);
            firstPort += ports;
            firstStiffness += kind == FormulationKind.Targets ? Blocks[index].StiffnessCount : 0;
            firstFrozen += Wiring.Slices?[index].FrozenCount ?? 0;
        }

        (CallsTools, ReachesTool) = ToolReach.Of(model);
        (StiffnessCount, FrozenCount) = (firstStiffness, firstFrozen);
        HostedBlocks = Arrays.Indices(kind == FormulationKind.Whole ? 1 : model.Subsystems.Count);
    }

    public BoundModel Model { get; }

    public Partition Partition { get; }

    public FormulationKind Kind { get; }

    public CouplingFunctions Coupling { get; }

    public Wiring Wiring { get; }

    /// <summary>One for each subsystem, and then the master problem where block coordinate descent has one; or one for the whole model.</summary>
    public Block[] Blocks { get; }

    /// <summary>The blocks that a host solves: all but the master problem.</summary>
    public int[] HostedBlocks { get; }

    /// <summary>Those that have an implicit stiffness.</summary>
    public int[] WideBlocks => field ??= Kind == FormulationKind.Targets ? Array.FindAll(HostedBlocks, block => Blocks[block].IsWide) : [];

    /// <summary>Whether there is anything for a Newton step on targets to move.</summary>
    public bool HasTargets => Kind == FormulationKind.Targets && Wiring.Ports.Length > 0;

    /// <summary>Whether an objective or a constraint needs a tool.</summary>
    public bool CallsTools { get; }

    /// <summary>If so, for each variable, whether the inputs of such a tool depend on it.</summary>
    public bool[] ReachesTool { get; }

    public int StiffnessCount { get; }

    public int FrozenCount { get; }

    /// <summary>A start for each of the model's variables, in place of the declared ones; or null.</summary>
    public double[]? FreshStart { get; set; }

    public Extent ExtentOf(int variable)
    {
        var declared = Model.Variables[variable].ToExtent();
        return FreshStart is null ? declared : declared with { Start = FreshStart[variable] };
    }

    public Extent ExtentOfQuantity(int quantity) => Wiring.Quantities[quantity].Variable is var variable and >= 0 ? ExtentOf(variable) : Extent.Free;

    public Extent ExtentOfCouplingRow(int row) => Model.Constraints[Coupling.Rows[row].Constraint].ToExtent();

    /// <summary>The coupling functions on a tape whose variables are the targets, the first of which are the quantities.</summary>
    public CouplingTape NewCouplingTape() => Coupling.ToTape(Wiring.TargetQuantities.Count);

    public bool IsHosted(int block) => block < HostedBlocks.Length;

    /// <summary>Where and why a block's functions have no value at the point that an evaluator holds.</summary>
    public string DescribeFailure(int block, TapeEvaluator evaluator) => UndefinedPoint.Describe(
        evaluator,
        Model.Source,
        variable => Model.NameOfVariable(Blocks[block].Variables[variable]),
        variable => Model.OriginOf(Blocks[block].Variables[variable]));

    /// <summary>The subsystem that a block stands for, or <see cref="BoundModel.NoSubsystem"/>.</summary>
    public int SubsystemOf(int block) => Kind != FormulationKind.Whole && block < Model.Subsystems.Count ? block : BoundModel.NoSubsystem;

    public string NameOfQuantity(int quantity)
    {
        if (Wiring.Quantities[quantity].Variable is var variable and >= 0)
            return Model.NameOfVariable(variable);
        var input = Coupling.Inputs[quantity];
        int let = input.Terms.Length == 1 ? Model.Expressions.FindIndex(expression => expression.Node == input.Terms[0].Node) : -1;
        return let >= 0 ? Model.NameOf(Model.Expressions[let].Subsystem, Model.Expressions[let].Name) : $"the terms of {Model.Subsystems[input.Subproblem].Name}";
    }

    /// <summary>What a linked quantity lacks of the value that users know.</summary>
    public double OffsetOfQuantity(int quantity) => Wiring.Quantities[quantity].Variable is var variable and >= 0
        ? Model.OriginOf(variable)
        : Coupling.Inputs[quantity].Terms.Sum(term => term.Coefficient * Model.OffsetOf(term.Node));

    /// <summary>The lets that a block reports, as indices into the model's.</summary>
    public ReadOnlySpan<int> ExpressionsOf(int block) => expressions.Value[block];

    private int BlockOf(int subsystem) => Kind == FormulationKind.Whole ? 0 : subsystem;

    private Groups ByBlock(int count, Func<int, int> subsystemOf) => Groups.OfIndices(Blocks.Length, count, index => BlockOf(subsystemOf(index)));

    private int[] VariablesOf(int block)
    {
        int[] held = Kind == FormulationKind.Whole
            ? Arrays.Indices(Model.Variables.Count, variable => Partition.Owners[variable] >= 0)
            : [.. Partition.Subproblems[block].Copies, .. Partition.Subproblems[block].Locals];
        return Array.FindAll(held, variable => !Model.Variables[variable].IsFixed);
    }
}

internal enum FormulationKind
{
    /// <summary>Subproblems follow targets, and the coordinator holds the coupling functions.</summary>
    Targets,

    /// <summary>The paper's subproblems 8, 9 and 22, each with its slice of the coupling functions.</summary>
    Sweeps,

    /// <summary>Problem 1 as one block.</summary>
    Whole,
}
