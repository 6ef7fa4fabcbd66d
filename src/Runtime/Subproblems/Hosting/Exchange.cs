using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// Everything that passes between the coordinator and the subproblems, by port or by block. A block reads and writes
/// only its own part. Numbers are scaled, unless they are said to be in the model's units.
/// </summary>
internal sealed class Exchange(Formulation formulation)
{
    /// <summary>The softness of a port that pulls at nothing.</summary>
    public const double Unlinked = double.PositiveInfinity;

    /// <summary>The same for all blocks of a solve request.</summary>
    public SolveSettings Settings { get; set; }

    /// <summary>Whether <see cref="Scales"/> holds the coordinator's decision.</summary>
    public bool AreScalesSettled => Settings.ObjectiveScale > 0;

    /// <summary>One scaled unit of each port, in the model's units. A survey proposes them, or 0; the coordinator decides.</summary>
    public double[] Scales { get; } = ByPort(formulation);

    public double[] Targets { get; } = ByPort(formulation);

    /// <summary>The paper's v, for the difference of value and target.</summary>
    public double[] Estimates { get; } = ByPort(formulation);

    /// <summary>1 / (2 w^2).</summary>
    public double[] Softness { get; } = ByPort(formulation);

    /// <summary>The frozen numbers of the slices, in the model's units.</summary>
    public double[] Frozen { get; } = new double[formulation.FrozenCount];

    /// <summary>The value of each port; after a survey, in the model's units.</summary>
    public double[] Values { get; } = ByPort(formulation);

    /// <summary>v + 2 w^2 (value - target): minus the derivative of the subproblem's optimum by the target.</summary>
    public double[] Multipliers { get; } = ByPort(formulation);

    /// <summary>For each block, the Hessian of its optimum by its targets, row by row.</summary>
    public double[] Stiffness { get; } = new double[formulation.StiffnessCount];

    /// <summary>The derivative of each multiplier by the barrier parameter.</summary>
    public double[] Drift { get; } = ByPort(formulation);

    public Reply[] Replies { get; } = new Reply[formulation.Blocks.Length];

    /// <summary>The agreed value of each copy, in the model's units; NaN at other ports.</summary>
    public double[] Agreed { get; } = ByPort(formulation);

    /// <summary>For each port that a subsystem computes, the derivative of the coupling Lagrangian by it, in the model's units.</summary>
    public double[] Prices { get; } = ByPort(formulation);

    /// <summary>The largest term of each price.</summary>
    public double[] PriceSizes { get; } = ByPort(formulation);

    /// <summary>For the test of optimality and the result. No step of any method depends on more than their norms.</summary>
    public Measurement?[] Measurements { get; } = new Measurement?[formulation.Blocks.Length];

    /// <summary>The reported value of every variable, in the model's units.</summary>
    public double[] Point { get; set; } = [];

    /// <summary>The value of each of the model's lets.</summary>
    public double[] Expressions { get; } = new double[formulation.Model.Expressions.Count];

    /// <summary>The iterate of each block, opaque to the coordinator.</summary>
    public double[]?[] States { get; } = new double[formulation.Blocks.Length][];

    private static double[] ByPort(Formulation formulation) => new double[formulation.Wiring.Ports.Length];
}

/// <summary>What all subproblems of a round are asked alike.</summary>
/// <param name="ObjectiveScale">One scaled unit of the objective, in the model's units.</param>
/// <param name="Barrier">The barrier parameter.</param>
/// <param name="Tolerance">See <see cref="SolverGoal.Tolerance"/>.</param>
/// <param name="Memory">What becomes of the previous solution.</param>
/// <param name="IsCautious">Whether each goes only as far toward its new targets and estimates as its sensitivities hold.</param>
internal readonly record struct SolveSettings(double ObjectiveScale, double Barrier, double Tolerance, Memory Memory, bool IsCautious = false);

internal enum Memory
{
    /// <summary>Start from the previous solution.</summary>
    Continue,

    /// <summary>Start from the previous solution, and keep it to come back to.</summary>
    Keep,

    /// <summary>Start from the solution that was kept, or from the start if none was.</summary>
    Revert,
}

/// <summary>What one block says of itself.</summary>
internal struct Reply
{
    public SolverOutcome Outcome;

    /// <summary>Its own objective, as a minimization in the model's units.</summary>
    public double Objective;

    /// <summary>Its scaled optimum, with penalties and barrier.</summary>
    public double Value;

    /// <summary>The share of the way to its new targets and estimates that it went.</summary>
    public double Share;

    /// <summary>From a survey: how much its variables move its objective, and how many of them do.</summary>
    public (double Swing, int Variables) Influence;

    /// <summary>From a survey: whether nothing gave a size to some of its variables.</summary>
    public bool HasUnknownScales;

    /// <summary>Where and why, if the outcome is <see cref="SolverOutcome.Undefined"/>.</summary>
    public string? Failure;

    /// <summary>Totals since the solve began.</summary>
    public long Solves, Evaluations, Ticks;
}
