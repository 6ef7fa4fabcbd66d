using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>The paper's f0, g0 and h0, restated on inputs: shared variables, and quantities that subsystems compute.</summary>
internal sealed class CouplingFunctions
{
    /// <summary>A graph of its own, whose variables are the <see cref="Inputs"/>.</summary>
    public ExpressionGraph Graph { get; } = new();

    /// <summary>Of the tools that the coupling functions call themselves. The graph holds these in their place.</summary>
    public StandInSet StandIns { get; } = new(BoundModel.NoSubsystem);

    public List<CouplingInput> Inputs { get; } = [];

    /// <summary>The node of f0, as a minimization.</summary>
    public int Objective { get; set; }

    /// <summary>Each coupling constraint of the model, and its node.</summary>
    public List<(int Constraint, int Node)> Rows { get; } = [];

    /// <summary>The terms of the model's coupling objective that one subsystem computes alone, and so takes as its own.</summary>
    public List<(int Subsystem, Term Term)> HandedOver { get; } = [];

    /// <summary>The functions on a tape whose first variables are the inputs.</summary>
    public CouplingTape ToTape(int variables)
    {
        var builder = new TapeBuilder(Graph, fixedValue: _ => double.NaN);
        for (int index = 0; index < variables; index++)
            builder.Variable(index < Inputs.Count ? Inputs[index].Node : -1);
        var (tape, numbers) = builder.Finish(builder.Import(Objective), Rows.ConvertAll(row => builder.Import(row.Node)));
        return new CouplingTape(tape, numbers);
    }
}

/// <summary>The coupling functions as the survey, the master problem and the test of optimality evaluate them.</summary>
internal sealed record CouplingTape(Tape Tape, double[] Numbers);

/// <summary>One thing that the coupling functions read.</summary>
/// <param name="Node">Its node in the coupling graph.</param>
/// <param name="Subproblem">Who supplies it.</param>
/// <param name="Variable">The model's variable if it is one, or -1.</param>
/// <param name="Terms">What it is, in the model's graph.</param>
internal readonly record struct CouplingInput(int Node, int Subproblem, int Variable, Term[] Terms);
