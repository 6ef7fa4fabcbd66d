using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Each block's latest solution, as far as it shows. Numbers are scaled, unless they are said not to be.</summary>
internal sealed class SolveReply(Formulation formulation)
{
    // Few solves come to need these.
    private readonly Lazy<(double[] MultiplierSteps, BlockIterate[] Iterates)> lockstep =
        new(() => (new double[formulation.Wiring.Ports.Length], new BlockIterate[formulation.Blocks.Length]));

    /// <summary>The value of each port.</summary>
    public double[] Values { get; } = new double[formulation.Wiring.Ports.Length];

    /// <summary>v + 2 w^2 (value - target): minus the derivative of the subproblem's optimum by the target.</summary>
    public double[] Multipliers { get; } = new double[formulation.Wiring.Ports.Length];

    /// <summary>For each block that is not wide, the Hessian of its optimum by its targets, row by row.</summary>
    public double[] Stiffness { get; } = new double[formulation.StiffnessCount];

    /// <summary>For each wide block, the entries of the matrix that stands for its stiffness; null until it is solved.</summary>
    public double[]?[] WideStiffness { get; } = new double[]?[formulation.WideBlocks.Length];

    /// <summary>The derivative of each multiplier by the barrier parameter.</summary>
    public double[] Drift { get; } = new double[formulation.Wiring.Ports.Length];

    public BlockSolution[] Blocks { get; } = new BlockSolution[formulation.Blocks.Length];

    /// <summary>In lockstep, what each multiplier would change by in its block's next step, if no target moved.</summary>
    public double[] MultiplierSteps => lockstep.Value.MultiplierSteps;

    /// <summary>In lockstep, how far each block is from a solution.</summary>
    public BlockIterate[] Iterates => lockstep.Value.Iterates;

    /// <summary>For each block whose outcome is <see cref="SolverOutcome.Undefined"/>, where and why.</summary>
    public string?[] Failures { get; } = new string?[formulation.Blocks.Length];

    /// <summary>The sum of the subsystems' objectives, as a minimization in the model's units.</summary>
    public double Objective
    {
        get
        {
            double objective = 0;
            foreach (int block in formulation.HostedBlocks)
                objective += Blocks[block].Objective;
            return objective;
        }
    }

    /// <summary>The first block with the worst outcome, or -1 if all converged, and that outcome.</summary>
    public (int Block, SolverOutcome Outcome) Worst
    {
        get
        {
            var worst = (Block: -1, Outcome: SolverOutcome.Converged);
            for (int block = 0; block < Blocks.Length; block++)
            {
                if (Blocks[block].Outcome > worst.Outcome)
                    worst = (block, Blocks[block].Outcome);
            }

            return worst;
        }
    }

    /// <summary>The least share of the way that any block went.</summary>
    public double ShortestShare
    {
        get
        {
            double share = 1;
            foreach (ref readonly var block in Blocks.AsSpan())
                share = Math.Min(share, block.Share);
            return share;
        }
    }

    public void CopyTo(SolveReply other)
    {
        Values.CopyTo(other.Values, 0);
        Multipliers.CopyTo(other.Multipliers, 0);
        Stiffness.CopyTo(other.Stiffness, 0);
        for (int wide = 0; wide < WideStiffness.Length; wide++)
            WideStiffness[wide]?.CopyTo(other.WideStiffness[wide] ??= new double[WideStiffness[wide]!.Length], 0);
        Drift.CopyTo(other.Drift, 0);
        Blocks.CopyTo(other.Blocks, 0);
    }

    /// <summary>Until they are first solved, the blocks are where the survey found them.</summary>
    public void StartAt(SurveyReply survey, double[] portScales)
    {
        for (int port = 0; port < Values.Length; port++)
            Values[port] = survey.Values[port] / portScales[port];
        for (int block = 0; block < Blocks.Length; block++)
            Blocks[block] = new BlockSolution { Objective = survey.Blocks[block].Objective };
    }

    /// <summary>The verdict if a block, or with -1 the master problem, cannot get past this outcome.</summary>
    public Verdict VerdictOn(int block, SolverOutcome outcome) =>
        Verdict.OnSubproblem(block, outcome, block < 0 ? null : Failures[block]);
}

/// <summary>What one block says of its solve.</summary>
/// <param name="Outcome">How it ended.</param>
/// <param name="Objective">Its own objective, as a minimization in the model's units; in a feasibility phase, its violation.</param>
/// <param name="Merit">That objective to second order, scaled, with the penalties on its own soft constraints.</param>
/// <param name="Logarithms">Its barrier, for a parameter of 1.</param>
/// <param name="Share">The share of the way to its new targets and estimates that it went.</param>
internal readonly record struct BlockSolution(SolverOutcome Outcome, double Objective, double Merit, double Logarithms, double Share);

/// <summary>What one block in lockstep says of its iterate.</summary>
/// <param name="Violation">The sum of its rows' residuals.</param>
/// <param name="Error">The largest relative residual of its barrier problem.</param>
/// <param name="Slope">The derivative of its merit along the step that led here.</param>
/// <param name="CurvesDown">Whether it was asked for negative curvature, and found some.</param>
internal readonly record struct BlockIterate(double Violation, double Error, double Slope, bool CurvesDown);
