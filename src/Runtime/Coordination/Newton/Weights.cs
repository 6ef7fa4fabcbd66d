using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Chooses the stiffness, 2 w^2, of each subproblem. The Newton step hardly depends on it: it keeps a subproblem convex and
/// near the point that it is asked for, and the smaller it is, the more of its own problem that solves.
/// </summary>
internal sealed class Weights
{
    // Scaled. Beyond the largest, rounding in a copy would swamp its multiplier.
    private const double LeastStiffness = 1e-6, LargestStiffness = 1e10;

    // Stiff links keep the first solutions near the start. Later a subsystem with small multipliers does more with softer ones.
    private const double FirstStiffness = 10, UsualStiffness = 2;

    // A multiplier bends a subproblem as its constraints do, so the stiffness keeps this far ahead of the estimates.
    private const double StiffnessOfForce = 10;

    // What each step leaves at least of a block's stiffness, and of its tie.
    private const double Fading = 0.3, Loosening = 0.7;

    // A tie multiplies the stiffness by this, unless the user gives beta. Further ones would only reach the largest.
    private const double UsualGrowth = 10, LargestTie = 1e8;

    // A block has strayed if it ends this share of its move from where it was to go, and beyond rounding.
    private const double StrayShare = 0.5, RoundingStray = 1e-9;

    // The gap from which a first solution has run off: if it is without end, if it has stalled, and otherwise.
    private const double EndlessGap = 1e-3, StalledGap = 0.01, RunawayGap = 10;

    private readonly Block[] blocks;
    private readonly Targets targets;
    private readonly double least, growth;

    // For each block, what is left of its last stiffness; and the factor by which it has needed more than the usual.
    private readonly double[] remembered, ties;

    public Weights(CoordinationContext context, Targets targets)
    {
        (blocks, this.targets) = (context.Formulation.Blocks, targets);
        least = context.Options.InitialWeight is { } weight ? Math.Clamp(2 * weight * weight, LeastStiffness, LargestStiffness) : UsualStiffness;
        growth = context.Options.Beta * context.Options.Beta ?? UsualGrowth;
        (remembered, ties) = (new double[blocks.Length], new double[blocks.Length]);
        Array.Fill(remembered, context.Options.InitialWeight is null ? FirstStiffness : 0);
        Array.Fill(ties, 1);
        Apply();
    }

    /// <summary>Sets the stiffness for the present estimates.</summary>
    public void Apply()
    {
        for (int index = 0; index < blocks.Length; index++)
        {
            double stiffness = Math.Max(least, remembered[index]);
            for (int port = blocks[index].FirstPort; port < blocks[index].EndPort; port++)
                stiffness = Math.Max(stiffness, StiffnessOfForce * Math.Abs(targets.Estimates[port]) * targets.Size(port));
            blocks[index].PortsOf(targets.Stiffness).Fill(Math.Min(LargestStiffness, ties[index] * stiffness));
        }
    }

    /// <summary>Keeps the stiffness as it was, for now, when the objective's unit has shrunk by this factor.</summary>
    public void Rescale(double factor) => Vectors.Scale(remembered, factor);

    /// <summary>After a step.</summary>
    public void Loosen()
    {
        for (int index = 0; index < blocks.Length; index++)
        {
            remembered[index] = blocks[index].Ports == 0 ? 0 : Fading * targets.Stiffness[blocks[index].FirstPort] / ties[index];
            ties[index] = Math.Max(1, Loosening * ties[index]);
        }
    }

    /// <summary>Ties the blocks that have ended far from where they were sent, and says whether there were any.</summary>
    /// <param name="before">Each port's value before the round.</param>
    /// <param name="asked">And what it was asked for.</param>
    public bool TieStrays(double[] before, double[] asked)
    {
        bool hasTied = false;
        for (int index = 0; index < blocks.Length; index++)
        {
            double stray = 0, move = 0, share = targets.Reply.Blocks[index].Share;
            for (int port = blocks[index].FirstPort; port < blocks[index].EndPort; port++)
            {
                double expected = Vectors.Between(before[port], asked[port], share);
                stray = Math.Max(stray, Math.Abs(targets.Reply.Values[port] - expected) / targets.Size(port));
                move = Math.Max(move, Math.Abs(asked[port] - before[port]) / targets.Size(port));
            }

            if (!(stray < Math.Max(RoundingStray, StrayShare * move)))
                hasTied |= Tie(index);
        }

        return hasTied;
    }

    /// <summary>The same after a first round, for blocks that have run off.</summary>
    public bool TieRunaways()
    {
        bool hasTied = false, haveAllRunAway = targets.HaveRunAway;
        for (int index = 0; index < blocks.Length; index++)
        {
            double gap = 0;
            for (int port = blocks[index].FirstPort; port < blocks[index].EndPort; port++)
                gap = Math.Max(gap, targets.Gap(port));
            var outcome = haveAllRunAway ? SolverOutcome.Unbounded : targets.Reply.Blocks[index].Outcome;
            if (!(gap < outcome switch { SolverOutcome.Unbounded => EndlessGap, SolverOutcome.Stalled => StalledGap, _ => RunawayGap }))
                hasTied |= Tie(index);
        }

        Apply();
        return hasTied;
    }

    private bool Tie(int block)
    {
        if (ties[block] >= LargestTie)
            return false;
        ties[block] *= growth;
        return true;
    }
}
