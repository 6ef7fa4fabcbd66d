using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The inner loop's sweep (section 5.2): each stage of subproblems in turn, with the others held still.</summary>
internal sealed class BlockCoordinateDescent
{
    private readonly Rounds rounds;
    private readonly Formulation formulation;
    private readonly Exchange exchange;
    private readonly LinkingConstraints linking;
    private readonly int[][] stages;
    private readonly int master;
    private readonly double[] before;

    // The master problem is the coordinator's own, so it is never hosted elsewhere. Without coupling functions it has a closed form.
    private readonly LocalProblem? masterProblem;

    public BlockCoordinateDescent(CoordinationContext context, LinkingConstraints linking)
    {
        (rounds, formulation, exchange, this.linking) = (context.Rounds, context.Rounds.Formulation, context.Rounds.Exchange, linking);
        master = formulation.Partition.Master;
        stages = [.. formulation.Partition.Stages.Value.Select(stage => Array.FindAll(stage, block => block != master)).Where(stage => stage.Length > 0)];
        before = new double[exchange.Values.Length];
        if (master >= 0 && formulation.Blocks[master].Slice!.Inputs.Length > 0)
            masterProblem = new LocalProblem(formulation, master, new ProgramFactory(formulation, 1).Build(master, 0), context.Start);
    }

    /// <summary>The largest move of a linked quantity in the latest sweep.</summary>
    public double Movement { get; private set; }

    /// <summary>The largest change in a multiplier that such a move implies: how far the sweep is from stationary.</summary>
    public double Imbalance { get; private set; }

    /// <summary>One round. It stops at the first subproblem that fails, and returns it.</summary>
    public (int Block, SolverOutcome Outcome) Sweep()
    {
        rounds.Count++;
        exchange.Values.CopyTo(before, 0);
        foreach (int[] stage in stages)
        {
            foreach (int block in stage)
                linking.Pose(formulation.Blocks[block]);
            rounds.Ask(Request.Solve, stage);
            foreach (int block in stage)
            {
                if (exchange.Replies[block].Outcome > SolverOutcome.Stalled)
                    return (block, exchange.Replies[block].Outcome);
                linking.Absorb(formulation.Blocks[block]);
            }
        }

        if (master >= 0 && SolveMaster(formulation.Blocks[master]) is var outcome and > SolverOutcome.Stalled)
            return (master, outcome);
        linking.Evaluate();
        MeasureMovement();
        return (-1, SolverOutcome.Converged);
    }

    /// <summary>Puts the copies back where they were before the latest sweep.</summary>
    public void Undo()
    {
        before.CopyTo(exchange.Values, 0);
        linking.Evaluate();
    }

    private SolverOutcome SolveMaster(Block block)
    {
        linking.Pose(block);
        if (masterProblem is not null)
        {
            masterProblem.Answer(Request.Solve, exchange, 0, rounds.Cancellation);
            return exchange.Replies[master].Outcome;
        }

        // Equation 32: each master copy is the weighted mean of the others, shifted by the multipliers.
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            var variable = formulation.Model.Variables[formulation.Wiring.Quantities[formulation.Wiring.Ports[port].Quantity].Variable];
            double free = exchange.Targets[port] - exchange.Softness[port] * exchange.Estimates[port];
            exchange.Values[port] = Math.Clamp(free, variable.Lower / exchange.Scales[port], variable.Upper / exchange.Scales[port]);
        }

        return SolverOutcome.Converged;
    }

    private void MeasureMovement()
    {
        (Movement, Imbalance) = (0, 0);
        foreach (var block in formulation.Blocks)
        {
            double stiffest = 0, moved = 0;
            for (int port = block.FirstPort; port < block.EndPort; port++)
            {
                double move = formulation.Wiring.Ports[port].Quantity < 0 ? 0 : Math.Abs(exchange.Values[port] - before[port]);
                Movement = Math.Max(Movement, move / Math.Max(1, Math.Abs(before[port])));
                (stiffest, moved) = (Math.Max(stiffest, 1 / exchange.Softness[port]), Math.Max(moved, move));
            }

            Imbalance = Math.Max(Imbalance, Math.Max(1, stiffest) * moved);
        }
    }
}
