using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Turns blocks into programs whose rows are the ports and then the constraints. Blocks of one shape share a structure.</summary>
internal sealed class ProgramFactory(Formulation formulation, int threads)
{
    private readonly TapeBuilder?[] builders = new TapeBuilder?[threads];
    private readonly Dictionary<Shape, Lazy<Shared>> structures = [];

    /// <summary>It depends on the whole model, so that every host decides alike.</summary>
    public bool UsesLanes { get; } = formulation is { Kind: FormulationKind.Targets, CallsTools: false, Blocks.Length: >= LaneSolver.FewestPrograms };

    public BlockFunctions Build(int index, int thread)
    {
        var (model, wiring, block) = (formulation.Model, formulation.Wiring, formulation.Blocks[index]);
        var builder = builders[thread] ??= new TapeBuilder(model.Graph, variable => model.Variables[variable].Start);
        var standIns = formulation.CallsTools ? new StandInSet(formulation.SubsystemOf(index)) : null;
        builder.Replace = standIns is null ? null : standIns.Replace;
        foreach (int variable in block.Variables)
            builder.Variable(model.Variables[variable].Node);

        int own = builder.Import(block.Objective), objective = own;
        var rows = new List<int>(block.Ports + block.Constraints.Length);
        for (int port = block.FirstPort; port < block.EndPort && wiring.Ports[port].Quantity is var quantity and >= 0; port++)
        {
            rows.Add(wiring.Quantities[quantity].Variable is var variable and >= 0
                ? builder.Import(model.Variables[variable].Node)
                : builder.Import(formulation.Coupling.Inputs[quantity].Terms));
        }

        int[] frozenPlaces = [];
        if (block.Slice is { } slice)
        {
            int[] inputSlots = Array.ConvertAll(slice.Inputs, input => rows[wiring.InputPorts[input] - block.FirstPort]);
            (int coupling, frozenPlaces) = slice.AddTo(builder, inputSlots, rows);
            objective = coupling < 0 ? own : builder.Sum([own, coupling], [1, 1], 0);
        }

        foreach (int constraint in block.Constraints)
            rows.Add(builder.Import(model.Constraints[constraint].Node));
        var (tape, numbers) = builder.Finish(objective, rows);

        bool[] equalities = new bool[tape.Rows.Length];
        for (int row = block.Ports; row < equalities.Length; row++)
            equalities[row] = row - block.Ports >= block.Constraints.Length || model.Constraints[block.Constraints[row - block.Ports]].IsEquality;
        var shared = SharedBy(new Shape(tape, equalities, block.Ports));
        var lanes = block.IsWide ? null : shared.Lanes;
        return new BlockFunctions(shared.Structure, numbers, own, frozenPlaces, standIns, lanes, HasOwnSolver(shared.Structure));
    }

    /// <summary>Derivatives and factors are worth keeping between rounds where they are dear, and their owners few.</summary>
    private bool HasOwnSolver(ProgramStructure structure) => structure.IsSparse && formulation is { HasTargets: true, CallsTools: false } && !UsesLanes;

    private Shared SharedBy(Shape shape)
    {
        Lazy<Shared>? structure;
        lock (structures)
        {
            if (!structures.TryGetValue(shape, out structure))
                structures.Add(shape, structure = NewStructure(shape));
        }

        return structure.Value;
    }

    private Lazy<Shared> NewStructure(Shape shape) => new(() =>
    {
        var structure = new ProgramStructure(shape.Tape, shape.Equalities, [], threads);
        return new Shared(structure, UsesLanes && CondensedPattern.Of(structure) is { } plan ? new SharedLanes(plan, shape.Ports, threads) : null);
    });

    private sealed record Shared(ProgramStructure Structure, SharedLanes? Lanes);

    private sealed record Shape(Tape Tape, bool[] Equalities, int Ports)
    {
        public bool Equals(Shape? other) =>
            other is not null && Ports == other.Ports && Tape.Matches(other.Tape) && Equalities.AsSpan().SequenceEqual(other.Equalities);

        public override int GetHashCode() => Tape.Hash();
    }
}

/// <summary>What a block's program is made of.</summary>
/// <param name="Structure">What it shares with the blocks of its shape.</param>
/// <param name="Numbers">Its tape's.</param>
/// <param name="OwnObjective">The slot of its own objective.</param>
/// <param name="FrozenPlaces">Where among the numbers the frozen ones of its slice go.</param>
/// <param name="StandIns">Its tools, if the model has any.</param>
/// <param name="Lanes">What it shares with the blocks beside which it may be solved; null if there are none.</param>
/// <param name="HasOwnSolver">Whether it keeps its derivatives and factors between rounds.</param>
internal sealed record BlockFunctions(
    ProgramStructure Structure, double[] Numbers, int OwnObjective, int[] FrozenPlaces, StandInSet? StandIns, SharedLanes? Lanes, bool HasOwnSolver);
